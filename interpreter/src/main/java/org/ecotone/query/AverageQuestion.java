package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** The mean of an expression over all later time. */
final class AverageQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature("average", "e", Signature.Syntax.PLAIN, Kind.NUMBER, Kind.NUMBER);
  }

  @Override
  public Help help() {
    return new Help(
        "average(e)", "The long-run time average of e.", Help.LAKE + "show average(alga)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new TimeAverage(query).of(call.arguments().get(0), context);
  }
}
