package org.ecotone.language.compile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Density;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Integral;
import org.ecotone.language.eval.Scenario;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.ImplicitNames;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Guard;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Role;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Declaration.Population;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;

/** The equations of one scenario. A population is compiled only when a question needs it. */
public final class Compiler {
  /** The memory that a family needs is estimated only above this many members. */
  private static final int LARGE_FAMILY = 100;

  /** A low estimate of the memory that one well-mixed population takes to solve. */
  private static final double LEAST_BYTES = 2e3;

  /** Each dimension multiplies that by at least this. */
  private static final double GROWTH_PER_DIMENSION = 4;

  /**
   * A family whose estimate is above this share of the heap would leave too little for the rest.
   */
  private static final double HEAP_SHARE = 0.6;

  private static final double GIGABYTE = 1e9;

  private final Evaluator evaluator;
  private final Scenario scenario;
  private final ToDoubleFunction<Site> areas;
  private final Map<Unknown, Equation> equations = new HashMap<>();
  private final Map<Unknown, SpeciesCompiler> species = new HashMap<>();
  private final Map<String, ForagerCompiler> foragers = new HashMap<>();
  private final Map<Integral, Unknown> integrals = new HashMap<>();
  private final Map<Unknown, Problem> closures = new HashMap<>();

  /** {@code areas} measures a site, which may take a mesh. */
  public Compiler(Evaluator evaluator, Scenario scenario, ToDoubleFunction<Site> areas) {
    this.areas = areas;
    this.evaluator = evaluator;
    this.scenario = scenario;
  }

  double area(Site site) {
    return areas.applyAsDouble(site);
  }

  Evaluator evaluator() {
    return evaluator;
  }

  Scenario scenario() {
    return scenario;
  }

  public List<Site> sites(Declaration.Named declaration) {
    return evaluator
        .habitat()
        .sites(evaluator.habitat().patchOf(declaration), Site.ALONE, scenario);
  }

  /** The populations that the scenario has not removed. */
  public <T extends Population> List<T> present(Class<T> type) {
    return evaluator.model().all(type).stream()
        .filter(population -> !scenario.removed().contains(population.name().id()))
        .toList();
  }

  /** The period of the seasons, if the model declares one. */
  public OptionalDouble season() {
    for (Declaration.Season season : evaluator.model().all(Declaration.Season.class)) {
      double period = evaluator.plain(season.period(), Context.of(scenario));
      new Guard(Term.of(period), true, "The season's length", season.period().span())
          .checkConstant();
      return OptionalDouble.of(period);
    }
    return OptionalDouble.empty();
  }

  private SpeciesCompiler species(Declaration.Species declaration, Site site) {
    Unknown key = Unknown.primary(declaration.name().id(), site.member());
    SpeciesCompiler known = species.get(key);
    if (known == null) {
      known = new SpeciesCompiler(this, declaration, site);
      species.put(key, known);
    }
    return known;
  }

  public ForagerCompiler foragers(Declaration.Foragers declaration) {
    return foragers.computeIfAbsent(
        declaration.name().id(), name -> new ForagerCompiler(this, declaration));
  }

  /** A population's density, or a zone's condition, in terms of the unknowns of a site. */
  public Term density(Declaration.Named declaration, Site site) {
    if (declaration instanceof Declaration.Zone) {
      return evaluator.habitat().extent(declaration, site, scenario);
    } else if (scenario.removed().contains(declaration.name().id())) {
      return Term.ZERO;
    }
    return declaration instanceof Declaration.Foragers strain
        ? foragers(strain).density(site)
        : species((Declaration.Species) declaration, site).density();
  }

  /** A formula of the model in terms of unknowns, for an equation of this site. */
  Term lower(Term formula, Site site, Span span) {
    return formula.substitute(
        symbol -> {
          if (symbol instanceof Integral integral) {
            return scalar(integral);
          } else if (symbol instanceof Axis axis
              && axis != Axis.T
              && axis.index() >= site.dimension()) {
            throw Failure.invalid(
                span, "`" + site.patch() + "` has no coordinate " + axis + ".", "");
          }
          if (symbol instanceof PiecewiseConstant map) {
            return map.on(site.shape()).term();
          }
          return symbol instanceof Density density ? local(density, site, span) : null;
        });
  }

  private Term local(Density density, Site site, Span span) {
    String patch = evaluator.habitat().patchOf(density.declaration());
    if (!density.context().scenario().equals(scenario)
        && evaluator.habitat().isPinned(density)
        && density.declaration() instanceof Declaration.Population) {
      return Term.of(evaluator.operands().atPoint(density, density.context(), span));
    } else if (!density.context().axes().isEmpty()
        || !density.context().scenario().removed().equals(scenario.removed())) {
      throw Failure.invalid(
          span,
          "An equation cannot use `"
              + density.name()
              + "` at another place or time, or in another model.",
          "It can use `mean` and `total`, also over a small zone.");
    } else if (patch.equals(site.patch())
        && (density.member() == site.member() || density.member() == Site.ALONE)) {
      return density(density.declaration(), site);
    }
    List<Site> others = evaluator.habitat().sites(density);
    if (patch.equals(site.patch()) && others.get(0).shape() instanceof Shape.Mixed mixed) {
      return scalar(new Integral(density.term(), patch, density.member(), span))
          .over(Term.of(mixed.area()));
    }
    throw Failure.invalid(
        span,
        "`"
            + density.name()
            + "` lives on `"
            + (others.size() == 1 ? others.get(0) : patch)
            + "`, not on `"
            + site
            + "`.",
        "Use `mean(…)` or `total(…)` of it.");
  }

  /** The unknown that stands for an integral, with its equation. */
  private Term scalar(Integral integral) {
    Unknown known = integrals.get(integral);
    if (known != null) {
      return known.term();
    }
    List<Site> sites = evaluator.habitat().sites(integral.patch(), integral.member(), scenario);
    List<Equation.Share> shares = new ArrayList<>();
    for (Site site : sites) {
      Term integrand =
          Term.choose(site.inside(), lower(integral.integrand(), site, integral.span()), Term.ZERO);
      if (!integrand.isZero()) {
        shares.add(new Equation.Share(site, site.metric().areaScale().times(integrand), true));
      }
    }
    if (shares.isEmpty()) {
      return Term.ZERO;
    }
    // The name holds no number, so that it stays the same along a branch.
    String names =
        integral.integrand().symbols().stream()
            .filter(Density.class::isInstance)
            .map(Symbol::toString)
            .collect(Collectors.joining(", "));
    String name = "total(" + names + (integral.integrand() instanceof Term.Var ? ")" : "…)");
    int ordinal = 0;
    Unknown unknown = Unknown.unowned(integral.member(), new Role.Integral(name, ordinal));
    while (equations.get(unknown) instanceof Equation.Scalar taken
        && !taken.shares().subList(1, taken.shares().size()).equals(shares)) {
      unknown = Unknown.unowned(integral.member(), new Role.Integral(name, ++ordinal));
    }
    shares.add(
        0,
        new Equation.Share(
            sites.size() > 1 ? Site.WHOLE : sites.get(0), unknown.term().negate(), false));
    equations.putIfAbsent(
        unknown, new Equation.Scalar(unknown, shares, Term.ONE, List.of(), integral.span()));
    integrals.put(integral, unknown);
    return unknown.term();
  }

  private Equation equation(Unknown unknown) {
    if (!equations.containsKey(unknown)) {
      Declaration.Named owner = requireNonNull(evaluator.model().value(unknown.owner()));
      List<? extends Equation> compiled =
          owner instanceof Declaration.Foragers strain
              ? foragers(strain).equations()
              : species(
                      (Declaration.Species) owner,
                      evaluator
                          .habitat()
                          .sites(evaluator.habitat().patchOf(owner), unknown.member(), scenario)
                          .get(0))
                  .equations();
      compiled.forEach(equation -> equations.put(equation.unknown(), equation));
    }
    return requireNonNull(equations.get(unknown));
  }

  /**
   * The equations of these unknowns and of all that they depend on, in an order that does not
   * depend on the question.
   */
  public Problem problem(Collection<Unknown> wanted) {
    Problem known = wanted.isEmpty() ? null : closures.get(wanted.iterator().next());
    if (known != null && known.unknowns().containsAll(wanted)) {
      return known;
    }
    requireRoom(wanted);
    Map<Unknown, Equation> needed = new HashMap<>();
    Deque<Unknown> pending = new ArrayDeque<>(wanted);
    while (!pending.isEmpty()) {
      Unknown next = pending.pop();
      if (!needed.containsKey(next)) {
        needed.put(next, equation(next));
        pending.addAll(equation(next).reads());
      }
    }
    List<Equation> sorted = new ArrayList<>(needed.values());
    sorted.sort(
        Comparator.comparingInt((Equation equation) -> equation.unknown().member())
            .thenComparing(equation -> equation.unknown().owner())
            .thenComparing(equation -> equation.unknown().role().label()));
    Problem problem = new Problem(sorted);
    if (wanted.size() == 1) {
      problem
          .dependents(wanted.iterator().next())
          .forEach(unknown -> closures.put(unknown, problem));
    }
    return problem;
  }

  /** Refuses a family at once if even its least needs would not fit. */
  private void requireRoom(Collection<Unknown> wanted) {
    if (wanted.size() > LARGE_FAMILY
        && evaluator.model().value(wanted.iterator().next().owner())
            instanceof Population population) {
      double bytes =
          wanted.size()
              * LEAST_BYTES
              * Math.pow(GROWTH_PER_DIMENSION, sites(population).get(0).dimension());
      if (bytes > HEAP_SHARE * Runtime.getRuntime().maxMemory()) {
        throw Failure.limit(
            null,
            "These "
                + wanted.size()
                + " populations need about "
                + Digits.significant(bytes / GIGABYTE, 2)
                + " GB, which is more than the memory that Java was given.",
            "Use fewer or simpler patches.");
      }
    }
  }

  /** The unknowns of a population on these sites. */
  public List<Unknown> unknowns(Population population, List<Site> sites) {
    return sites.stream()
        .map(
            site ->
                population instanceof Declaration.Foragers strain
                    ? foragers(strain).share(site)
                    : Unknown.primary(population.name().id(), site.member()))
        .toList();
  }

  /** The equations of every population that is present. */
  public Problem everything() {
    return problem(
        present(Population.class).stream()
            .flatMap(population -> unknowns(population, sites(population)).stream())
            .toList());
  }

  /** Prey eaten per predator per time on a site. */
  Term response(Declaration.Eats eats, Site site) {
    return lower(
        evaluator.term(eats.response(), feeding(eats, site)), site, eats.response().span());
  }

  Context feeding(Declaration.Eats eats, Site site) {
    Context context = evaluator.habitat().on(site, scenario);
    Function<Expr.Name, Value> handle =
        name -> new Value.Handle(requireNonNull(evaluator.model().value(name.id())), Site.ALONE);
    return context
        .withLocal(ImplicitNames.PREY, handle.apply(eats.prey()))
        .withLocal(ImplicitNames.PREDATOR, handle.apply(eats.predator()));
  }

  List<Declaration.Eats> feedings() {
    return evaluator.model().all(Declaration.Eats.class).stream()
        .filter(eats -> !scenario.removed().contains(eats.predator().id()))
        .toList();
  }
}
