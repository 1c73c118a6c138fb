package org.ecotone.query;

import java.util.Comparator;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.search.GlobalMinimum;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;

/** The least or the greatest value of an expression over the range or the list of a call. */
final class Extrema {
  /** An item of a list, and the objective there. */
  private record Item(double place, Num objective) {}

  private final QueryContext query;
  private final Searches searches;

  /** The expression times this is the objective, which is minimised. */
  private final double sign;

  Extrema(QueryContext query, Sense sense) {
    this.query = query;
    searches = new Searches(query);
    sign = sense.toMinimum();
  }

  Num value(Expr.Call call, Context context) {
    if (!call.loops().get(0).isOpenRange()) {
      return overList(call, context).objective().times(sign);
    }
    GlobalMinimum minimum = overRange(call, context);
    query.remarks().clearObstacle();
    return Estimates.toNum(minimum.value()).times(sign);
  }

  /** Of places that tie, the first; over a range, with a warning. */
  Num place(Expr.Call call, Context context) {
    if (!call.loops().get(0).isOpenRange()) {
      return Num.exact(overList(call, context).place());
    }
    GlobalMinimum minimum = overRange(call, context);
    Remarks remarks = query.remarks();
    minimum
        .tie()
        .ifPresent(
            other ->
                remarks.warn(
                    call.span(),
                    "The extreme value is also taken at " + Digits.brief(other) + "."));
    remarks.noteObstacle(
        "The function is too flat there for its extreme to be placed more exactly.");
    return Estimates.toNum(minimum.place());
  }

  private Sampling objective(Expr.Call call, Context context) {
    return searches.sampling(
        call, context, searches.argument(call).andThen(value -> value.times(sign)));
  }

  private GlobalMinimum overRange(Expr.Call call, Context context) {
    Searches.Prepared search =
        searches.prepare(objective(call, context), call.loops().get(0), context);
    return GlobalMinimum.of(search.function(), search.budget());
  }

  private Item overList(Expr.Call call, Context context) {
    Loop loop = call.loops().get(0);
    Sampling objective = objective(call, context);
    return searches.listed(loop, context).stream()
        .map(x -> new Item(x, objective.at(x, query.accuracy())))
        .min(Comparator.comparingDouble(item -> item.objective().value()))
        .orElseThrow(() -> Failure.noAnswer(loop.span(), "The list is empty.", ""));
  }
}
