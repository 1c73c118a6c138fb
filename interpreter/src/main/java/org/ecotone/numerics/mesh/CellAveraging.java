package org.ecotone.numerics.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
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
 * Averages a function on a mesh over the cells of a lattice. Each cell is cut along the mesh's
 * lines, so that Gauss's rule sees no jump, no layer and no edge of the shape.
 */
public final class CellAveraging {
  /** Across a cell narrower than this share of its element, the polynomial is nearly a cubic. */
  private static final double NARROW = 0.05;

  /** The points along each side of such a cell, which are exact to the fifth degree. */
  private static final int FEW_POINTS = 3;

  /** The points added across a strip that a circle bounds, for the change of variable. */
  private static final int POINTS_FOR_ARCS = 6;

  private final ElementFunction function;
  private final Term inside;
  private final Metric metric;
  private final Lattice lattice;
  private final Optional<Transform> warp;
  private final LatticeLines lines;
  private final CutRectangle.Rule few = CutRectangle.Rule.gauss(FEW_POINTS);
  private final CutRectangle.Rule full;
  private final CutRectangle.Rule curved;

  private CellAveraging(
      ElementFunction function, Shape shape, Lattice lattice, Optional<Transform> warp) {
    this.function = function;
    this.inside = shape.contains();
    this.metric = shape.metric();
    this.lattice = lattice;
    this.warp = warp;
    lines = LatticeLines.of(function.mesh(), lattice, warp);
    int points = Math.max(FEW_POINTS, function.mesh().degree() / 2 + 1);
    full = CutRectangle.Rule.gauss(points);
    curved = CutRectangle.Rule.gauss(points + POINTS_FOR_ARCS).clustered();
  }

  /** The lattice is in the frame, unless {@code warp} leads there from its coordinates. */
  public static CellMeans of(
      ElementFunction function, Shape shape, Lattice lattice, Optional<Transform> warp) {
    CellAveraging averaging = new CellAveraging(function, shape, lattice, warp);
    int cells = Math.toIntExact(lattice.cells());
    CellMeans result = new CellMeans(new double[cells], new double[cells]);
    Parallel.forEach(lattice.count(1), row -> averaging.average(row, result));
    return result;
  }

  private void average(int row, CellMeans result) {
    Request.check();
    FunctionReader reader = new FunctionReader(function);
    for (int column = 0; column < lattice.count(0); column++) {
      CutRectangle cell =
          new CutRectangle(
              lattice.line(0, column),
              lattice.line(1, row),
              lattice.line(0, column + 1),
              lattice.line(1, row + 1));
      Sums sums = new Sums(cell, reader);
      List<Border> crossing = lines.across(column, row);
      if (!crossing.isEmpty()) {
        cell.integrate(crossing, full, curved, sums);
      } else if (sums.covers(lattice.middle(0, column), lattice.middle(1, row))) {
        cell.integrate(isNarrow(cell) ? few : full, sums);
      }
      double share = sums.covered / (lattice.width(0, column) * lattice.width(1, row));
      int index = row * lattice.count(0) + column;
      result.shares()[index] = share > CellMeans.SLIVER ? share : 0;
      result.means()[index] = share > CellMeans.SLIVER ? sums.integral / sums.area : Double.NaN;
    }
  }

  private boolean isNarrow(CutRectangle cell) {
    Mesh mesh = function.mesh();
    double[] middle = inFrame((cell.west() + cell.east()) / 2, (cell.south() + cell.north()) / 2);
    double[] corner = inFrame(cell.west(), cell.south());
    double diagonal = 2 * Math.hypot(middle[0] - corner[0], middle[1] - corner[1]);
    int element = mesh.cellAt(middle);
    return diagonal
        < NARROW * Math.min(mesh.width(element, 0), mesh.width(element, mesh.directions() - 1));
  }

  private double[] inFrame(double x, double y) {
    return warp.isEmpty() ? new double[] {x, y, 0} : Arrays.copyOf(warp.get().toFrame(x, y), 3);
  }

  /** The integrals over one cell. */
  private final class Sums implements CutRectangle.Integrand {
    private final CutRectangle cell;
    private final FunctionReader reader;
    private @Nullable DoubleBinaryOperator stretch;
    private double covered;
    private double area;
    private double integral;

    Sums(CutRectangle cell, FunctionReader reader) {
      this.cell = cell;
      this.reader = reader;
    }

    @Override
    public boolean covers(double x, double y) {
      double[] point = inFrame(x, y);
      return Double.isFinite(point[0] + point[1]) && Cellwise.valueAt(inside, point) == 1;
    }

    @Override
    public void add(double x, double y, double weight) {
      if (stretch == null) {
        stretch = warp.isEmpty() ? (u, v) -> 1 : stretchOver(cell);
      }
      double[] point = inFrame(x, y);
      double scale = metric.at(point[0], point[1]);
      double ground = weight * stretch.applyAsDouble(x, y) * scale * scale;
      covered += weight;
      area += ground;
      integral += ground * reader.at(point);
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
