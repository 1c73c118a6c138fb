package org.ecotone.query;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Density;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Habitat;
import org.ecotone.language.eval.Integral;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.model.Model;
import org.ecotone.numerics.discrete.Measures;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Sampler;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Extremum;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Parallel;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;

/** Means, totals and extremes of formulas over patches and zones. */
final class Aggregates {
  /** What is taken of a formula over a region. */
  enum Statistic {
    MEAN,
    TOTAL,
    PEAK,
    LOWEST
  }

  private final QueryContext query;
  private final Evaluator evaluator;
  private final Habitat habitat;

  Aggregates(QueryContext query) {
    this.query = query;
    this.evaluator = query.evaluator();
    this.habitat = evaluator.habitat();
  }

  Value of(Statistic statistic, Expr.Call call, Context outer) {
    Context context = evaluator.modified(call.modifiers(), outer.everywhere());
    boolean live = context.home() != null && !context.axes().containsKey(Axis.T);
    Context inner = live ? context : context.asking().everywhere().withAxes(context.axes());
    Expr argument = call.arguments().get(0);
    Expr body = argument instanceof Expr.Inside inside ? inside.body() : argument;
    Value value = evaluator.operands().captured(evaluator.evaluate(body, inner), inner);
    Value place =
        argument instanceof Expr.Inside inside
            ? evaluator.evaluate(inside.zone(), inner)
            : Value.Truth.of(true);
    boolean onPatch =
        place instanceof Value.Handle handle && handle.declaration() instanceof Declaration.Patch;
    if (value instanceof Num && statistic != Statistic.TOTAL) {
      return value;
    }
    Term formula =
        withPointsRead(evaluator.operands().term(value, inner, body.span()), inner, body.span());
    Term region =
        onPatch ? Term.ONE : evaluator.operands().condition(place, inner, argument.span());
    if (formula.isZero()) {
      return Num.exact(0);
    }
    List<Site> sites =
        domain(
            formula.plus(region),
            onPatch ? habitat.sites((Value.Handle) place, inner) : List.of(),
            inner,
            call.span());
    if (live) {
      return nonlocal(statistic, formula, region, sites, inner, call);
    }
    Formula lowered = new Formula(query, formula, region, sites, inner);
    return statistic == Statistic.PEAK || statistic == Statistic.LOWEST
        ? extreme(lowered, statistic == Statistic.PEAK ? 1 : -1)
        : integral(lowered, statistic == Statistic.MEAN);
  }

  /** A density at a given point is a number, even inside an integral. */
  private Term withPointsRead(Term formula, Context context, Span span) {
    return formula.substitute(
        symbol -> {
          if (!(symbol instanceof Density density)
              || Axis.SPACE.stream().noneMatch(density.context().axes()::containsKey)) {
            return null;
          } else if (!habitat.isPinned(density)) {
            throw Failure.invalid(
                span,
                "A mean or a total runs over a whole patch or zone, not along a line.",
                "Use a narrow zone, or a `sum` of point values.");
          }
          return Term.of(evaluator.operands().atPoint(density, context, span));
        });
  }

  /** The sites that all densities of a formula share. */
  List<Site> domain(Term formula, List<Site> named, Context context, Span span) {
    List<Site> sites = named;
    for (Symbol symbol : formula.symbols()) {
      if (symbol instanceof Density density) {
        List<Site> own = habitat.sites(density);
        boolean narrows = own.size() == 1 && sites.contains(own.get(0));
        if (!sites.isEmpty()
            && !own.equals(sites)
            && !narrows
            && !(sites.size() == 1 && own.contains(sites.get(0)))) {
          throw Failure.invalid(
              span,
              "This mixes densities on different patches, or on patches of different shapes.",
              "Take a mean or a total of each, and combine those.");
        }
        sites = sites.isEmpty() || narrows ? own : sites;
      }
    }
    List<Declaration.Patch> patches = evaluator.model().all(Declaration.Patch.class);
    Site home = context.home();
    if (!sites.isEmpty() || (home != null && !home.equals(Site.WHOLE))) {
      return sites.isEmpty() ? List.of(requireNonNull(home)) : sites;
    } else if (patches.size() > 1) {
      throw Failure.invalid(
          span,
          "There is no species in this to say which patch is meant.",
          "Name the patch, as in `mean(… in " + patches.get(0).name().id() + ")`.");
    }
    return habitat.sites(
        patches.isEmpty() ? Model.NO_PATCH : patches.get(0).name().id(),
        Site.ALONE,
        context.scenario());
  }

  /** Inside an equation, an integral is one more unknown. */
  private Value nonlocal(
      Statistic statistic,
      Term formula,
      Term region,
      List<Site> sites,
      Context context,
      Expr.Call call) {
    Span span = call.span();
    if (statistic == Statistic.PEAK || statistic == Statistic.LOWEST) {
      if (formula.mentions(
          symbol ->
              symbol instanceof Density density
                  && !(density.declaration() instanceof Declaration.Zone))) {
        throw Failure.invalid(
            span,
            "An equation can hold `mean` and `total` of a density, but not `"
                + call.callee().id()
                + "`.",
            "");
      }
      return extreme(
          new Formula(query, formula, region, sites, context),
          statistic == Statistic.PEAK ? 1 : -1);
    }
    Site first = sites.get(0);
    boolean here = sites.size() == 1 && first.equals(context.home()) && first.dimension() == 0;
    Term total =
        here
            ? Term.choose(region, formula, Term.ZERO).times(Term.of(Measures.area(first, Term.ONE)))
            : new Integral(
                    Term.choose(region, formula, Term.ZERO),
                    first.patch(),
                    sites.size() > 1 ? Site.ALONE : first.member(),
                    span)
                .term();
    return new Value.Field(
        statistic == Statistic.TOTAL
            ? total
            : total.over(Term.of(nonEmpty(size(sites, region, Measures::area)))),
        false);
  }

  private static double nonEmpty(double area) {
    if (area == 0) {
      throw Failure.noAnswer(null, "The zone is empty, so there is nothing to take this over.", "");
    }
    return area;
  }

  double size(List<Site> sites, Term region, BiFunction<Site, Term, Double> measure) {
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
      sum += measure.apply(site, site.inside().and(condition));
    }
    return sum;
  }

  Num integral(Formula formula, boolean mean) {
    return integral(formula, mean, resolution -> {});
  }

  /** Tells {@code reached} each resolution that it uses. */
  Num integral(Formula formula, boolean mean, Consumer<Resolution> reached) {
    return Refinement.estimate(
        query,
        resolution -> {
          Observation.View view = formula.view(resolution);
          reached.accept(resolution);
          double[] sums = new double[4];
          Parallel.map(
                  formula.sites().size(), i -> integrate(formula, i, view.solution(), resolution))
              .forEach(part -> Vectors.add(sums, 1, part));
          // A kink is no error of the rule, which is exact for the densities as they stand.
          if (view.paths().stream().anyMatch(Observation.Path::kinked) && formula.isLinear()) {
            sums[2] = 0;
          }
          double area = mean ? nonEmpty(sums[3]) : 1;
          return new Refinement.Sample(
              sums[0] / area,
              sums[1] / area,
              (sums[2] + (view.noise() + 2e-15) * sums[1]) / area,
              view.states(),
              view.paths());
        });
  }

  /** The integral over one site, its scale, the error of the rule, and the area. */
  private static double[] integrate(
      Formula formula, int site, Solution solution, Resolution resolution) {
    ElementFunction profile = formula.profile(site, solution, resolution);
    ElementFunction.Sums sums = profile.sums();
    Term term = solution.insert(formula.term(site));
    double scale = sums.magnitude();
    if (!(term instanceof Term.Var || term instanceof Term.Const)) {
      double uncancelled =
          Sampler.sample(
                  Calculus.magnitude(term),
                  formula.support(site),
                  formula.sites().get(site),
                  profile.mesh(),
                  solution,
                  formula.time())
              .sums()
              .magnitude();
      scale = Double.isFinite(uncancelled) ? uncancelled : scale;
    }
    return new double[] {sums.integral(), scale, sums.error(), sums.area()};
  }

  private Num extreme(Formula formula, double sign) {
    return Refinement.estimate(
        query,
        resolution -> {
          Observation.View view = formula.view(resolution);
          double best = Double.NEGATIVE_INFINITY;
          double scale = 0;
          double floor = 0;
          for (int i = 0; i < formula.sites().size(); i++) {
            ElementFunction profile = formula.profile(i, view.solution(), resolution);
            Extremum extremum = Extremum.of(profile, sign);
            scale = Math.max(scale, profile.peak());
            // Between nodes a polynomial may dip below the zero that a density cannot.
            boolean vanishes =
                sign < 0
                    && Range.of(
                                formula.term(i),
                                symbol ->
                                    symbol instanceof Unknown ? Range.NON_NEGATIVE : Range.ALL)
                            .low()
                        == 0
                    && Sampler.firstFailing(profile, value -> value > 1e-300).isPresent()
                    && extremum.value() <= 0;
            extremum = vanishes ? new Extremum(0, extremum.cell()) : extremum;
            if (sign * extremum.value() > best) {
              best = sign * extremum.value();
              floor =
                  extremum.value() == 0
                      ? 0
                      : profile.truncation(extremum.cell())
                          + (view.noise() + 2e-15) * profile.peak();
            }
          }
          nonEmpty(Double.isFinite(best) ? 1 : 0);
          return new Refinement.Sample(
              sign * best + 0.0, scale, floor, view.states(), view.paths());
        });
  }
}
