package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** The value of a parameter at which a species can just invade. */
final class CriticalQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature(
        "critical", "v, … for p in a..b", Signature.Syntax.OVER_RANGE, Kind.NUMBER, Kind.SPECIES);
  }

  @Override
  public Help help() {
    return new Help(
        "critical(v for p in a..b)",
        "The one value of p where invasion(v) = 0.",
        Help.VOLE + "show critical(vole for L in 1..10)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return Roots.of(
            query, call, context, inner -> new Invasions(query).rate(call.arguments(), inner))
        .only(species -> "invasion(" + species + ")");
  }
}
