package org.ecotone.query;

import java.util.List;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.problem.Site;
import org.ecotone.syntax.Expr;

/** The share of a strain of foragers that is in the air. */
final class FlyingQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature("flying", "foragers", Signature.Syntax.PLAIN, Kind.NUMBER, Kind.FORAGERS);
  }

  @Override
  public Help help() {
    return new Help(
        "flying(f)",
        "The share of the foragers that is in the air. It holds at total 0 too.",
        Help.PLOTS + "show flying(bird)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    FiniteStrain strain = FiniteStrain.of(query, call, context);
    Formula flying =
        new Formula(query, List.of(Site.WHOLE), site -> strain.equations().flying(), context);
    return new SpatialIntegral(query, flying).total();
  }
}
