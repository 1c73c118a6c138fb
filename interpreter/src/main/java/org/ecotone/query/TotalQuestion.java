package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** The integral of a formula over a region. */
final class TotalQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature("total", "e", Signature.Syntax.OVER_PLACE, Kind.NUMBER, Kind.NUMBER);
  }

  @Override
  public Help help() {
    return new Help(
        "total(e)",
        "∫e over the patch or family. Of foragers, the number on patches.",
        Help.VOLE + "show total(vole)");
  }

  @Override
  public boolean dependsOnEquationsPatch() {
    return true;
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new Aggregates(query).of(Aggregates.Statistic.TOTAL, call, context);
  }
}
