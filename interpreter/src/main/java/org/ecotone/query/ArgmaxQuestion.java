package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** The value of a parameter at which an expression is greatest. */
final class ArgmaxQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature(
        "argmax", "e for p in a..b", Signature.Syntax.OVER_RANGE_OR_LIST, Kind.NUMBER, Kind.NUMBER);
  }

  @Override
  public Help help() {
    return new Help(
        "argmax(e for p in a..b)",
        "The p at which e is greatest over the whole range, ends included.",
        "show argmax(a*exp(-a) for a in 0..5)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new Extrema(query, Sense.GREATEST).place(call, context);
  }
}
