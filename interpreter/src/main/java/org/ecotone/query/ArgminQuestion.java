package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** The value of a parameter at which an expression is least. */
final class ArgminQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature(
        "argmin", "e for p in a..b", Signature.Syntax.OVER_RANGE_OR_LIST, Kind.NUMBER, Kind.NUMBER);
  }

  @Override
  public Help help() {
    return new Help(
        "argmin(e for p in a..b)",
        "The p at which e is least over the whole range, ends included.",
        "show argmin(a + 1/a for a in 0.1..5)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new Extrema(query, Sense.LEAST).place(call, context);
  }
}
