package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** The growth rate of a species when rare. */
final class InvasionQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature("invasion", "v, …", Signature.Syntax.PLAIN, Kind.NUMBER, Kind.SPECIES);
  }

  @Override
  public Help help() {
    return new Help(
        "invasion(v), invasion(young, adult)",
        "The growth rate of v when rare, once the others have settled without it: the principal eigenvalue,\n"
            + "or the Floquet exponent on a cycle or under seasons. Positive means that it invades.",
        Help.VOLE + "show invasion(vole)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new Invasions(query).rate(call.arguments(), context);
  }
}
