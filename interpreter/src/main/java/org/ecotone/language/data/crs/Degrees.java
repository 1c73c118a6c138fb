package org.ecotone.language.data.crs;

/** A place, with its longitude east of Greenwich. Both are NaN where there is none. */
record Degrees(double longitude, double latitude) {
  static final double TURN = 360;
  static final double POLE = 90;

  static final Degrees NOWHERE = new Degrees(Double.NaN, Double.NaN);

  /** A longitude this far past half a turn is still on it, but for the rounding of a file. */
  static final double OVERHANG = 1e-6;

  boolean exists() {
    return Double.isFinite(longitude + latitude);
  }

  /** The same longitude within half a turn of another. One on the limit keeps its side. */
  static double near(double longitude, double other) {
    double gap = longitude - other;
    return Math.abs(gap) <= TURN / 2 + OVERHANG
        ? longitude
        : longitude - TURN * Math.rint(gap / TURN);
  }

  Degrees near(double other) {
    return new Degrees(near(longitude, other), latitude);
  }
}
