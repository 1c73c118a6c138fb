package org.ecotone.problem.geometry;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;

/** Jumps and kinks whose places are known. */
class BreakpointsTest {
  private static final Term X = Axis.X.term();
  private static final Term Y = Axis.Y.term();
  private static final Shape.Box SQUARE = new Shape.Box(List.of(0.0, 0.0), List.of(4.0, 4.0));

  private static double[] along(Term term, double low, double high) {
    return Breakpoints.along(Axis.X, Breakpoints.steps(term), low, high);
  }

  private static Term.Node less(Term a, Term b) {
    return (Term.Node) Term.apply(Op.LESS, a, b);
  }

  @Test
  void kinksJumpsAndRoundingsAreFound() {
    Term kinks =
        Term.apply(Op.ABS, X.minus(Term.of(0.25))).plus(Term.apply(Op.MIN, X.times(X), Term.of(2)));
    assertArrayEquals(new double[] {0, 0.25, Math.sqrt(2), 3}, along(kinks, 0, 3), 1e-14);
    assertArrayEquals(
        new double[] {0.5, 1, 2, 2.5}, along(Term.apply(Op.FLOOR, X), 0.5, 2.5), 1e-14);
    assertArrayEquals(
        new double[] {1, Math.PI, 2 * Math.PI, 7},
        along(less(Term.apply(Op.SIN, X), Term.ZERO), 1, 7),
        1e-14);
  }

  @Test
  void aStepAMillionthWideIsNotMissed() {
    assertArrayEquals(
        new double[] {0, 0.3 - 1e-6, 0.3 + 1e-6, 1},
        along(less(X.minus(Term.of(0.3)).power(Term.of(2)), Term.of(1e-12)), 0, 1),
        1e-14);
  }

  @Test
  void sidesThatOnlyTouchAndOtherAxesGiveNone() {
    assertArrayEquals(
        new double[] {0, 1},
        along(less(X.minus(Term.of(0.3)).power(Term.of(2)), Term.ZERO).plus(less(X, Y)), 0, 1));
  }

  @Test
  void tooManyAreRefused() {
    assertEquals(
        Failure.Kind.LIMIT,
        assertThrows(Failure.class, () -> along(Term.apply(Op.FLOOR, X), 0, 1e6)).kind());
  }

  @Test
  void aBorderIsRecognisedAsACircleOrALine() {
    Term distance =
        Term.apply(
            Op.SQRT,
            X.minus(Term.ONE).power(Term.of(2)).plus(Y.minus(Term.of(3)).power(Term.of(2))));
    assertEquals(
        Optional.of(List.of(new Border.Circle(1, 3, 0.5))),
        Border.of(less(distance, Term.of(0.5)), SQUARE));
    Border.Segment line =
        (Border.Segment) Border.of(less(X.plus(Y), Term.of(3)), SQUARE).orElseThrow().get(0);
    assertEquals(3, line.x1() + line.y1(), 1e-14);
    assertEquals(3, line.x2() + line.y2(), 1e-14);
    assertEquals(Optional.empty(), Border.of(less(X.times(Y), Term.ONE), SQUARE));
  }

  @Test
  void aKinkIsContinuousAndAJumpIsNot() {
    Term left = less(X, Term.ONE);
    assertTrue(Continuity.holds(Cellwise.wrap(Term.choose(left, X, Term.ONE)), SQUARE));
    assertFalse(Continuity.holds(Cellwise.wrap(Term.choose(left, X, Term.of(1.001))), SQUARE));
  }
}
