package org.ecotone.numerics.linear;

/** The matrix left once each block's private unknowns are eliminated. */
interface SkeletonMatrix extends LinearSolver {
  /**
   * A pivot of zero is replaced by this, in rows scaled to 1, so that inverse iteration may hit an
   * eigenvalue.
   */
  double LEAST_PIVOT = 1e-18;

  /** Adds {@code values[from + k]} at {@code columns[k]} of one row. */
  void add(int row, int[] columns, double[] values, int from);

  /** Factorises in place; {@code scale} holds each unknown's typical size. */
  void factor(double[] scale);
}
