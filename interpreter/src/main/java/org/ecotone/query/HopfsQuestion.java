package org.ecotone.query;

import java.util.Set;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.numerics.continuation.BifurcationPoint;
import org.ecotone.syntax.Expr;

/** The Hopf points along a parameter. */
final class HopfsQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature(
        "hopfs", "v for p in a..b", Signature.Syntax.OVER_RANGE, Kind.LIST, Kind.SPECIES);
  }

  @Override
  public Help help() {
    return new Help(
        "hopfs(v for p in a..b)",
        "The values of p at which a pair of eigenvalues crosses the imaginary axis, on branches with v present.",
        Help.LAKE + "show hopfs(grazer for K in 1..4)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return new Bifurcations(query).points(Set.of(BifurcationPoint.Kind.HOPF), call, context);
  }
}
