package org.ecotone.problem.symbolic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;
import org.ecotone.runtime.Supervision;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every operation, through the tape, the bytecode, the derivative and the range. */
class KernelTest {
  private static final Set<Op> BINARY = EnumSet.range(Op.ADD, Op.OR);

  private static final Span NOWHERE = new Span(Source.of("test", "", Path.of("")), 0, 0);

  private static Term term(Op op) {
    Term a = new Slot(0).term();
    Term b = new Slot(1).term();
    Term less = Term.apply(Op.LESS, a, b);
    return switch (op) {
      case IF -> Term.choose(less, a.times(b), b);
      case AND, OR -> Term.apply(op, less, Term.apply(Op.LESS, b, Term.of(0.5)));
      case NOT -> less.not();
      case INTERPOLATE ->
          Ramps.through(new double[] {0, 0.3, 1}, new double[] {1, 4, 2}, false, NOWHERE)
              .of(a.times(b));
      case LOOKUP -> new Elements(new double[] {5, 7}, NOWHERE).of(less.plus(Term.ONE));
      default -> BINARY.contains(op) ? Term.apply(op, a, b) : Term.apply(op, a.times(b));
    };
  }

  private static double value(Term term, double... in) {
    return term.evaluate(symbol -> in[((Slot) symbol).index()]);
  }

  @ParameterizedTest
  @EnumSource(Op.class)
  void allFormsAgree(Op op) {
    Term term = term(op);
    Tape tape = new Tape(List.of(term));
    for (double[] in : List.of(new double[] {0.3, 0.8}, new double[] {0.9, 0.4})) {
      double[] interpreted = new double[1];
      double[] compiled = new double[1];
      tape.evaluate(in, interpreted);
      tape.compile().evaluate(in, compiled);
      assertEquals(value(term, in), interpreted[0]);
      assertEquals(value(term, in), compiled[0]);
      assertEquals(
          (value(term, in[0] + 1e-6, in[1]) - value(term, in[0] - 1e-6, in[1])) / 2e-6,
          value(Calculus.derivative(term, new Slot(0)), in),
          1e-8);
      assertEquals(
          (value(term, in[0], in[1] + 1e-6) - value(term, in[0], in[1] - 1e-6)) / 2e-6,
          value(Calculus.derivative(term, new Slot(1)), in),
          1e-8);
      Range range = Range.of(term, symbol -> new Range(0.2, 0.95));
      assertTrue(range.low() <= compiled[0] && compiled[0] <= range.high(), range.toString());
    }
  }

  @ParameterizedTest
  @EnumSource(Op.class)
  void stripsGiveTheSameBitsAsKernels(Op op) {
    Form form =
        new Form(List.of(term(op).times(Term.of(0.7))), List.of(new Slot(0), new Slot(1)), 2);
    double[] samples = {0.3, 0.8, -1.7, 0, -0.0, 1, 1e300, 1e-310, Double.NaN};
    int count = samples.length * samples.length;
    Strips strips = form.strips();
    for (int i = 0; i < count; i++) {
      strips.inputs()[0][i] = samples[i / samples.length];
      strips.inputs()[1][i] = samples[i % samples.length];
    }
    assertSameBits(form, form.values(), strips, strips.values(count), count);
    assertSameBits(form, form.slopes(), strips, strips.slopes(count), count);
  }

  private static void assertSameBits(
      Form form, Kernel kernel, Strips strips, double[][] results, int count) {
    double[] in = form.input();
    double[] out = new double[results.length];
    for (int i = 0; i < count; i++) {
      in[0] = strips.inputs()[0][i];
      in[1] = strips.inputs()[1][i];
      kernel.evaluate(in, out);
      for (int k = 0; k < out.length; k++) {
        assertEquals(out[k], results[k][i], in[0] + ", " + in[1]);
      }
    }
  }

  @Test
  void formulasThatDifferOnlyInNumbersShareAKernel() {
    DoubleFunction<Form> logistic =
        capacity ->
            new Form(
                List.of(Axis.X.term().times(Term.ONE.minus(Axis.X.term().over(Term.of(capacity))))),
                List.of(Axis.X),
                1);
    List<Form> forms =
        Request.run(
            new Cache(),
            1,
            new Supervision(),
            () -> List.of(logistic.apply(3), logistic.apply(7.5)));
    assertSame(forms.get(0).values(), forms.get(1).values());
  }
}
