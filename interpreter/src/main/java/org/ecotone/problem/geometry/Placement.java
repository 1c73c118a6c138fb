package org.ecotone.problem.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.ecotone.runtime.Failure;
import org.jspecify.annotations.Nullable;

/**
 * Where the cells of a grid lie in the frame. They are a lattice in the grid's own coordinates,
 * which are the frame's unless a warp turns or curves them.
 */
final class Placement {
  /**
   * A point this share of a cell off a grid still counts as on it, and lines this near are one,
   * since headers round their numbers.
   */
  static final double SLACK = 1e-3;

  /** The index of no cell. */
  static final int OUTSIDE = -1;

  /** A box is followed through a warp at the corners of so many parts along each side. */
  private static final int PARTS = 32;

  private final Lattice lattice;
  private final @Nullable Warp warp;
  private final Metric metric;

  /** Found when first needed, since a grid may reach far beyond the frame's projection. */
  private volatile Optional<WarpTable> table = Optional.empty();

  private volatile boolean tabulated;

  private Placement(Lattice lattice, @Nullable Warp warp, Metric metric) {
    this.lattice = lattice;
    this.warp = warp;
    this.metric = metric;
  }

  static Placement of(GridHeader header, Transform transform) {
    GridLayout layout = header.layout();
    if (layout.isTurned()) {
      return new Placement(
          Lattice.of(Lattice.even(0, 1, layout.columns()), Lattice.even(0, 1, layout.rows())),
          new Warp(transform, Optional.of(layout), 1, 0, 0),
          transform.metric());
    }
    double[] xs = Lattice.even(layout.x(), layout.width(), layout.columns());
    double[] ys = Lattice.even(layout.y(), layout.height(), layout.rows());
    if (transform.keepsAxes()) {
      double[] middle = layout.point(layout.columns() / 2.0, layout.rows() / 2.0);
      if (transform.seam().isPresent()) {
        // The end columns may reach past the seam, so the lines go on evenly from the middle.
        double centre = transform.toFrame(middle[0], middle[1])[0];
        double quarter = layout.columns() * layout.width() / 4;
        double slope = (transform.toFrame(middle[0] + quarter, middle[1])[0] - centre) / quarter;
        Arrays.setAll(xs, i -> centre + slope * (xs[i] - middle[0]));
      } else {
        Arrays.setAll(xs, i -> transform.toFrame(xs[i], middle[1])[0]);
      }
      Arrays.setAll(ys, j -> transform.toFrame(middle[0], ys[j])[1]);
    }
    if (!ascends(xs) || !ascends(ys)) {
      throw Failure.invalid(
          null,
          "The cells of `" + header.name() + "` have no size where its header puts them.",
          "Check its corner, its cell size and its coordinate system.");
    }
    return new Placement(
        Lattice.of(xs, ys),
        transform.keepsAxes() ? null : new Warp(transform, Optional.empty(), 1, 0, 0),
        transform.metric());
  }

  private static boolean ascends(double[] lines) {
    for (int i = 1; i < lines.length; i++) {
      if (!(lines[i] > lines[i - 1])) {
        return false;
      }
    }
    return Double.isFinite(lines[lines.length - 1] - lines[0]);
  }

  /** The lines in the grid's own coordinates. */
  Lattice lattice() {
    return lattice;
  }

  Metric metric() {
    return metric;
  }

  /** Whether the lattice is in the frame's coordinates. */
  boolean isAligned() {
    return warp == null;
  }

  boolean sharesCoordinates(Placement other) {
    return Objects.equals(warp, other.warp);
  }

  CellWindow whole() {
    return new CellWindow(0, 0, lattice.count(0), lattice.count(1));
  }

  Placement withLattice(Lattice other) {
    return new Placement(other, warp, metric);
  }

  /** The window may reach beyond the grid, whose outer cells are then repeated. */
  Placement crop(CellWindow window) {
    return window.equals(whole())
        ? this
        : withLattice(Lattice.of(lines(0, window), lines(1, window)));
  }

  private double[] lines(int axis, CellWindow window) {
    double[] lines = new double[window.count(axis) + 1];
    for (int i = 0; i < lines.length; i++) {
      int index = window.first(axis) + i;
      int held = Math.max(0, Math.min(lattice.count(axis), index));
      lines[i] =
          lattice.line(axis, held) + (index - held) * lattice.width(axis, Math.max(0, held - 1));
    }
    return lines;
  }

  /** {@code offset} has two coordinates. */
  Placement mapped(double factor, List<Double> offset) {
    Metric moved = metric.mapped(factor, offset);
    if (warp != null) {
      return new Placement(lattice, warp.mapped(factor, offset), moved);
    }
    double[] xs = lattice.lines(0);
    double[] ys = lattice.lines(1);
    Arrays.setAll(xs, i -> factor * xs[i] + offset.get(0));
    Arrays.setAll(ys, j -> factor * ys[j] + offset.get(1));
    return new Placement(Lattice.of(xs, ys), null, moved);
  }

  double[] toFrame(double u, double v) {
    return warp == null ? new double[] {u, v} : warp.toFrame(u, v);
  }

  /** One of the grid's own coordinates at a point of the frame, or NaN if it is far from it. */
  double own(int axis, double x, double y) {
    if (warp == null) {
      return axis == 0 ? x : y;
    }
    if (!tabulated) {
      table =
          WarpTable.of(warp, paddedBounds(), Math.min(lattice.width(0, 0), lattice.width(1, 0)));
      tabulated = true;
    }
    Optional<WarpTable> known = table;
    return known.isPresent() ? known.get().coordinate(axis, x, y) : warp.fromFrame(x, y)[axis];
  }

  /** Only a grid that is not aligned has them. */
  EdgeChords chords() {
    return new EdgeChords(Objects.requireNonNull(warp), lattice);
  }

  /** The index, row by row, of the cell at a point of the frame. */
  int cell(double x, double y) {
    double u = own(0, x, y);
    double v = own(1, x, y);
    return warp == null
        ? cellAt(u, v)
        : cellAt(chords().measured(0, u, v, x, y), chords().measured(1, v, u, x, y));
  }

  private int cellAt(double u, double v) {
    return reaches(0, u) && reaches(1, v)
        ? lattice.index(1, v) * lattice.count(0) + lattice.index(0, u)
        : OUTSIDE;
  }

  private boolean reaches(int axis, double coordinate) {
    int count = lattice.count(axis);
    return coordinate >= lattice.line(axis, 0) - SLACK * lattice.width(axis, 0)
        && coordinate <= lattice.line(axis, count) + SLACK * lattice.width(axis, count - 1);
  }

  /** The box round the cells in the frame. Curved sides may bulge slightly beyond it. */
  Shape.Box bounds() {
    return warp == null
        ? lattice.bounds()
        : Boxes.around(
            Boxes.samples(lattice.bounds(), PARTS).stream()
                .map(point -> toFrame(point[0], point[1]))
                .toList());
  }

  /** A box that surely holds the cells. */
  Shape.Box paddedBounds() {
    Shape.Box box = bounds();
    double pad = warp == null ? 0 : box.longestSide() / PARTS;
    return Boxes.of(
        box.low().get(0) - pad,
        box.low().get(1) - pad,
        box.high().get(0) + pad,
        box.high().get(1) + pad);
  }

  /** The cells that a box of the frame may meet, or else the nearest one. */
  CellWindow covering(Shape.Box window) {
    Shape.Box box = warp == null ? Boxes.planar(window) : preimage(warp, Boxes.planar(window));
    int column = lattice.index(0, box.low().get(0));
    int row = lattice.index(1, box.low().get(1));
    return new CellWindow(
        column,
        row,
        Math.max(0, lattice.index(0, box.high().get(0)) - column) + 1,
        Math.max(0, lattice.index(1, box.high().get(1)) - row) + 1);
  }

  /** Padded by the longest step between samples, which covers a pole that lies between them. */
  private static Shape.Box preimage(Warp warp, Shape.Box box) {
    int parts = box.longestSide() > 0 ? PARTS : 1;
    List<double[]> own =
        Boxes.samples(box, parts).stream().map(at -> warp.fromFrame(at[0], at[1])).toList();
    double[] pad = new double[2];
    for (int i = 1; i < own.size(); i++) {
      double[] before = own.get(i % (parts + 1) == 0 ? i - parts - 1 : i - 1);
      for (int axis = 0; axis < 2; axis++) {
        double step = Math.abs(own.get(i)[axis] - before[axis]);
        pad[axis] = step > pad[axis] ? step : pad[axis];
      }
    }
    Shape.Box tight = Boxes.around(own);
    return Boxes.of(
        tight.low().get(0) - pad[0],
        tight.low().get(1) - pad[1],
        tight.high().get(0) + pad[0],
        tight.high().get(1) + pad[1]);
  }

  /** The extents along x and y of the middle cell. */
  Shape.Box typicalCell() {
    int column = lattice.count(0) / 2;
    int row = lattice.count(1) / 2;
    double[] corner = toFrame(lattice.line(0, column), lattice.line(1, row));
    double[] across = toFrame(lattice.line(0, column + 1), lattice.line(1, row));
    double[] up = toFrame(lattice.line(0, column), lattice.line(1, row + 1));
    return Boxes.of(
        0,
        0,
        Math.hypot(across[0] - corner[0], up[0] - corner[0]),
        Math.hypot(across[1] - corner[1], up[1] - corner[1]));
  }

  /** The lattice in the frame of the cells that meet a box, or one that resembles them. */
  Lattice inFrame(Shape.Box window) {
    Placement part = crop(covering(window));
    if (warp == null) {
      return part.lattice;
    }
    Shape.Box box = part.bounds();
    Shape.Box cell = part.typicalCell();
    double[][] lines = new double[2][];
    for (int axis = 0; axis < 2; axis++) {
      // A turned grid spans at most its columns and rows together, unless it is badly distorted.
      double most = part.lattice.count(0) + part.lattice.count(1);
      double length = box.isEmpty() ? 1 : box.length(axis);
      int count = Math.max(1, (int) Math.min(most, Math.rint(length / cell.length(axis))));
      lines[axis] = Lattice.even(box.low().get(axis), length / count, count);
    }
    return Lattice.resembling(lines[0], lines[1]);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Placement that
            && lattice.equals(that.lattice)
            && sharesCoordinates(that)
            && metric.equals(that.metric));
  }

  @Override
  public int hashCode() {
    return lattice.hashCode();
  }
}
