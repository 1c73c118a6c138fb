package org.ecotone.query;

import java.util.List;
import org.ecotone.language.compile.Compiler;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.numerics.attractor.Attractor;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;

/** The period of the cycle that the populations settle on. */
final class PeriodQuestion implements Question {
  /** The time between irregular peaks is only typical, so it is given to this many digits. */
  private static final int TYPICAL_DIGITS = 2;

  @Override
  public Signature signature() {
    return new Signature("period", "", Signature.Syntax.PLAIN, Kind.NUMBER);
  }

  @Override
  public Help help() {
    return new Help(
        "period()",
        "The length of the cycle that the populations settle on.",
        Help.LAKE + "show period()");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    Compiler compiler = query.compiler(context.scenario());
    RefinementSequence<Attractor> sequence =
        query.attractor(compiler.everything(), compiler.season());
    return Refinement.estimate(
        query,
        resolution -> {
          Attractor state = sequence.at(resolution.level());
          if (state.kind() != Attractor.Kind.CYCLE) {
            throw Refinement.lacking(
                state,
                Failure.noAnswer(
                    null,
                    state.isSteady()
                        ? "The populations settle to a steady state, so there is no period."
                        : "The populations fluctuate without repeating, so there is no period.",
                    state.isSteady()
                        ? ""
                        : "Their peaks come about "
                            + Digits.significant(state.period(), TYPICAL_DIGITS)
                            + " apart."));
          }
          return new Refinement.Sample(
              state.period(),
              state.period(),
              compiler.season().isPresent() ? 0 : state.noise() * state.period(),
              List.of(state));
        });
  }
}
