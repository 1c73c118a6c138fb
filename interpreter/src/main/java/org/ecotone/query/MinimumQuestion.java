package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** The least value of an expression as a parameter varies. */
final class MinimumQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature(
        "minimum",
        "e for p in a..b",
        Signature.Syntax.OVER_RANGE_OR_LIST,
        Kind.NUMBER,
        Kind.NUMBER);
  }

  @Override
  public Help help() {
    return new Help(
        "minimum(e for p in a..b)",
        "The least value over the whole range, ends included; `argmin` gives its p.",
        "show minimum(a + 1/a for a in 0.1..5)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new Extrema(query, Sense.LEAST).value(call, context);
  }
}
