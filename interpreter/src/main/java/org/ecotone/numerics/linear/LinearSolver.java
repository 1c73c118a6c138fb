package org.ecotone.numerics.linear;

/** A factorised or preconditioned matrix. One thread at a time may use it. */
public interface LinearSolver {
  /**
   * What a solver that iterates reaches if no accuracy is asked for: far below the error of any
   * cells.
   */
  double FULL_ACCURACY = 1e-9;

  /** Overwrites the right-hand side with the solution, or with NaN if none was found. */
  void solve(double[] b);

  /** The same, where a solver that iterates may stop at this relative accuracy. */
  default void solve(double[] b, double accuracy) {
    solve(b);
  }
}
