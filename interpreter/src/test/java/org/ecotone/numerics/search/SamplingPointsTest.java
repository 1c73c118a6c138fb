package org.ecotone.numerics.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import org.ecotone.problem.failure.SearchFailure;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;

/** The points must land on features that are far narrower than any grid, and be few. */
class SamplingPointsTest {
  private static final Term T = Axis.T.term();
  private static final Range RANGE = new Range(0, 10);

  private static NavigableSet<Double> points(Term formula, int budget) {
    return SamplingPoints.of(List.of(formula), Axis.T, RANGE, budget);
  }

  private static Term squaredDistance(double centre, double width) {
    return T.minus(Term.of(centre)).over(Term.of(width)).power(Term.of(2));
  }

  @Test
  void aStraightLineNeedsNone() {
    assertEquals(Set.of(), points(T.times(Term.of(3)).plus(Term.ONE), 10));
  }

  @Test
  void aNarrowPeakGetsPointsOnBothFlanksHoweverItIsSpelt() {
    double centre = 6.283;
    double width = 1e-6;
    Term distance = squaredDistance(centre, width);
    for (Term peak :
        List.of(Term.apply(Op.EXP, distance.negate()), Term.ONE.over(Term.ONE.plus(distance)))) {
      NavigableSet<Double> points = points(peak, 100);
      assertFalse(points.subSet(centre - 2 * width, centre).isEmpty(), points.toString());
      assertFalse(points.subSet(centre, centre + 2 * width).isEmpty(), points.toString());
      assertTrue(points.size() <= 60, points.toString());
    }
  }

  @Test
  void aNarrowWindowGetsPointsInsideAndOnBothSides() {
    Term inside = Term.apply(Op.LESS, Term.of(4), T).and(Term.apply(Op.LESS, T, Term.of(4.000001)));
    NavigableSet<Double> points = points(Term.choose(inside, Term.of(5), Term.ONE), 100);
    assertFalse(points.subSet(4.0, false, 4.000001, false).isEmpty());
    assertTrue(points.first() > 0 && points.first() < 4);
    assertTrue(points.last() > 4.000001 && points.last() < 10);
    assertTrue(points.size() <= 60, points.toString());
  }

  @Test
  void eachHalfOfAWaveGetsAPoint() {
    NavigableSet<Double> points = points(Term.apply(Op.SIN, T.times(Term.of(4 * Math.PI))), 400);
    for (int half = 1; half < 39; half++) {
      assertFalse(points.subSet(half / 4.0, (half + 1) / 4.0).isEmpty(), "half " + half);
    }
  }

  @Test
  void failsWhenTheBudgetIsSpent() {
    Failure failure =
        assertThrows(Failure.class, () -> points(Term.apply(Op.SIN, T.times(Term.of(1e4))), 100));
    assertEquals(Optional.of(new SearchFailure.TooManySamples(100)), failure.reason());
  }
}
