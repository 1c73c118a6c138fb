package org.ecotone.problem.geometry;

import java.util.List;
import java.util.Optional;
import org.ecotone.runtime.Request;

/**
 * A warp from the frame, interpolated over a box by cubics in each direction. That is some fifty
 * times quicker than a change of coordinate system, and allocates nothing.
 */
final class WarpTable {
  /** The share of a grid's cell by which a point may be misplaced: 3 mm in 30 m. */
  private static final double TOLERANCE = 1e-4;

  /** The numbers of panels along a side that are tried. Past the last, the warp is not smooth. */
  private static final List<Integer> PANELS = List.of(8, 32, 128);

  private static final double SIXTH = 1.0 / 6;

  private final double west;
  private final double south;
  private final double panelsPerX;
  private final double panelsPerY;
  private final int panels;
  private final double[][] nodes;

  private WarpTable(Warp warp, Shape.Box box, int panels) {
    this.panels = panels;
    west = box.low().get(0);
    south = box.low().get(1);
    panelsPerX = panels / box.length(0);
    panelsPerY = panels / box.length(1);
    List<double[]> points = Boxes.samples(box, panels);
    nodes = new double[2][points.size()];
    for (int i = 0; i < points.size(); i++) {
      double[] own = warp.fromFrame(points.get(i)[0], points.get(i)[1]);
      nodes[0][i] = own[0];
      nodes[1][i] = own[1];
    }
  }

  /** Empty if no table is accurate enough for cells of this size in the warp's coordinates. */
  static Optional<WarpTable> of(Warp warp, Shape.Box box, double cell) {
    for (int panels : box.isEmpty() ? List.<Integer>of() : PANELS) {
      Request.check();
      WarpTable table = new WarpTable(warp, box, panels);
      if (table.agrees(warp, TOLERANCE * cell)) {
        return Optional.of(table);
      }
    }
    return Optional.empty();
  }

  /** The error of a cubic is largest near the middle of a panel. */
  private boolean agrees(Warp warp, double tolerance) {
    for (int j = 0; j < panels; j++) {
      for (int i = 0; i < panels; i++) {
        double x = west + (i + 0.5) / panelsPerX;
        double y = south + (j + 0.5) / panelsPerY;
        double[] own = warp.fromFrame(x, y);
        if (!(Math.hypot(own[0] - coordinate(0, x, y), own[1] - coordinate(1, x, y))
            <= tolerance)) {
          return false;
        }
      }
    }
    return true;
  }

  /** NaN outside the box. */
  double coordinate(int axis, double x, double y) {
    double s = (x - west) * panelsPerX;
    double t = (y - south) * panelsPerY;
    if (!(s >= 0 && s <= panels && t >= 0 && t <= panels)) {
      return Double.NaN;
    }
    int i = Math.max(1, Math.min(panels - 2, (int) s));
    int j = Math.max(1, Math.min(panels - 2, (int) t));
    int stride = panels + 1;
    int at = j * stride + i;
    double[] values = nodes[axis];
    return cubic(
        along(values, at - stride, s - i),
        along(values, at, s - i),
        along(values, at + stride, s - i),
        along(values, at + 2 * stride, s - i),
        t - j);
  }

  private static double along(double[] values, int at, double s) {
    return cubic(values[at - 1], values[at], values[at + 1], values[at + 2], s);
  }

  /** Newton's form of the cubic through values at −1, 0, 1 and 2. */
  private static double cubic(double a, double b, double c, double d, double s) {
    double second = a - 2 * b + c;
    double third = b - 2 * c + d - second;
    return b + s * (c - b + (s - 1) * (second / 2 + (s + 1) * third * SIXTH));
  }
}
