package org.ecotone.numerics.linear;

/** The matrix left once each block's private unknowns are eliminated. */
interface SkeletonMatrix extends LinearSolver {

  /** Adds {@code values[from + k]} at {@code columns[k]} of one row. */
  void add(int row, int[] columns, double[] values, int from);

  /** Factorises in place; {@code scale} holds each unknown's typical size. */
  void factor(double[] scale);
}
