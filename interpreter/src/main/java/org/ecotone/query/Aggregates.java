package org.ecotone.query;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.ecotone.compile.Compiler;
import org.ecotone.compile.ForagerCompiler;
import org.ecotone.discrete.Measures;
import org.ecotone.discrete.Places;
import org.ecotone.discrete.Resolution;
import org.ecotone.discrete.Sampler;
import org.ecotone.discrete.Solution;
import org.ecotone.eval.Context;
import org.ecotone.eval.Density;
import org.ecotone.eval.Evaluator;
import org.ecotone.eval.Habitat;
import org.ecotone.eval.Integral;
import org.ecotone.eval.Operands;
import org.ecotone.eval.Value;
import org.ecotone.eval.Value.Num;
import org.ecotone.geometry.Cellwise;
import org.ecotone.linear.Vectors;
import org.ecotone.mesh.Profile;
import org.ecotone.mesh.Summit;
import org.ecotone.model.Builtin;
import org.ecotone.model.Kind;
import org.ecotone.model.Model;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.run.Failure;
import org.ecotone.symbolic.Axis;
import org.ecotone.symbolic.Calculus;
import org.ecotone.symbolic.Range;
import org.ecotone.symbolic.Symbol;
import org.ecotone.symbolic.Term;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;

/** Means, totals, extremes and point values of densities, and the sizes of patches. */
final class Aggregates {
  private final Answers answers;
  private final Evaluator evaluator;
  private final Habitat habitat;

  Aggregates(Answers answers) {
    this.answers = answers;
    this.evaluator = answers.evaluator();
    this.habitat = evaluator.habitat();
  }

  Value ask(Builtin question, Expr.Call call, Context outer) {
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
    if (value instanceof Num && question != Builtin.TOTAL) {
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
      return nonlocal(question, formula, region, sites, inner, call.span());
    }
    Formula lowered = new Formula(answers, formula, region, sites, inner);
    return question == Builtin.PEAK || question == Builtin.LOWEST
        ? extreme(lowered, question == Builtin.PEAK ? 1 : -1)
        : integral(lowered, question == Builtin.MEAN);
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
      Builtin question, Term formula, Term region, List<Site> sites, Context context, Span span) {
    if (question == Builtin.PEAK || question == Builtin.LOWEST) {
      if (formula.mentions(
          symbol ->
              symbol instanceof Density density
                  && !(density.declaration() instanceof Declaration.Zone))) {
        throw Failure.invalid(
            span,
            "An equation can hold `mean` and `total` of a density, but not `" + question + "`.",
            "");
      }
      return extreme(
          new Formula(answers, formula, region, sites, context), question == Builtin.PEAK ? 1 : -1);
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
        question == Builtin.TOTAL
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

  private double size(List<Site> sites, Term region, BiFunction<Site, Term, Double> measure) {
    double sum = 0;
    for (Site site : sites) {
      Term condition =
          region.substitute(
              symbol ->
                  symbol instanceof Density zone
                      ? answers
                          .compiler(zone.context().scenario())
                          .density(zone.declaration(), site)
                      : null);
      if (!Cellwise.isOfPlace(condition)) {
        throw Failure.invalid(
            null, "This region is not fixed: it depends on time or on densities.", "");
      }
      sum += measure.apply(site, site.inside().and(condition));
    }
    return sum;
  }

  Value measure(Builtin question, Expr argument, Context context) {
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
      sites = habitat.sites(handle, context);
    } else {
      region = evaluator.operands().condition(place, context.everywhere(), argument.span());
      sites = domain(region, List.of(), context, argument.span());
    }
    if (question == Builtin.PERIMETER && sites.stream().anyMatch(site -> site.dimension() == 0)) {
      throw Failure.noAnswer(argument.span(), "A well-mixed patch has no edge.", "");
    }
    double size =
        size(sites, region, question == Builtin.AREA ? Measures::area : Measures::perimeter);
    Term part = region;
    boolean meshed = sites.stream().anyMatch(site -> !Measures.isExact(site, part));
    return new Num(size, meshed ? Measures.MESHED * size : 0, size);
  }

  private Num integral(Formula formula, boolean mean) {
    return integral(formula, mean, resolution -> {});
  }

  /** Tells {@code reached} each resolution that it uses. */
  Num integral(Formula formula, boolean mean, Consumer<Resolution> reached) {
    return Refinement.estimate(
        answers,
        resolution -> {
          Observation.View view = formula.view(resolution);
          reached.accept(resolution);
          double[] sums = new double[4];
          answers
              .control()
              .map(formula.sites().size(), i -> integrate(formula, i, view.solution(), resolution))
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
    Profile profile = formula.profile(site, solution, resolution);
    Profile.Sums sums = profile.sums();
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
        answers,
        resolution -> {
          Observation.View view = formula.view(resolution);
          double best = Double.NEGATIVE_INFINITY;
          double scale = 0;
          double floor = 0;
          for (int i = 0; i < formula.sites().size(); i++) {
            Profile profile = formula.profile(i, view.solution(), resolution);
            Summit summit = Summit.of(profile, sign);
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
                    && summit.value() <= 0;
            summit = vanishes ? new Summit(0, summit.cell()) : summit;
            if (sign * summit.value() > best) {
              best = sign * summit.value();
              floor =
                  summit.value() == 0
                      ? 0
                      : profile.truncation(summit.cell()) + (view.noise() + 2e-15) * profile.peak();
            }
          }
          nonEmpty(Double.isFinite(best) ? 1 : 0);
          return new Refinement.Sample(
              sign * best + 0.0, scale, floor, view.states(), view.paths());
        });
  }

  Num point(Density density) {
    Site site = habitat.sites(density).get(0);
    double[] point = Operands.pointOf(density.context());
    Formula formula =
        new Formula(answers, density.term(), Term.ONE, List.of(site), density.context());
    Optional<double[]> inside = Places.nudgedInto(site, Term.ONE, point);
    if (density.declaration() instanceof Declaration.Zone) {
      return Num.exact(inside.isEmpty() ? 0 : Cellwise.valueAt(formula.term(0), point));
    } else if (inside.isEmpty() && !(density.declaration() instanceof Declaration.Foragers)) {
      answers
          .remarks()
          .warn(
              density.declaration().name().span(),
              "A point that was asked about lies outside `"
                  + site
                  + "`, where `"
                  + density.name()
                  + "` is zero.");
      return Num.exact(0);
    }
    Optional<double[]> near =
        density.declaration() instanceof Declaration.Foragers
            ? Optional.of(point)
            : Places.nudgedInto(
                site,
                habitat.extent(density.declaration(), site, density.context().scenario()),
                point);
    if (near.isEmpty()) {
      return Num.exact(0);
    }
    return Refinement.estimate(
        answers,
        resolution -> {
          Observation.View view = formula.view(resolution);
          answers.observed().add(view.solution(), resolution, point);
          Term term = view.solution().insert(formula.term(0));
          Function<ToDoubleFunction<Profile>, Double> read =
              reading ->
                  term.evaluate(
                      symbol ->
                          symbol instanceof Unknown unknown
                              ? reading.applyAsDouble(
                                  requireNonNull(view.solution().fields().get(unknown)))
                              : Cellwise.valueAt(
                                  symbol, symbol instanceof Axis ? point : near.get()));
          double value = read.apply(profile -> profile.at(point, near.get()));
          double scale = Math.abs(read.apply(Profile::peak));
          double floor =
              term instanceof Term.Const || value == 0
                  ? 0
                  : Math.abs(
                      read.apply(
                          profile -> profile.truncation(profile.mesh().cellAt(near.get(), -1))));
          return new Refinement.Sample(
              value,
              scale,
              floor + (view.noise() + 2e-15) * Math.abs(value),
              view.states(),
              view.paths());
        });
  }

  Value foraging(Builtin question, Expr argument, Context context) {
    Value.Handle handle =
        Operands.as(
            Value.Handle.class,
            Kind.FORAGERS,
            evaluator.evaluate(argument, context),
            argument.span());
    Compiler compiler = answers.compiler(context.scenario());
    ForagerCompiler strain = compiler.foragers((Declaration.Foragers) handle.declaration());
    if (!strain.isFinite()) {
      throw Failure.invalid(
          null,
          "`"
              + question
              + "` is a share of all foragers, but `"
              + handle.name()
              + "` has an unlimited supply.",
          "Declare it with `total` instead of `airborne`.");
    } else if (context.scenario().removed().contains(handle.name())) {
      throw Failure.noAnswer(
          null,
          "`" + handle.name() + "` has been removed.",
          "For a rare strain, set its `total` to 0 instead.");
    }
    return question == Builtin.FLYING
        ? integral(
            new Formula(answers, List.of(Site.WHOLE), site -> strain.flying(), context), false)
        : integral(
            new Formula(answers, habitat.sites(handle, context), strain::intake, context), false);
  }
}
