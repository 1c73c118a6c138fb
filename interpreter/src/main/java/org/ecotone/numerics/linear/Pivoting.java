package org.ecotone.numerics.linear;

/**
 * The thresholds that the eliminations share. Both apply to rows scaled to a largest entry of 1.
 */
final class Pivoting {
  /**
   * A diagonal pivot is kept unless another is this many times larger. It is the customary
   * threshold of 0.1 (Duff, Erisman and Reid 1986), which trades a little growth for less fill.
   */
  static final double RATIO = 10;

  /**
   * Replaces a pivot of zero, so that inverse iteration may hit an eigenvalue. It is below the
   * rounding error of the row, so the matrix is changed no more than it is by rounding.
   */
  static final double LEAST = 1e-18;

  private Pivoting() {}
}
