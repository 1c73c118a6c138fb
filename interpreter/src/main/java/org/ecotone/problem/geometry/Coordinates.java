package org.ecotone.problem.geometry;

/** Takes the rounding error off coordinates of order 1. */
final class Coordinates {
  /** A few roundings of a number of order 1 leave less than this in place of zero. */
  private static final double NOISE = 1e-15;

  /** Coordinates are rounded to a multiple of this many units in the last place: to 46 bits. */
  private static final long ULPS = 128;

  private Coordinates() {}

  static double rounded(double value) {
    return Math.abs(value) < NOISE
        ? 0
        : Double.longBitsToDouble((Double.doubleToLongBits(value) + ULPS / 2) & -ULPS);
  }
}
