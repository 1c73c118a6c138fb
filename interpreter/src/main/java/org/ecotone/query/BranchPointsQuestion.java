package org.ecotone.query;

import java.util.Set;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.numerics.continuation.BifurcationPoint;
import org.ecotone.syntax.Expr;

/** The points along a parameter at which branches cross. */
final class BranchPointsQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature(
        "branch_points", "v for p in a..b", Signature.Syntax.OVER_RANGE, Kind.LIST, Kind.SPECIES);
  }

  @Override
  public Help help() {
    return new Help(
        "branch_points(v for p in a..b)",
        "The values of p at which another branch crosses one with v present: invasion thresholds and Turing points.",
        Help.LAKE + "show branch_points(alga for K in 0.1..2)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new Bifurcations(query)
        .points(
            Set.of(BifurcationPoint.Kind.THRESHOLD, BifurcationPoint.Kind.CROSSING), call, context);
  }
}
