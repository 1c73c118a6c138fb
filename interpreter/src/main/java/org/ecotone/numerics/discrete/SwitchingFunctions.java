package org.ecotone.numerics.discrete;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Form;
import org.ecotone.problem.symbolic.Term;

/**
 * The comparisons with an unknown in some formulas, compiled as the differences between their
 * sides.
 */
record SwitchingFunctions(Form gaps, Form sizes) {
  /** A step that takes at least this many to cross a ramp resolves it, and need not stop there. */
  private static final double STEPS_PER_RAMP = 5;

  static SwitchingFunctions of(List<Term> formulas, Function<List<Term>, Form> compile) {
    List<Term.Node> comparisons =
        formulas.stream()
            .flatMap(formula -> Breakpoints.steps(formula).stream())
            .filter(SwitchingFunctions::movesWithState)
            .distinct()
            .toList();
    return new SwitchingFunctions(
        compile.apply(comparisons.stream().map(step -> step.arg(1).minus(step.arg(0))).toList()),
        compile.apply(
            comparisons.stream()
                .map(step -> Calculus.magnitude(step.arg(1)).plus(Calculus.magnitude(step.arg(0))))
                .toList()));
  }

  /** An unknown's own sign is left out: it changes only by undershoots. */
  private static boolean movesWithState(Term.Node step) {
    return step.args().size() == 2
        && step.mentions(symbol -> Unknown.behind(symbol) != null)
        && !(step.args().contains(Term.ZERO)
            && step.args().stream()
                .anyMatch(side -> side instanceof Term.Var v && v.symbol() instanceof Unknown));
  }

  boolean any() {
    return gaps.outputs() > 0;
  }

  /**
   * The share of a step after which the first comparison changes, of those that go from one side to
   * the other at all of some points together and too fast to resolve its ramp; 1 if none does.
   */
  double firstChange(
      SiteAssembler assembler,
      Linearisation from,
      Linearisation to,
      List<Consumer<QuadratureEvaluator>> points) {
    if (!any() || points.isEmpty()) {
      return 1;
    }
    double least =
        Resolution.of(assembler.mesh).rampWidth(assembler.mesh.dimension()) / STEPS_PER_RAMP;
    double[][] before =
        at(points, new QuadratureEvaluator(assembler, gaps, from.state(), from.time()));
    double[][] after = at(points, new QuadratureEvaluator(assembler, gaps, to.state(), to.time()));
    double[] size =
        at(
            points.subList(0, 1),
            new QuadratureEvaluator(assembler, sizes, from.state(), from.time()))[0];
    double first = 1;
    for (int k = 0; k < size.length; k++) {
      boolean everywhere = true;
      for (int q = 0; q < before.length; q++) {
        everywhere &= before[q][k] > 0 != after[q][k] > 0;
      }
      double change = Math.abs(after[0][k] - before[0][k]);
      first =
          everywhere && change > least * size[k]
              ? Math.min(first, Math.abs(before[0][k]) / change)
              : first;
    }
    return first;
  }

  private static double[][] at(
      List<Consumer<QuadratureEvaluator>> points, QuadratureEvaluator evaluator) {
    return points.stream()
        .map(
            point -> {
              point.accept(evaluator);
              return evaluator.evaluate().clone();
            })
        .toArray(double[][]::new);
  }
}
