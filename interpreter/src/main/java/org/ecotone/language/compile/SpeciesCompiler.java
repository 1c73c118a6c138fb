package org.ecotone.language.compile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ecotone.language.compile.Movement.Form;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Density;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.ImplicitNames;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.Guard;
import org.ecotone.problem.Normal;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Role;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Continuity;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Line;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.SpeciesLine;

/**
 * Writes the equations of one species on one site. On a conformal map of scale s, what is stored or
 * made in a unit of area gains s², and what crosses a unit of length gains s. A flux down a
 * gradient gains nothing, since the gradient on the map holds that s already.
 */
final class SpeciesCompiler {
  private final Compiler compiler;
  private final Evaluator evaluator;
  private final Declaration.Species species;
  private final Site site;
  private final Context context;
  private final Unknown self;
  private final Movement movement;
  private final List<Term> ingredients = new ArrayList<>();

  SpeciesCompiler(Compiler compiler, Declaration.Species species, Site site) {
    this.compiler = compiler;
    this.evaluator = compiler.evaluator();
    this.species = species;
    this.site = site;
    context = evaluator.habitat().on(site, compiler.scenario());
    self = Unknown.primary(species.name().id(), site.member());
    movement = Movement.of(species, site, context, compiler);
  }

  /** The density per unit of the primary unknown. */
  private Term weight() {
    return movement.form().solvesForPotential() ? movement.weight() : Term.ONE;
  }

  Term density() {
    return weight().times(self.term());
  }

  private Term lower(Term formula, Span span) {
    Term term = compiler.lower(formula, site, span);
    ingredients.add(term);
    return term;
  }

  private Term lower(Expr expr) {
    return lower(evaluator.term(expr, context), expr.span());
  }

  private Guard lower(Guard guard) {
    return new Guard(
        lower(guard.term(), guard.span()), guard.strict(), guard.subject(), guard.span());
  }

  List<Equation.Field> equations() {
    Span span = species.name().span();
    List<Guard> sources = sources();
    Term source = sources.stream().map(Guard::term).reduce(Term.ZERO, Term::plus);
    Term initial = initial().over(weight());
    Term diffusivity = lower(movement.diffusivity(), span);
    Term conductance = lower(movement.conductance(), span);
    List<Guard> guards = movement.guards().stream().map(this::lower).toList();
    List<Term> drift = movement.drift().stream().map(component -> lower(component, span)).toList();
    boolean paired = movement.form().diffusesCompanion();
    Term potential =
        paired
            ? self.term().times(Calculus.reciprocal(lower(movement.weight(), span)))
            : self.term();
    List<Term> advective = advective(drift);
    List<Term> flux = flux(advective, conductance, paired ? potential() : self);
    List<Equation.EdgeRule> edge =
        movement.form() == Form.STILL
            ? List.of()
            : edge(diffusivity, conductance, potential, advective);
    Term rate =
        Problem.clearing(Set.of(self)).apply(Calculus.derivative(source, self)).over(weight());
    Equation.Traits traits =
        new Equation.Traits(
            List.copyOf(ingredients),
            diffusivity,
            drift,
            rate,
            sources,
            species.line(SpeciesLine.INITIAL).map(Line::span).orElse(span),
            Term.ONE);
    Term support = evaluator.habitat().extent(species, site, compiler.scenario());
    Equation.Field plain =
        new Equation.Field(
            self, site, support, density(), source, flux, edge, initial, traits, guards, span);
    return arranged(plain, potential).stream().map(this::perMapArea).toList();
  }

  private Equation.Field perMapArea(Equation.Field field) {
    Term area = site.metric().areaScale();
    return new Equation.Field(
        field.unknown(),
        site,
        field.support(),
        area.times(field.storage()),
        area.times(field.source()),
        field.flux(),
        field.edge(),
        field.initial(),
        field.traits(),
        field.guards(),
        field.span());
  }

  private Term perMapLength(Term term) {
    return site.metric().scale().times(term);
  }

  private static List<Term> flux(List<Term> advective, Term conductance, Unknown diffusing) {
    List<Term> flux = new ArrayList<>();
    for (int d = 0; d < advective.size(); d++) {
      flux.add(advective.get(d).minus(conductance.times(new Gradient(diffusing, d).term())));
    }
    return flux;
  }

  private Unknown potential() {
    return self.as(Role.Plain.POTENTIAL);
  }

  private Unknown laplacian() {
    return self.as(Role.Plain.LAPLACIAN);
  }

  /** The plain balance of the species, in the form that its law of movement needs. */
  private List<Equation.Field> arranged(Equation.Field plain, Term potential) {
    Term u = self.term();
    Term diffusivity = plain.traits().diffusivity();
    return switch (movement.form()) {
      case STILL, POTENTIAL -> List.of(plain);
      case DIVIDED ->
          List.of(withFlux(plain, self, u.over(diffusivity), plain.source().over(diffusivity)));
      case PAIRED ->
          List.of(
              withoutFlux(plain, self, Term.ZERO, potential().term().minus(potential)),
              withFlux(plain, potential(), u, plain.source()));
      case LAPLACIAN ->
          List.of(
              withFlux(plain, self, Term.ZERO, laplacian().term().negate()),
              withoutFlux(
                  plain,
                  laplacian(),
                  u,
                  diffusivity.times(laplacian().term()).plus(plain.source())));
    };
  }

  private static Equation.Field withFlux(
      Equation.Field plain, Unknown unknown, Term storage, Term source) {
    return variant(plain, unknown, storage, source, plain.flux(), plain.edge());
  }

  private static Equation.Field withoutFlux(
      Equation.Field plain, Unknown unknown, Term storage, Term source) {
    return variant(plain, unknown, storage, source, List.of(), List.of());
  }

  private static Equation.Field variant(
      Equation.Field plain,
      Unknown unknown,
      Term storage,
      Term source,
      List<Term> flux,
      List<Equation.EdgeRule> edge) {
    return new Equation.Field(
        unknown,
        plain.site(),
        plain.support(),
        storage,
        source,
        flux,
        edge,
        unknown.isPrimary() ? plain.initial() : Term.ZERO,
        plain.traits(),
        unknown.isPrimary() ? plain.guards() : List.of(),
        plain.span());
  }

  private Term initial() {
    Optional<Line> line = species.line(SpeciesLine.INITIAL);
    if (line.isEmpty()) {
      return Term.ONE;
    }
    Expr expr = line.get().expr();
    Term formula =
        evaluator
            .term(expr, context)
            .substitute(
                symbol -> {
                  if (symbol instanceof Density density
                      && density.declaration() instanceof Declaration.Population) {
                    throw Failure.invalid(
                        expr.span(),
                        "An initial density cannot depend on the density of `"
                            + density.name()
                            + "`.",
                        "Use a number, such as `(mean("
                            + density.name()
                            + ") without "
                            + self.owner()
                            + ")`.");
                  }
                  return symbol == Axis.T ? Term.ZERO : null;
                });
    Term initial = lower(formula, expr.span());
    if (initial.mentions(symbol -> symbol instanceof Unknown)) {
      throw Failure.invalid(
          expr.span(),
          "An initial density cannot depend on the densities that follow from it.",
          "");
    }
    new Guard(initial, false, "The initial density of `" + self + "`", expr.span()).checkConstant();
    return initial;
  }

  /** Growth, mortality and feeding, each with the place where it is written. */
  private List<Guard> sources() {
    List<Guard> sources = new ArrayList<>();
    BiConsumer<Term, Span> add = (term, span) -> sources.add(new Guard(term, false, "", span));
    for (SpeciesLine kind : SpeciesLine.values()) {
      for (Line line : species.lines(kind)) {
        source(kind, line).ifPresent(term -> add.accept(term, line.expr().span()));
      }
    }
    for (Declaration.Eats eats : compiler.feedings()) {
      if (eats.prey().id().equals(self.owner())) {
        add.accept(eaten(eats).negate(), eats.span());
      }
      Expr gain = eats.gain();
      if (eats.predator().id().equals(self.owner())) {
        add.accept(
            (gain == null
                    ? Term.ONE
                    : lower(evaluator.term(gain, compiler.feeding(eats, site)), gain.span()))
                .times(eaten(eats)),
            eats.span());
      }
    }
    return sources;
  }

  private Optional<Term> source(SpeciesLine kind, Line line) {
    return switch (kind) {
      case GROWTH -> Optional.of(lower(line.expr()));
      case MORTALITY -> Optional.of(lower(line.expr()).times(density()).negate());
      case DIFFUSION, BOUNDARY, INITIAL, DRIFT, TAXIS, PREFERENCE -> Optional.empty();
    };
  }

  private Term eaten(Declaration.Eats eats) {
    Term eaten =
        compiler
            .response(eats, site)
            .times(
                compiler.density(
                    requireNonNull(evaluator.model().value(eats.predator().id())), site));
    ingredients.add(eaten);
    return eaten;
  }

  private Term gradient(Term term, int axis) {
    return Gradient.of(
        term,
        axis,
        unknown -> evaluator.model().value(unknown.owner()) instanceof Declaration.Species);
  }

  /** The flux by drift and taxis along each axis. */
  private List<Term> advective(List<Term> drift) {
    List<Term> velocity = new ArrayList<>(drift.stream().map(this::perMapLength).toList());
    for (Movement.Taxis taxis : movement.taxes()) {
      Term strength = lower(taxis.strength(), taxis.span());
      Term signal = lower(taxis.signal(), taxis.span());
      if (!Continuity.holds(signal, site.shape())) {
        throw Failure.invalid(
            taxis.span(),
            "This signal jumps, so it has no gradient to follow there.",
            "For a choice between habitats at an edge, use `preference`.");
      }
      for (int d = 0; d < velocity.size(); d++) {
        velocity.set(d, velocity.get(d).plus(strength.times(gradient(signal, d))));
      }
    }
    return velocity.stream().map(component -> component.times(density())).toList();
  }

  private List<Equation.EdgeRule> edge(
      Term diffusivity, Term conductance, Term potential, List<Term> advective) {
    boolean divided = movement.form().dividesFlux();
    Function<EdgeRules.Rule, Term> term =
        rule ->
            switch (rule.primitive()) {
              case VALUE -> rule.amount().minus(density());
              case OUTFLOW ->
                  perMapLength(divided ? rule.amount().over(diffusivity) : rule.amount());
              case SLOPE ->
                  outward(advective::get)
                      .minus(
                          conductance.times(
                              potentialSlope(potential, perMapLength(rule.amount()))));
            };
    return new EdgeRules(
            evaluator,
            site,
            context.withLocal(ImplicitNames.DENSITY, new Value.Handle(species, Site.ALONE)),
            this::lower,
            term)
        .of(species);
  }

  private Term outward(IntFunction<Term> vector) {
    return Term.sum(
        IntStream.range(0, site.dimension())
            .mapToObj(d -> vector.apply(d).times(new Normal(d).term()))
            .toList());
  }

  /** The potential's outward derivative where the density's is {@code slope}. */
  private Term potentialSlope(Term potential, Term slope) {
    Term own = slope.minus(self.term().times(outward(d -> gradient(weight(), d)))).over(weight());
    Term others =
        outward(
            d ->
                gradient(potential, d)
                    .substitute(
                        symbol ->
                            symbol instanceof Gradient gradient && gradient.of().equals(self)
                                ? Term.ZERO
                                : null));
    return Calculus.derivative(potential, self).times(own).plus(others);
  }
}
