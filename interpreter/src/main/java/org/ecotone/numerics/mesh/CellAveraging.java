package org.ecotone.numerics.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.Transform;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Parallel;
import org.ecotone.runtime.Request;
import org.jspecify.annotations.Nullable;

/**
 * Averages a function over the cells of a lattice. Each cell is cut along the function's own lines,
 * so that Gauss's rule sees no jump, no layer and no edge of the shape.
 */
public final class CellAveraging {
  /** Across a cell narrower than this share of its element, the polynomial is nearly a cubic. */
  private static final double NARROW = 0.05;

  /** The points along each side of such a cell, which are exact to the fifth degree. */
  private static final int FEW_POINTS = 3;

  /** The points added across a strip that a circle bounds, for the change of variable. */
  private static final int POINTS_FOR_ARCS = 6;

  private final PiecewiseSmooth function;
  private final Term inside;
  private final Metric metric;
  private final Lattice lattice;
  private final Optional<Transform> warp;
  private final LatticeLines lines;
  private final CutRectangle.Rule few = CutRectangle.Rule.gauss(FEW_POINTS);
  private final CutRectangle.Rule full;
  private final CutRectangle.Rule curved;

  private CellAveraging(
      PiecewiseSmooth function, Shape shape, Lattice lattice, Optional<Transform> warp) {
    this.function = function;
    this.inside = shape.contains();
    this.metric = shape.metric();
    this.lattice = lattice;
    this.warp = warp;
    lines = LatticeLines.of(function, lattice, warp);
    int points = Math.max(FEW_POINTS, function.degree() / 2 + 1);
    full = CutRectangle.Rule.gauss(points);
    curved = CutRectangle.Rule.gauss(points + POINTS_FOR_ARCS).clustered();
  }

  /** The lattice is in the frame, unless {@code warp} leads there from its coordinates. */
  public static CellMeans of(
      PiecewiseSmooth function, Shape shape, Lattice lattice, Optional<Transform> warp) {
    CellAveraging averaging = new CellAveraging(function, shape, lattice, warp);
    int cells = Math.toIntExact(lattice.cells());
    CellMeans result = new CellMeans(new double[cells], new double[cells]);
    Parallel.forEach(lattice.count(1), row -> averaging.average(row, result));
    return result;
  }

  private void average(int row, CellMeans result) {
    Request.check();
    ToDoubleFunction<double[]> reader = function.reader();
    for (int column = 0; column < lattice.count(0); column++) {
      Sums sums = new Sums(cell(lattice, column, row), reader);
      int west = lines.firstPart(0, column);
      int east = lines.firstPart(0, column + 1);
      int south = lines.firstPart(1, row);
      int north = lines.firstPart(1, row + 1);
      for (int j = south; j < north; j++) {
        for (int i = west; i < east; i++) {
          integrate(i, j, east - west == 1 && north - south == 1, sums);
        }
      }
      double share = sums.covered / (lattice.width(0, column) * lattice.width(1, row));
      int index = row * lattice.count(0) + column;
      result.shares()[index] = share > CellMeans.SLIVER ? share : 0;
      result.means()[index] = share > CellMeans.SLIVER ? sums.mean() : Double.NaN;
    }
  }

  private static CutRectangle cell(Lattice cells, int column, int row) {
    return new CutRectangle(
        cells.line(0, column),
        cells.line(1, row),
        cells.line(0, column + 1),
        cells.line(1, row + 1));
  }

  /** Over one part of a cell, which may be the {@code whole} of it. */
  private void integrate(int column, int row, boolean whole, Sums sums) {
    Lattice parts = lines.parts();
    CutRectangle part = cell(parts, column, row);
    List<Border> crossing = lines.across(column, row);
    if (!crossing.isEmpty()) {
      part.integrate(crossing, full, curved, sums);
    } else if (sums.covers(parts.middle(0, column), parts.middle(1, row))) {
      if (whole && function.degree() == 0) {
        sums.fill();
      } else {
        part.integrate(function.degree() == 0 || isNarrow(part) ? few : full, sums);
      }
    }
  }

  private boolean isNarrow(CutRectangle cell) {
    double[] centre = inFrame((cell.west() + cell.east()) / 2, (cell.south() + cell.north()) / 2);
    double[] corner = inFrame(cell.west(), cell.south());
    double diagonal = 2 * Math.hypot(centre[0] - corner[0], centre[1] - corner[1]);
    return diagonal < NARROW * function.widthAt(centre);
  }

  private double[] inFrame(double x, double y) {
    return warp.isEmpty() ? new double[] {x, y, 0} : Arrays.copyOf(warp.get().toFrame(x, y), 3);
  }

  /** The integrals over one cell. */
  private final class Sums implements CutRectangle.Integrand {
    private final CutRectangle cell;
    private final ToDoubleFunction<double[]> reader;
    private @Nullable DoubleBinaryOperator stretch;
    private double covered;
    private double area;
    private double integral;

    /** The value in the piece at hand, if the function is constant in each. */
    private double held;

    /** Values are summed less the first, so that the mean of a constant is exactly that. */
    private double first = Double.NaN;

    Sums(CutRectangle cell, ToDoubleFunction<double[]> reader) {
      this.cell = cell;
      this.reader = reader;
    }

    @Override
    public boolean covers(double x, double y) {
      double[] point = inFrame(x, y);
      if (!Double.isFinite(point[0] + point[1]) || Cellwise.valueAt(inside, point) != 1) {
        return false;
      }
      held = function.degree() == 0 ? reader.applyAsDouble(point) : held;
      return true;
    }

    @Override
    public void add(double x, double y, double weight) {
      if (stretch == null) {
        stretch = warp.isEmpty() ? (u, v) -> 1 : stretchOver(cell);
      }
      double[] point = inFrame(x, y);
      double scale = metric.at(point[0], point[1]);
      double ground = weight * stretch.applyAsDouble(x, y) * scale * scale;
      double value = function.degree() == 0 ? held : reader.applyAsDouble(point);
      first = covered == 0 ? value : first;
      covered += weight;
      area += ground;
      integral += ground * (value - first);
    }

    /** Gives the whole cell the value that is held. */
    void fill() {
      first = held;
      covered = (cell.east() - cell.west()) * (cell.north() - cell.south());
      area = covered;
    }

    double mean() {
      return first + integral / area;
    }
  }

  /** In proportion to the Jacobian of the bilinear map through the corners of a warped cell. */
  private DoubleBinaryOperator stretchOver(CutRectangle cell) {
    double[] origin = inFrame(cell.west(), cell.south());
    double[] across = Vectors.sum(inFrame(cell.east(), cell.south()), -1, origin);
    double[] up = Vectors.sum(inFrame(cell.west(), cell.north()), -1, origin);
    double[] far = Vectors.sum(inFrame(cell.east(), cell.north()), -1, origin);
    double[] twist = Vectors.sum(Vectors.sum(far, -1, across), -1, up);
    return (x, y) -> {
      double s = (x - cell.west()) / (cell.east() - cell.west());
      double t = (y - cell.south()) / (cell.north() - cell.south());
      return Math.abs(
          (across[0] + t * twist[0]) * (up[1] + s * twist[1])
              - (across[1] + t * twist[1]) * (up[0] + s * twist[0]));
    };
  }
}
