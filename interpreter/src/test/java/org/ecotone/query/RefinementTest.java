package org.ecotone.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.ecotone.language.eval.Rounding;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;

/** Made-up sequences whose limit is 1. */
class RefinementTest {
  private static final double ACCURACY = 1e-6;
  private static final Failure NO_ANSWER = Failure.noAnswer(null, "No answer.", "");

  private final Remarks remarks = new Remarks();
  private final QueryContext query =
      new QueryContext(
          new Workspace(QuestionIndex.model(List.of()), name -> Optional.empty()),
          ACCURACY,
          Rounding.unmoved(),
          remarks);
  private int levels;

  private Num limit(IntToDoubleFunction values, Observation.Path... paths) {
    levels = 0;
    return Refinement.estimate(
        query,
        resolution -> {
          levels++;
          return new Refinement.Sample(
              values.applyAsDouble(resolution.level()),
              1,
              0,
              List.of(),
              List.of(paths),
              Optional.empty());
        });
  }

  /** The errors in turn, and then this failure for ever. */
  private static IntToDoubleFunction failingAfter(Failure failure, double... errors) {
    return level -> {
      if (level >= errors.length) {
        throw failure;
      }
      return 1 + errors[level];
    };
  }

  private static void assertCovers(Num found) {
    assertEquals(1, found.value(), found.error(), found.toString());
  }

  @Test
  void stopsAtTheFirstMoveWithinTheAccuracy() {
    Num found = limit(level -> 1 + 1e-3 * Math.pow(0.01, level));
    assertCovers(found);
    assertTrue(found.error() <= ACCURACY);
    // The moves are about 1e-3, 1e-5 and 1e-7.
    assertEquals(4, levels);
    assertEquals(0, remarks.shortfall());
  }

  @Test
  void anExactValueTakesTwoLevelsAndHasNoError() {
    assertEquals(new Num(1, 0, 1), limit(level -> 1));
    assertEquals(2, levels);
  }

  @Test
  void slowConvergenceEndsWithAnHonestErrorAndAShortfall() {
    Num found = limit(level -> 1 + Math.pow(0.4, level));
    assertCovers(found);
    assertEquals(Resolution.LEVELS, levels);
    assertEquals(found.error(), remarks.shortfall());
  }

  @Test
  void aChanceAgreementInTimeIsNotTheEnd() {
    double[] errors = {1e-2, 1e-5, 1.001e-5, 1e-8, 1e-10, 1e-12, 1e-14, 0};
    Num found = limit(level -> 1 + errors[level], new Observation.Path(1, 0, true, false));
    assertCovers(found);
    assertTrue(found.error() <= ACCURACY);
  }

  @Test
  void agreementAlongDifferentPathsProvesNothing() {
    Num found = limit(level -> 1, new Observation.Path(1, 0, false, false));
    assertEquals(Double.POSITIVE_INFINITY, found.error());
    assertFalse(remarks.obstacle().isEmpty());
  }

  @Test
  void stopsEarlyWhereGrownRoundingIsTheError() {
    Num found = limit(level -> 1 + (level % 2) * 1e-5, new Observation.Path(1, 1e-4, true, false));
    assertCovers(found);
    assertTrue(found.error() >= 1e-4);
    assertEquals(3, levels);
  }

  @Test
  void oneLevelWithoutAnAnswerIsOutvoted() {
    assertCovers(
        limit(
            level -> {
              if (level == 0) {
                throw NO_ANSWER;
              }
              return 1;
            }));
    assertEquals(3, levels);
  }

  @Test
  void twoLevelsWithoutAnAnswerOverruleARoughEstimate() {
    assertSame(
        NO_ANSWER, assertThrows(Failure.class, () -> limit(failingAfter(NO_ANSWER, 1e-2, 1e-4))));
    assertEquals(4, levels);
  }

  @Test
  void anInvalidModelFailsAtOnce() {
    Failure invalid = Failure.invalid(null, "Invalid.", "");
    assertSame(invalid, assertThrows(Failure.class, () -> limit(failingAfter(invalid))));
    assertEquals(1, levels);
  }

  @Test
  void aLimitOnTheWorkLeavesTheBestEstimate() {
    assertCovers(limit(failingAfter(Failure.limit(null, "Too large.", ""), 1e-2, 1e-4)));
    assertEquals("A finer resolution was not possible. Too large.", remarks.obstacle());
    assertTrue(remarks.shortfall() > ACCURACY);
  }
}
