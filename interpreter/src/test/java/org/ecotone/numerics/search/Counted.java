package org.ecotone.numerics.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.ecotone.problem.symbolic.Range;

/** A function in closed form that counts its evaluations. */
final class Counted {
  static final double ACCURACY = 1e-8;
  static final int BUDGET = 2000;

  /** As coarse as the grid of an expression that solves a model for each sample. */
  static final int GRID = 18;

  private final SampledFunction.Function function;
  private int evaluations;

  Counted(SampledFunction.Function function) {
    this.function = function;
  }

  static Counted exact(DoubleUnaryOperator f) {
    return new Counted(
        (x, accuracy) -> new Estimate(f.applyAsDouble(x), 0, Math.abs(f.applyAsDouble(x))));
  }

  /** Of scale 1, and wrong by up to the accuracy asked for, in a way that varies fast with x. */
  static Counted noisy(DoubleUnaryOperator f) {
    return new Counted(
        (x, accuracy) ->
            new Estimate(f.applyAsDouble(x) + accuracy * Math.sin(1e9 * x), accuracy, 1));
  }

  Estimate at(double x, double accuracy) {
    evaluations++;
    return function.at(x, accuracy);
  }

  SampledFunction sampled(double from, double to) {
    return sampled(from, to, GRID);
  }

  SampledFunction sampled(double from, double to, int grid) {
    SampledFunction sampled = new SampledFunction(this::at, new Range(from, to), ACCURACY);
    sampled.sampleGrid(grid, List.of());
    return sampled;
  }

  void assertAtMost(int cap) {
    assertTrue(evaluations <= cap, evaluations + " evaluations");
  }

  /** The stated error must cover the true one, and be no more than {@code allowed}. */
  static void assertCovers(double exact, Estimate found, double allowed) {
    assertEquals(exact, found.value(), found.error() + Math.ulp(exact), found.toString());
    assertTrue(found.error() <= allowed, found.toString());
  }
}
