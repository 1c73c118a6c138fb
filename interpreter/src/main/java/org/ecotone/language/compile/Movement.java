package org.ecotone.language.compile;

import java.util.ArrayList;
import java.util.List;
import org.ecotone.language.eval.Context;
import org.ecotone.language.model.DiffusionLaw;
import org.ecotone.problem.Guard;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Line;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.SpeciesLine;

/**
 * How a species moves on a site. Every law has a potential Φ that is continuous across jumps, and a
 * diffusive flux −conductance·∇Φ; the density is weight·Φ. A preference thus makes the density jump
 * at an edge between habitats, as in Ovaskainen and Cornell (2003).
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
    LAPLACIAN;

    /** Whether the primary unknown is the potential rather than the density. */
    boolean solvesForPotential() {
      return switch (this) {
        case POTENTIAL -> true;
        case STILL, PAIRED, DIVIDED, LAPLACIAN -> false;
      };
    }

    /**
     * Whether the flux follows the gradient of the companion rather than of the primary unknown.
     */
    boolean diffusesCompanion() {
      return switch (this) {
        case PAIRED -> true;
        case STILL, POTENTIAL, DIVIDED, LAPLACIAN -> false;
      };
    }

    /** Whether the equation's flux is the true one divided by the diffusivity. */
    boolean dividesFlux() {
      return switch (this) {
        case DIVIDED, LAPLACIAN -> true;
        case STILL, POTENTIAL, PAIRED -> false;
      };
    }
  }

  /** Movement at {@code strength} times the gradient of {@code signal}. */
  record Taxis(Term strength, Term signal, Span span) {}

  static Movement of(Declaration.Species species, Site site, Context context, Compiler compiler) {
    MovementTerms terms = new MovementReader(compiler, site, context).read(species);
    if (!terms.moves()) {
      return new Movement(
          Form.STILL, Term.ZERO, Term.ZERO, Term.ONE, List.of(), List.of(), List.of());
    }
    Line diffusion = species.line(SpeciesLine.DIFFUSION).orElseThrow();
    Term diffusivity = terms.diffusivity();
    Expr.Name written = diffusion.law();
    // All laws agree where the diffusivity is one number.
    DiffusionLaw law =
        written == null || diffusivity instanceof Term.Const
            ? DiffusionLaw.FICKIAN
            : DiffusionLaw.named(written.id()).orElseThrow();
    List<Guard> guards = guards(species, diffusion, terms, law);
    // Only ratios of the preference matter.
    Term preference = terms.preference() instanceof Term.Const ? Term.ONE : terms.preference();
    return switch (law) {
      case FICKIAN -> conservative(terms, diffusivity.times(preference), preference, guards);
      case ECOLOGICAL -> conservative(terms, preference, preference.over(diffusivity), guards);
      case NONDIVERGENT -> nondivergent(terms, diffusion, guards);
    };
  }

  private static Movement conservative(
      MovementTerms terms, Term conductance, Term weight, List<Guard> guards) {
    return new Movement(
        Cellwise.isOfPlace(weight) ? Form.POTENTIAL : Form.PAIRED,
        terms.diffusivity(),
        conductance,
        weight,
        terms.drift(),
        terms.taxes(),
        guards);
  }

  private static Movement nondivergent(MovementTerms terms, Line diffusion, List<Guard> guards) {
    if (terms.isAdvected() || !(terms.preference() instanceof Term.Const)) {
      throw Failure.invalid(
          diffusion.span(),
          "`nondivergent` diffusion has no flux for `drift`, `taxis` or `preference` to add to.",
          "Use `fickian` or `ecological` diffusion.");
    }
    return new Movement(
        Cellwise.isOfPlace(terms.diffusivity()) ? Form.DIVIDED : Form.LAPLACIAN,
        terms.diffusivity(),
        Term.ONE,
        Term.ONE,
        terms.drift(),
        terms.taxes(),
        guards);
  }

  /** The bounds that cannot be checked at once. */
  private static List<Guard> guards(
      Declaration.Species species, Line diffusion, MovementTerms terms, DiffusionLaw law) {
    String name = "`" + species.name().id() + "`";
    boolean dividesByDiffusivity =
        switch (law) {
          case FICKIAN -> false;
          case ECOLOGICAL, NONDIVERGENT -> true;
        };
    List<Guard> guards = new ArrayList<>();
    guards.add(
        new Guard(
            terms.diffusivity(),
            Cellwise.isOfPlace(terms.diffusivity()) && (terms.isAdvected() || dividesByDiffusivity),
            "The diffusion of " + name,
            diffusion.expr().span()));
    species
        .line(SpeciesLine.PREFERENCE)
        .ifPresent(
            line ->
                guards.add(
                    new Guard(
                        terms.preference(),
                        true,
                        "The preference of " + name,
                        line.expr().span())));
    guards.removeIf(Guard::checkConstant);
    return guards;
  }
}
