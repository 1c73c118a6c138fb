package org.ecotone.problem.geometry;

import org.ecotone.runtime.Request;

/** Finds the cell with data whose centre is nearest to a point, in widening rings of cells. */
final class NearestData {
  /**
   * Data further away than this many cells says nothing of a place, which then keeps its NODATA. A
   * spur of a patch that is narrower than a cell is seldom longer.
   */
  static final int REACH = 64;

  private final Lattice lattice;
  private final CellValues values;

  /** The frame's length for a unit of each of the grid's own coordinates. */
  private final double[] unit = {1, 1};

  NearestData(Placement placement, CellValues values) {
    lattice = placement.lattice();
    this.values = values;
    if (!placement.isAligned()) {
      double u = lattice.middle(0, lattice.count(0) / 2);
      double v = lattice.middle(1, lattice.count(1) / 2);
      double[] here = placement.toFrame(u, v);
      for (int axis = 0; axis < 2; axis++) {
        double step = lattice.width(axis, 0);
        double[] there = placement.toFrame(axis == 0 ? u + step : u, axis == 0 ? v : v + step);
        unit[axis] = Math.hypot(there[0] - here[0], there[1] - here[1]) / step;
      }
    }
  }

  /** The value for a point in the grid's own coordinates; NaN if there is none within reach. */
  double to(double u, double v) {
    Request.check();
    int column = lattice.index(0, u);
    int row = lattice.index(1, v);
    double side = Math.min(unit[0] * lattice.width(0, column), unit[1] * lattice.width(1, row));
    double least = Double.POSITIVE_INFINITY;
    double found = Double.NaN;
    for (int ring = 1; ring <= REACH && (ring - 1) * side < least; ring++) {
      for (int j = Math.max(0, row - ring); j <= row + ring && j < lattice.count(1); j++) {
        int step = Math.abs(j - row) == ring ? 1 : 2 * ring;
        for (int i = column - ring; i <= column + ring && i < lattice.count(0); i += step) {
          if (i >= 0 && !Double.isNaN(values.get(i, j))) {
            double distance =
                Math.hypot(
                    unit[0] * (lattice.middle(0, i) - u), unit[1] * (lattice.middle(1, j) - v));
            if (distance < least) {
              least = distance;
              found = values.get(i, j);
            }
          }
        }
      }
    }
    return found;
  }
}
