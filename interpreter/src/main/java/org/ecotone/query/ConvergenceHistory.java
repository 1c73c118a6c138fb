package org.ecotone.query;

/**
 * How a quantity has moved from each resolution to the next, and so how far the latest agreement
 * can be trusted. Two resolutions may agree by chance, so a move counts for no less than the moves
 * before it lead one to expect. The rule is our own.
 *
 * @param last the latest move; nothing is expected after a move of zero, or before the first
 * @param uneven whether some move has shrunk more slowly than a smooth solution's would
 */
record ConvergenceHistory(double last, boolean uneven) {
  static final ConvergenceHistory NONE = new ConvergenceHistory(0, false);

  /** The least share of one move that the error after the next is taken to be. */
  enum Rate {
    /** In space alone, convergence may be faster than any fixed rate. */
    SPECTRAL(0),
    /**
     * Through time, errors of both signs add up. Each resolution gains a factor of about 30, so the
     * error is expected to be a thousandth of the move before the last. This is twice that.
     */
    TIME_STEPPING(0.002),
    /** Where kinks move through the mesh, or errors have been seen to fall unevenly. */
    SLOW(0.1);

    private final double share;

    Rate(double share) {
      this.share = share;
    }
  }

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

  /** The error to reckon with after this move, in a method that converges no faster than this. */
  double bound(double move, Rate fastest) {
    double expected = last * (uneven ? Rate.SLOW : fastest).share;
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
