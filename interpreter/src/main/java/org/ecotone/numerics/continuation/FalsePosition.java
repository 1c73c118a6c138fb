package org.ecotone.numerics.continuation;

import java.util.Optional;

/**
 * The method of false position (regula falsi) within one step of a branch. It returns a converged
 * sample of the step, near enough to a test function's zero for {@link BifurcationLocator} to start
 * from. The safeguards are our own.
 */
final class FalsePosition {
  /** Over one step a test is nearly straight, so a few rounds suffice. */
  private static final int MAX_ROUNDS = 8;

  /** It stops at a bracket this share of the step wide. */
  private static final double NARROW = 0.03;

  /** Each trial keeps this share of the bracket from its ends, so that neither end stays put. */
  private static final double END_GAP = 0.03;

  /** Each trial is moved this share of the bracket off the zero, which may be singular. */
  private static final double OFFSET = 0.004;

  /** A length along the step, and the test's value there. */
  private record Trial(double length, double value) {}

  private FalsePosition() {}

  static BranchSample zero(BranchSample from, BranchSample to, TestFunction test) {
    double whole = from.distanceTo(to);
    Trial low = new Trial(0, test.at(from, Precision.ROUGH));
    Trial high = new Trial(whole, test.at(to, Precision.ROUGH));
    BranchSample best = Math.abs(low.value()) < Math.abs(high.value()) ? from : to;
    for (int round = 0;
        round < MAX_ROUNDS && high.length() - low.length() > NARROW * whole;
        round++) {
      double share = low.value() / (low.value() - high.value()) + OFFSET;
      double length =
          low.length()
              + (high.length() - low.length()) * Math.max(END_GAP, Math.min(1 - END_GAP, share));
      Optional<BranchSample> sample = from.step(length, Precision.ROUGH);
      if (sample.isEmpty()) {
        break;
      }
      best = sample.get();
      Trial trial = new Trial(length, test.at(best, Precision.ROUGH));
      if (trial.value() * low.value() > 0) {
        low = trial;
      } else {
        high = trial;
      }
    }
    return best;
  }
}
