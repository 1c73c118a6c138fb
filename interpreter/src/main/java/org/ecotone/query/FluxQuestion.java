package org.ecotone.query;

import java.util.List;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Density;
import org.ecotone.language.eval.Operands;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.DiffusionLaw;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.problem.Site;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Line;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.SpeciesLine;

/** The size of a species' flux, as a value that varies with place. */
final class FluxQuestion implements Question {
  @Override
  public Signature signature() {
    return new Signature("flux", "v", Signature.Syntax.PLAIN, Kind.NUMBER, Kind.SPECIES);
  }

  @Override
  public Help help() {
    return new Help(
        "flux(v)",
        "Where individuals move: the size of the net flux by diffusion, drift and taxis together.\n"
            + "It varies with place like a density: plot it, or take its mean or its value at a point.",
        Help.VOLE + "show mean(flux(vole))");
  }

  @Override
  public boolean dependsOnEquationsPatch() {
    return true;
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    if (context.home() != null) {
      throw Failure.invalid(
          call.span(),
          "An equation cannot use `flux`, which is an answer of the equations.",
          "For movement along a gradient, use `taxis`.");
    }
    Expr argument = call.arguments().get(0);
    Value.Handle handle =
        Operands.as(
            Value.Handle.class,
            Kind.SPECIES,
            query.evaluator().evaluate(argument, context),
            argument.span());
    requireFlux(handle, query.evaluator().habitat().sites(handle, context), call.span());
    Context reading = context.at(new Density.Flux(context.moment()));
    return new Value.Field(
        query.evaluator().operands().term(handle, reading, argument.span()), false);
  }

  private static void requireFlux(Value.Handle handle, List<Site> sites, Span span) {
    String name = "`" + handle.name() + "`";
    if (!(handle.declaration() instanceof Declaration.Species species)) {
      throw Failure.invalid(
          span,
          name + " are foragers, which fly between patches and have no `flux` within one.",
          "Ask for `flying(" + handle.name() + ")`, the share that is on the move.");
    } else if (sites.stream().allMatch(site -> site.dimension() == 0)) {
      throw Failure.invalid(
          span,
          name + " lives on a well-mixed patch, which has no places for a `flux` to run between.",
          "Give the patch a shape, such as `interval(1)`.");
    } else if (species
        .line(SpeciesLine.DIFFUSION)
        .map(Line::law)
        .filter(law -> law.id().equals(DiffusionLaw.NONDIVERGENT.word()))
        .isPresent()) {
      throw Failure.invalid(
          span,
          name
              + " has `nondivergent` diffusion, which does not conserve numbers and has no `flux`.",
          "Use `fickian` or `ecological` diffusion.");
    }
  }
}
