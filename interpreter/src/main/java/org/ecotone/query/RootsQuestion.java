package org.ecotone.query;

import java.util.List;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** Every change of sign of an expression. */
final class RootsQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature(
        "roots", "e for p in a..b", Signature.Syntax.OVER_RANGE, Kind.LIST, Kind.NUMBER);
  }

  @Override
  public Help help() {
    return new Help(
        "roots(e for p in a..b)",
        "All values of p where e changes sign, ascending.",
        "show roots(cos(a) for a in 0..10)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new Value.Items(List.copyOf(Roots.of(query, call, context).all()));
  }
}
