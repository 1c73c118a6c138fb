package org.ecotone.language.compile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Density;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.problem.Guard;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Line;
import org.ecotone.syntax.Span;

/**
 * How a species moves on a site. Every law has a potential Φ that is continuous across jumps, and a
 * diffusive flux −conductance·∇Φ; the density is weight·Φ.
 */
record Movement(
    Form form,
    Term diffusivity,
    Term conductance,
    Term weight,
    List<Term> drift,
    List<Taxis> taxes,
    List<Guard> guards) {

  /** Which field is solved for. */
  enum Form {
    /** No movement: the density, which may jump anywhere. */
    STILL,
    /** The weight depends on place alone: the potential. */
    POTENTIAL,
    /** The weight changes: the density, and the potential as its companion. */
    PAIRED,
    /** DΔu with D of place alone: the density, with its equation divided by D. */
    DIVIDED,
    /** DΔu otherwise: the density, and its Laplacian as its companion. */
    LAPLACIAN
  }

  /** Movement at {@code strength} times the gradient of {@code signal}. */
  record Taxis(Term strength, Term signal, Span span) {}

  /** The terms are still those of the model; only zones have been put in. */
  static Movement of(Declaration.Species species, Site site, Context context, Compiler compiler) {
    Evaluator evaluator = compiler.evaluator();
    BiFunction<Value, Span, Term> formula =
        (value, span) ->
            Cellwise.wrap(
                evaluator
                    .operands()
                    .term(value, context, span)
                    .substitute(
                        symbol ->
                            symbol instanceof Density zone
                                    && zone.declaration() instanceof Declaration.Zone
                                ? compiler.lower(zone.term(), site, span)
                                : null));
    Function<Expr, Term> term =
        expr -> formula.apply(evaluator.evaluate(expr, context), expr.span());
    Optional<Line> diffusion = species.line("diffusion").filter(line -> site.dimension() > 0);
    Term diffusivity = diffusion.map(line -> term.apply(line.expr())).orElse(Term.ZERO);
    List<Term> drift = new ArrayList<>(Collections.nCopies(site.dimension(), Term.ZERO));
    for (Line line : site.dimension() > 0 ? species.lines("drift") : List.<Line>of()) {
      Value velocity = evaluator.evaluate(line.expr(), context);
      List<Value> components =
          velocity instanceof Value.Point point ? point.items() : List.of(velocity);
      if (components.size() != site.dimension()) {
        throw Failure.invalid(
            line.expr().span(),
            "A drift on `"
                + site.patch()
                + "` needs "
                + site.dimension()
                + " components, not "
                + components.size()
                + ".",
            "");
      }
      drift =
          components.stream()
              .map(component -> formula.apply(component, line.expr().span()))
              .toList();
    }
    List<Taxis> taxes =
        species.lines("taxis").stream()
            .map(
                line ->
                    new Taxis(
                        term.apply(line.expr()),
                        term.apply(requireNonNull(line.toward())),
                        line.span()))
            .filter(taxis -> !taxis.strength().isZero() && site.dimension() > 0)
            .toList();
    boolean carried = !taxes.isEmpty() || !drift.stream().allMatch(Term::isZero);
    if (diffusion.isEmpty() || (diffusivity.isZero() && !carried)) {
      return new Movement(
          Form.STILL, Term.ZERO, Term.ZERO, Term.ONE, List.of(), List.of(), List.of());
    }
    Term preference =
        species.line("preference").map(line -> term.apply(line.expr())).orElse(Term.ONE);
    return underLaw(species, diffusion.get(), diffusivity, preference, drift, taxes);
  }

  private static Movement underLaw(
      Declaration.Species species,
      Line diffusion,
      Term diffusivity,
      Term preference,
      List<Term> drift,
      List<Taxis> taxes) {
    String name = "`" + species.name().id() + "`";
    boolean carried = !taxes.isEmpty() || !drift.stream().allMatch(Term::isZero);
    Expr.Name written = diffusion.law();
    String law = written == null || diffusivity instanceof Term.Const ? "fickian" : written.id();
    List<Guard> guards = new ArrayList<>();
    guards.add(
        new Guard(
            diffusivity,
            Cellwise.isOfPlace(diffusivity) && (carried || !law.equals("fickian")),
            "The diffusion of " + name,
            diffusion.expr().span()));
    species
        .line("preference")
        .ifPresent(
            line ->
                guards.add(
                    new Guard(preference, true, "The preference of " + name, line.expr().span())));
    guards.removeIf(Guard::checkConstant);
    if (law.equals("nondivergent")) {
      if (carried || !(preference instanceof Term.Const)) {
        throw Failure.invalid(
            diffusion.span(),
            "`nondivergent` diffusion has no flux for `drift`, `taxis` or `preference` to add to.",
            "Use `fickian` or `ecological` diffusion.");
      }
      return new Movement(
          Cellwise.isOfPlace(diffusivity) ? Form.DIVIDED : Form.LAPLACIAN,
          diffusivity,
          Term.ONE,
          Term.ONE,
          drift,
          taxes,
          guards);
    }
    Term liking = preference instanceof Term.Const ? Term.ONE : preference;
    boolean ecological = law.equals("ecological");
    Term weight = ecological ? liking.over(diffusivity) : liking;
    return new Movement(
        Cellwise.isOfPlace(weight) ? Form.POTENTIAL : Form.PAIRED,
        diffusivity,
        ecological ? liking : diffusivity.times(liking),
        weight,
        drift,
        taxes,
        guards);
  }
}
