package org.ecotone.query;

import java.util.List;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.problem.Site;
import org.ecotone.syntax.Expr;

/** The prey that a forager eats in a unit of time. */
final class IntakeQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature("intake", "foragers", Signature.Syntax.PLAIN, Kind.NUMBER, Kind.FORAGERS);
  }

  @Override
  public Help help() {
    return new Help(
        "intake(f)",
        "Prey eaten per time per forager, those in the air included. It holds at total 0 too.",
        Help.PLOTS + "show intake(bird)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    FiniteStrain strain = FiniteStrain.of(query, call, context);
    List<Site> sites = query.evaluator().habitat().sites(strain.handle(), context);
    Formula intake = new Formula(query, sites, strain.equations()::intake, context);
    return new SpatialIntegral(query, intake).total();
  }
}
