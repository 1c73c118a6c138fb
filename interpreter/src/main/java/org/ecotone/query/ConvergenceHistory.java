package org.ecotone.query;

/**
 * How a quantity has moved from each resolution to the next, and so how far the latest agreement
 * can be trusted. Two resolutions may agree by chance, so a move counts for no less than the moves
 * before it lead one to expect.
 *
 * @param last the latest move, or 0 before there is one
 * @param uneven whether some move has shrunk more slowly than a smooth solution's would
 */
record ConvergenceHistory(double last, boolean uneven) {
  static final ConvergenceHistory NONE = new ConvergenceHistory(0, false);

  /**
   * Through time, errors of both signs add up. Each resolution gains a factor of about 30, so the
   * error is expected to be a thousandth of the move before the last. This is twice that.
   */
  static final double FASTEST_GAIN = 0.002;

  /** The same where kinks move through the mesh, or errors have been seen to fall unevenly. */
  static final double SLOW_GAIN = 0.1;

  /** What a resolution usually gains. */
  private static final double USUAL_GAIN = 0.03;

  /** The share of a value that iterations which stop alike on both resolutions can leave. */
  private static final double ITERATED = 1e-11;

  /** The margin's most, as a share of the accuracy, so that a sum of a few costs no more work. */
  private static final double SPARE = 0.2;

  /** A smooth solution's moves never shrink this slowly. */
  private static final double UNEVEN = 0.2;

  /** Chance brings two values this many times closer than expected only once in as many tries. */
  private static final double BEYOND_CHANCE = 1e7;

  /** The error to reckon with after this move, in a method that gains at most {@code gain}. */
  double bound(double move, double gain) {
    double expected = last * (uneven ? SLOW_GAIN : gain);
    return Math.max(move, move > 0 ? Math.min(expected, BEYOND_CHANCE * move) : expected);
  }

  /** What is added to a stated error for the usual case, without asking for more work. */
  double margin(double size, double accuracy) {
    return Math.min(USUAL_GAIN * last + ITERATED * size, SPARE * accuracy * size);
  }

  /**
   * With one move more. One that grows from below {@code negligible} is rounding, and otherwise a
   * layer that is not yet seen.
   */
  ConvergenceHistory after(double move, double negligible) {
    boolean telling = move < last || last > negligible;
    return new ConvergenceHistory(move, uneven || (last > 0 && move > UNEVEN * last && telling));
  }
}
