package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** The mean of a formula over a region. */
final class MeanQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature("mean", "e", Signature.Syntax.OVER_PLACE, Kind.NUMBER, Kind.NUMERIC);
  }

  @Override
  public Help help() {
    return new Help(
        "mean(e), mean(e in Z), mean(u[2]), mean(list)",
        "∫e divided by the area, over the patch or family, a zone, or a member. In an equation it is a nonlocal term. Of a list, it is the mean of the elements.",
        Help.VOLE + "show mean(vole)");
  }

  @Override
  public boolean dependsOnEquationsPatch() {
    return true;
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new Aggregates(query).of(Aggregates.Statistic.MEAN, call, context);
  }
}
