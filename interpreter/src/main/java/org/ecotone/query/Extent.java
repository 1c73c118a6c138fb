package org.ecotone.query;

import java.util.List;
import java.util.function.BiFunction;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.discrete.Measures;
import org.ecotone.problem.Site;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;

/** What {@code area} or {@code perimeter} is taken of: some sites, where a condition holds. */
record Extent(List<Site> sites, Term region) {
  static Extent of(QueryContext query, Expr argument, Context context) {
    Evaluator evaluator = query.evaluator();
    Value place = evaluator.evaluate(argument, context.everywhere());
    List<Site> sites;
    Term region = Term.ONE;
    if (place instanceof Value.Region shape) {
      if (shape.shape().bounds().isEmpty()) {
        throw Failure.noAnswer(argument.span(), "This shape is infinite.", "");
      }
      sites =
          shape.shape().bounds().orElseThrow().isEmpty()
              ? List.of()
              : List.of(new Site(argument.span().excerpt(), Site.ALONE, shape.shape()));
    } else if (place instanceof Value.Handle handle
        && handle.declaration() instanceof Declaration.Patch) {
      sites = evaluator.habitat().sites(handle, context);
    } else {
      region = evaluator.operands().condition(place, context.everywhere(), argument.span());
      sites = new Aggregates(query).domain(region, List.of(), context, argument.span());
    }
    return new Extent(sites, region);
  }

  Num size(QueryContext query, BiFunction<Site, Term, Double> measure) {
    double size = new Aggregates(query).size(sites, region, measure);
    boolean meshed = sites.stream().anyMatch(site -> !Measures.isExact(site, region));
    return new Num(size, meshed ? Measures.MESHED * size : 0, size);
  }
}
