package org.ecotone.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.ecotone.query.ConvergenceHistory.Rate;
import org.junit.jupiter.api.Test;

/** What made-up sequences of moves lead one to expect. */
class ConvergenceHistoryTest {
  private static final double NEGLIGIBLE = 1e-10;

  private static ConvergenceHistory after(double... moves) {
    ConvergenceHistory history = ConvergenceHistory.NONE;
    for (double move : moves) {
      history = history.after(move, NEGLIGIBLE);
    }
    return history;
  }

  @Test
  void aMoveAtTheUsualRateIsItsOwnBound() {
    assertEquals(1e-3, after().bound(1e-3, Rate.TIME_STEPPING));
    assertEquals(3e-5, after(1e-3).bound(3e-5, Rate.TIME_STEPPING));
  }

  @Test
  void aSuddenAgreementIsBelievedOnlyOfASpectralMethod() {
    assertEquals(1e-9, after(1e-3).bound(1e-9, Rate.SPECTRAL));
    // At a gain of 30 for each resolution, the error is about 1/900 of the move before the last.
    assertTrue(after(1e-3).bound(1e-9, Rate.TIME_STEPPING) > 1e-3 / 900);
    assertTrue(after(1e-3).bound(0, Rate.TIME_STEPPING) > 1e-3 / 900);
    assertTrue(after(1e-3).bound(1e-9, Rate.SLOW) > after(1e-3).bound(1e-9, Rate.TIME_STEPPING));
  }

  @Test
  void anAgreementBeyondChanceIsBelieved() {
    assertTrue(after(1e-3).bound(1e-16, Rate.SLOW) < 1e-8);
  }

  @Test
  void oneSlowStepIsRemembered() {
    assertFalse(after(1e-2, 1e-4, 1e-6).uneven());
    ConvergenceHistory history = after(1e-2, 5e-3, 1e-6);
    assertTrue(history.uneven());
    assertEquals(after(1e-6).bound(1e-9, Rate.SLOW), history.bound(1e-9, Rate.SPECTRAL));
  }

  @Test
  void growthFromRoundingIsNotUneven() {
    assertFalse(after(1e-15, 1e-14).uneven());
    assertTrue(after(1e-5, 1e-4).uneven());
  }

  @Test
  void theMarginNeverSpendsTheAccuracy() {
    for (double last : new double[] {0, 1e-9, 1e-3, 10}) {
      double margin = after(last).margin(5, 1e-6);
      assertTrue(margin > 0 && margin < 5 * 1e-6 / 4, "after " + last);
    }
  }
}
