package org.ecotone.numerics.continuation;

/** How exactly the points of a branch, and their eigenvalues, are computed. */
enum Precision {
  /** For following a branch, where only signs and the shape of the curve are read. */
  ROUGH(1e-6, 1e-6),

  /** For locating a bifurcation: near the best that rounding allows, whatever the tolerance. */
  FINE(1e-11, 1e-12);

  private final double correction;
  private final double eigenvalue;

  Precision(double correction, double eigenvalue) {
    this.correction = correction;
    this.eigenvalue = eigenvalue;
  }

  /** Newton's method stops at a correction shorter than this. */
  double correction() {
    return correction;
  }

  /** The accuracy that is asked of the eigensolver. */
  double eigenvalue() {
    return eigenvalue;
  }
}
