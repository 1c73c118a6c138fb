package org.ecotone.problem.symbolic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Derivatives and rearrangements, against closed forms. */
class CalculusTest {
  private static final Term X = Axis.X.term();
  private static final Term Y = Axis.Y.term();

  private static double at(Term term, double x, double y) {
    return term.evaluate(symbol -> symbol == Axis.X ? x : y);
  }

  @Test
  void theChainRuleIsExact() {
    assertEquals(4 * (Math.log(2) + 1), at(Calculus.derivative(X.power(X), Axis.X), 2, 0), 1e-14);
    Term wave = Term.apply(Op.SIN, X.times(Y));
    assertEquals(
        Math.cos(6) - 6 * Math.sin(6),
        at(Calculus.derivative(Calculus.derivative(wave, Axis.X), Axis.Y), 2, 3),
        1e-14);
    assertEquals(Term.ZERO, Calculus.derivative(wave, Axis.T));
  }

  @Test
  void aConstantPowerOfANegativeNumberNeedsNoLogarithm() {
    assertEquals(12, at(Calculus.derivative(X.power(Term.of(3)), Axis.X), -2, 0));
  }

  @Test
  void aKinkHasTheSlopeOnItsRightAndAJumpNone() {
    Term twice = Term.of(2).times(X);
    assertEquals(1, at(Calculus.derivative(Term.apply(Op.MIN, X, twice), Axis.X), 0, 0));
    assertEquals(2, at(Calculus.derivative(Term.apply(Op.MAX, X, twice), Axis.X), 0, 0));
    assertEquals(Term.ZERO, Calculus.derivative(Term.apply(Op.FLOOR, X), Axis.X));
  }

  @Test
  void aFactorIsTakenOutOnlyIfEveryTermHasIt() {
    assertEquals(
        3,
        at(Calculus.quotient(X.times(Y).minus(X.power(Term.of(1.5))), Axis.X).orElseThrow(), 0, 3));
    assertEquals(Optional.empty(), Calculus.quotient(X.plus(Y), Axis.X));
  }

  @Test
  void aReciprocalTurnsDivisionsRound() {
    assertEquals(
        Term.ZERO,
        Calculus.reciprocal(Y.over(X)).substitute(symbol -> symbol == Axis.X ? Term.ZERO : null));
  }

  @Test
  void theMagnitudeIsTheSizeBeforeCancellation() {
    assertEquals(3, at(Calculus.magnitude(X.minus(Y).over(Term.of(-2))), 3, 3));
  }

  @Test
  void aFormGivesTheJacobiansEntriesThatAreNotZero() {
    Form form =
        new Form(
            List.of(Term.of(5).times(X).times(Y), Y.power(Term.of(3))), List.of(Axis.X, Axis.Y), 2);
    double[] in = form.input();
    in[0] = 7;
    in[1] = 2;
    double[] slopes = new double[form.entries()];
    form.slopes().evaluate(in, slopes);
    double[][] jacobian = new double[2][2];
    for (int k = 0; k < slopes.length; k++) {
      jacobian[form.row(k)][form.column(k)] = slopes[k];
    }
    assertEquals(3, form.entries());
    assertArrayEquals(new double[][] {{10, 35}, {0, 12}}, jacobian);
  }

  @Test
  void notationHasTheBracketsThatItNeeds() {
    assertEquals("(x + y)*x - (x - y)", Notation.write(X.plus(Y).times(X).minus(X.minus(Y))));
    assertEquals("x/(x*y) + (-x)^y", Notation.write(X.over(X.times(Y)).plus(X.negate().power(Y))));
  }
}
