package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** The greatest value of an expression as a parameter varies. */
final class MaximumQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature(
        "maximum",
        "e for p in a..b",
        Signature.Syntax.OVER_RANGE_OR_LIST,
        Kind.NUMBER,
        Kind.NUMBER);
  }

  @Override
  public Help help() {
    return new Help(
        "maximum(e for p in a..b)",
        "The greatest value over the whole range, ends included; `argmax` gives its p.",
        "show maximum(a*exp(-a) for a in 0..5)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new Extrema(query, Sense.GREATEST).value(call, context);
  }
}
