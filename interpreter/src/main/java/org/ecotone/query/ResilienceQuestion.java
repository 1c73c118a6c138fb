package org.ecotone.query;

import java.util.List;
import org.ecotone.language.compile.Compiler;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.numerics.attractor.Attractor;
import org.ecotone.numerics.attractor.StabilityMargin;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.problem.Problem;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Expr;

/** The rate of return to the settled state. */
final class ResilienceQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature("resilience", "", Signature.Syntax.PLAIN, Kind.NUMBER);
  }

  @Override
  public Help help() {
    return new Help(
        "resilience()",
        "−max Re λ over the eigenvalues at the settled state: how fast it recovers from a small disturbance.",
        Help.VOLE + "show resilience()");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    Compiler compiler = query.compiler(context.scenario());
    Problem problem = compiler.everything();
    RefinementSequence<Attractor> sequence = query.attractor(problem, compiler.season());
    return Refinement.estimate(
        query,
        resolution -> {
          Attractor state = sequence.at(resolution.level());
          if (!state.isSteady() || problem.dependsOnTime()) {
            throw Refinement.lacking(
                state,
                Failure.noAnswer(
                    null,
                    "The populations have no steady state to return to, so `resilience` has no meaning.",
                    "Ask for `period()` or an `average`."));
          }
          StabilityMargin found = StabilityMargin.of(problem, state, resolution);
          if (!Double.isFinite(found.decay())) {
            throw Failure.noAnswer(null, "There is no population to disturb.", "");
          }
          return new Refinement.Sample(
              found.decay(),
              Math.max(found.rate(), Math.abs(found.decay())),
              found.error() + state.noise() * found.rate(),
              List.of(state));
        });
  }
}
