package org.ecotone.query;

import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Density;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.model.Model;
import org.ecotone.numerics.discrete.Measures;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;

/** What a measure or an integral is taken over: some sites, where a condition holds. */
record Extent(List<Site> sites, Term region) {
  /** The extent of a shape, a patch or a zone. */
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
      sites = sharedSites(query, region, List.of(), context, argument.span());
    }
    return new Extent(sites, region);
  }

  /** The sites that all densities of a formula share, among those {@code named} if any are. */
  static List<Site> sharedSites(
      QueryContext query, Term formula, List<Site> named, Context context, Span span) {
    List<Site> sites = named;
    for (Symbol symbol : formula.symbols()) {
      if (symbol instanceof Density density) {
        List<Site> own = query.evaluator().habitat().sites(density);
        if (sites.isEmpty() || isOneOf(own, sites)) {
          sites = own;
        } else if (!own.equals(sites) && !isOneOf(sites, own)) {
          throw Failure.invalid(
              span,
              "This mixes densities on different patches, or on patches of different shapes.",
              "Take a mean or a total of each, and combine those.");
        }
      }
    }
    return sites.isEmpty() ? impliedSites(query.evaluator(), context, span) : sites;
  }

  private static boolean isOneOf(List<Site> single, List<Site> family) {
    return single.size() == 1 && family.contains(single.get(0));
  }

  /**
   * Without a density to say, the site of the equation at hand is meant, or else the only patch.
   */
  private static List<Site> impliedSites(Evaluator evaluator, Context context, Span span) {
    Site home = context.home();
    if (home != null && !home.equals(Site.WHOLE)) {
      return List.of(home);
    }
    List<Declaration.Patch> patches = evaluator.model().all(Declaration.Patch.class);
    if (patches.size() > 1) {
      throw Failure.invalid(
          span,
          "There is no species in this to say which patch is meant.",
          "Name the patch, as in `mean(… in " + patches.get(0).name().id() + ")`.");
    }
    String patch = patches.isEmpty() ? Model.NO_PATCH : patches.get(0).name().id();
    return evaluator.habitat().sites(patch, Site.ALONE, context.scenario());
  }

  static Failure emptyZone() {
    return Failure.noAnswer(null, "The zone is empty, so there is nothing to take this over.", "");
  }

  /** The area, for a mean to be divided by. */
  static double nonEmpty(double area) {
    if (area == 0) {
      throw emptyZone();
    }
    return area;
  }

  /** The area or the perimeter, with its error. */
  Num measured(QueryContext query, ToDoubleBiFunction<Site, Term> measure) {
    double size = size(query, measure);
    boolean meshed = sites.stream().anyMatch(site -> !Measures.isExact(site, region));
    return new Num(size, meshed ? Measures.MESHED * size : 0, size);
  }

  double size(QueryContext query, ToDoubleBiFunction<Site, Term> measure) {
    double sum = 0;
    for (Site site : sites) {
      Term condition =
          region.substitute(
              symbol ->
                  symbol instanceof Density zone
                      ? query.compiler(zone.context().scenario()).density(zone.declaration(), site)
                      : null);
      if (!Cellwise.isOfPlace(condition)) {
        throw Failure.invalid(
            null, "This region is not fixed: it depends on time or on densities.", "");
      }
      sum += measure.applyAsDouble(site, site.inside().and(condition));
    }
    return sum;
  }
}
