package org.ecotone.problem.symbolic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.SplittableRandom;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Interval arithmetic encloses every value, and is exact where each symbol occurs once. */
class RangeTest {
  private static final Term X = Axis.X.term();
  private static final Term Y = Axis.Y.term();

  private static Range over(Term term, double low, double high) {
    return Range.of(term, symbol -> new Range(low, high));
  }

  private static final Span NOWHERE = new Span(Source.of("test", "", Path.of("")), 0, 0);
  private static final Ramps RAMPS =
      Ramps.through(
          new double[] {-4, -1, 0, 0.1, 3, 14}, new double[] {1, 4, -2, 9, 0, 5}, false, NOWHERE);

  private static Term term(Op op) {
    Term less = Term.apply(Op.LESS, X, Y);
    return switch (op) {
      case IF -> Term.choose(less, X, Y.negate());
      case NOT -> less.not();
      case INTERPOLATE -> RAMPS.of(X);
      case LOOKUP ->
          RAMPS
              .slopes()
              .of(X)
              .plus(new Elements(new double[] {3, -1, 8, 2}, NOWHERE).of(Term.apply(Op.CEIL, Y)));
      case AND, OR -> Term.apply(op, less, Term.apply(Op.LESS, Y, Term.ONE));
      default ->
          EnumSet.range(Op.ADD, Op.EQUAL).contains(op) ? Term.apply(op, X, Y) : Term.apply(op, X);
    };
  }

  private static Range interval(SplittableRandom random) {
    double low = random.nextDouble(-4, 4);
    return new Range(low, low + Math.pow(10, random.nextDouble(-2, 1)));
  }

  @ParameterizedTest
  @EnumSource(Op.class)
  void everyOperationEnclosesItsSamples(Op op) {
    SplittableRandom random = new SplittableRandom(1);
    Term term = term(op);
    for (int box = 0; box < 100; box++) {
      Range xs = interval(random);
      Range ys = box % 2 == 0 ? interval(random) : Range.at(random.nextInt(-6, 7) / 2.0);
      Range range = Range.of(term, symbol -> symbol == Axis.X ? xs : ys);
      for (int i = 0; i < 10; i++) {
        double x = xs.along(random.nextDouble());
        double y = ys.along(random.nextDouble());
        double value = term.evaluate(symbol -> symbol == Axis.X ? x : y);
        assertFalse(
            Range.at(value).beyond(range) > 1e-14 * Math.abs(value),
            () -> value + " at " + x + ", " + y + " is outside " + range);
      }
    }
  }

  @Test
  void extremesInsideTheIntervalAreFound() {
    assertEquals(new Range(0, 9), over(X.times(X), -2, 3));
    assertEquals(new Range(Math.sin(1), 1), over(Term.apply(Op.SIN, X), 1, 2));
    assertEquals(new Range(-1, Math.cos(2)), over(Term.apply(Op.COS, X), 2, 4));
  }

  @Test
  void aPoleOpensOnlyTheSidesThatItMust() {
    assertEquals(new Range(0.5, Double.POSITIVE_INFINITY), over(Term.ONE.over(X), 0, 2));
    assertEquals(Range.ALL, over(Term.ONE.over(X), -1, 2));
    assertEquals(Range.ALL, over(Term.apply(Op.TAN, X), 1, 2));
  }

  @Test
  void aDecidedChoiceHasOneBranch() {
    Term choice = Term.choose(Term.apply(Op.LESS, X, Term.ONE), Term.of(5), X);
    assertEquals(new Range(2, 3), over(choice, 2, 3));
    assertEquals(new Range(0, 5), over(choice, 0, 3));
  }
}
