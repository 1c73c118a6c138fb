package org.ecotone.problem.geometry;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Narrow parts of formulas are found between the samples, and smooth ones raise no alarm. */
class FeatureTest {
  private static final Term X = Axis.X.term();
  private static final Range[] UNIT = {new Range(0, 1)};

  private static Term bump(double centre, double width) {
    return Term.apply(
        Op.EXP, X.minus(Term.of(centre)).over(Term.of(width)).power(Term.of(2)).negate());
  }

  private static boolean hides(Term formula) {
    return Feature.of(List.of(formula), Axis.X::equals).stream()
        .anyMatch(feature -> feature.hides(UNIT, feature.sampled(UNIT), Feature.NEGLIGIBLE));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-5, 1e-8})
  void aSpikeBetweenTheSamplesIsFound(double width) {
    assertTrue(hides(bump(0.3711, width)));
  }

  @Test
  void whatTheSamplesShowIsNoSurprise() {
    assertFalse(hides(bump(0.3711, 0.5)));
    assertFalse(hides(X.times(Term.ONE.minus(X))));
    assertFalse(hides(bump(2, 1e-3)));
  }

  @Test
  void aSpikeOnASampleIsSeenByLuck() {
    Feature spike = Feature.ofCondition((Term.Node) bump(0.5, 1e-4));
    assertTrue(spike.isSeenByLuck(UNIT, spike.sampled(UNIT), 1));
  }

  @Test
  void theMeanValueFormTightensADifference() {
    Feature parabola = Feature.ofCondition((Term.Node) X.minus(X.times(X)));
    Range bound = parabola.bound(new Range[] {new Range(0.49, 0.51)});
    assertTrue(
        bound.low() <= 0.2499 && bound.high() >= 0.25 && bound.width() < 5e-4, bound.toString());
  }

  @Test
  void aParabolaLeavesItsChordByAQuarter() {
    assertEquals(0.25, Feature.ofCondition((Term.Node) X.times(X)).bend(UNIT[0]), 1e-8);
  }

  @Test
  void onlyADifferenceMakesAResponseNarrow() {
    assertEquals(List.of(), Feature.ofResponses(List.of(X.over(Term.ONE.plus(X))), Axis.X::equals));
    assertFalse(Feature.ofResponses(List.of(bump(1, 0.1)), Axis.X::equals).isEmpty());
  }
}
