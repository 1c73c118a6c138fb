package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.numerics.discrete.Measures;
import org.ecotone.syntax.Expr;

/** The measure of a patch, a zone or a shape. */
final class AreaQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature("area", "patch", Signature.Syntax.PLAIN, Kind.NUMBER, Kind.SHAPE);
  }

  @Override
  public Help help() {
    return new Help(
        "area(P)",
        "The length, area or volume of a patch, zone or shape.",
        "patch pond = disk(1); show area(pond)");
  }

  @Override
  public boolean dependsOnEquationsPatch() {
    return true;
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return Extent.of(query, call.arguments().get(0), context).measured(query, Measures::area);
  }
}
