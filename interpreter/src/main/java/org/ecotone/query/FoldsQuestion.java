package org.ecotone.query;

import java.util.Set;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.numerics.continuation.BifurcationPoint;
import org.ecotone.syntax.Expr;

/** The saddle-node points along a parameter. */
final class FoldsQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature(
        "folds", "v for p in a..b", Signature.Syntax.OVER_RANGE, Kind.LIST, Kind.SPECIES);
  }

  @Override
  public Help help() {
    return new Help(
        "folds(v for p in a..b)",
        "The values of p at which a branch of steady states with v present turns back.",
        Help.ALLEE + "show folds(fish for h in 0..0.3)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new Bifurcations(query).points(Set.of(BifurcationPoint.Kind.FOLD), call, context);
  }
}
