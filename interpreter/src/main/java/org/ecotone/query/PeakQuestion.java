package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** The largest value of a formula over a region. */
final class PeakQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature("peak", "e", Signature.Syntax.OVER_PLACE, Kind.NUMBER, Kind.NUMBER);
  }

  @Override
  public Help help() {
    return new Help(
        "peak(e)",
        "The largest value over the patch; `lowest` gives the smallest.",
        Help.VOLE + "show peak(vole)");
  }

  @Override
  public boolean dependsOnEquationsPatch() {
    return true;
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new Aggregates(query).of(Aggregates.Statistic.PEAK, call, context);
  }
}
