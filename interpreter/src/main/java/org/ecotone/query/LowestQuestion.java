package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** The smallest value of a formula over a region. */
final class LowestQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature("lowest", "e", Signature.Syntax.OVER_PLACE, Kind.NUMBER, Kind.NUMBER);
  }

  @Override
  public Help help() {
    return new Help(
        "lowest(e)",
        "The smallest value over the patch; `peak` gives the largest.",
        Help.VOLE + "show lowest(vole)");
  }

  @Override
  public boolean dependsOnEquationsPatch() {
    return true;
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new Aggregates(query).of(Aggregates.Statistic.LOWEST, call, context);
  }
}
