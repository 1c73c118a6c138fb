package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** Whether the community is permanent. */
final class PermanentQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature("permanent", "", Signature.Syntax.PLAIN, Kind.TRUTH);
  }

  @Override
  public Help help() {
    return new Help(
        "permanent()",
        "Whether every species recovers from any positive start. It is an error if the criteria cannot decide.",
        Help.LAKE + "show permanent() with K = 2");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new Community(query, context.scenario()).permanence().answer();
  }
}
