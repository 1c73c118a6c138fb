package org.ecotone.numerics.cells;

import java.util.Optional;
import org.ecotone.problem.geometry.Side;
import org.ecotone.problem.symbolic.Range;

/**
 * A straight stretch of a region's edge in one cell, by its middle, its length and its outward
 * normal.
 */
record Wall(int cell, double x, double y, double length, double normalX, double normalY) {
  /** A normal this near an axis lies along it, as the side of a rotated square does not. */
  private static final double ALONG_AXIS = 1e-9;

  /** One at a coordinate along an axis, that looks to the high or the low side. */
  static Wall across(int cell, int axis, boolean high, double at, Range stretch) {
    double sign = high ? 1 : -1;
    return axis == 0
        ? new Wall(cell, at, stretch.middle(), stretch.width(), sign, 0)
        : new Wall(cell, stretch.middle(), at, stretch.width(), 0, sign);
  }

  Optional<Side> side() {
    if (Math.abs(normalY) < ALONG_AXIS) {
      return Optional.of(Side.of(0, normalX > 0));
    }
    return Math.abs(normalX) < ALONG_AXIS ? Optional.of(Side.of(1, normalY > 0)) : Optional.empty();
  }

  double[] middle() {
    return new double[] {x, y, 0};
  }

  double distanceTo(double[] point) {
    double along = Math.abs((point[0] - x) * normalY - (point[1] - y) * normalX);
    return Math.hypot(depthOf(point), Math.max(0, along - length / 2));
  }

  /** How far a point lies inside the wall's line. */
  double depthOf(double[] point) {
    return (x - point[0]) * normalX + (y - point[1]) * normalY;
  }
}
