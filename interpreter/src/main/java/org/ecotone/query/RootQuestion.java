package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** The one change of sign of an expression. */
final class RootQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature(
        "root", "e for p in a..b", Signature.Syntax.OVER_RANGE, Kind.NUMBER, Kind.NUMBER);
  }

  @Override
  public Help help() {
    return new Help(
        "root(e for p in a..b)",
        "The one value of p where e changes sign; `roots` gives several.",
        "show root(cos(a) for a in 0..3)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return Roots.of(query, call, context).only(text -> text);
  }
}
