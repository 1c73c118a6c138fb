package org.ecotone.language.compile;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Density;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Line;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.SpeciesLine;

/** Evaluates the lines of a species that make it move. On a well-mixed site none has an effect. */
final class MovementReader {
  private final Compiler compiler;
  private final Evaluator evaluator;
  private final Site site;
  private final Context context;

  MovementReader(Compiler compiler, Site site, Context context) {
    this.compiler = compiler;
    this.evaluator = compiler.evaluator();
    this.site = site;
    this.context = context;
  }

  MovementTerms read(Declaration.Species species) {
    MovementTerms terms = MovementTerms.none(site.dimension());
    for (SpeciesLine kind : SpeciesLine.values()) {
      for (Line line : species.lines(kind)) {
        terms = added(terms, kind, line);
      }
    }
    return species.line(SpeciesLine.DIFFUSION).isPresent()
        ? terms
        : MovementTerms.none(site.dimension());
  }

  private MovementTerms added(MovementTerms terms, SpeciesLine kind, Line line) {
    boolean spatial = site.dimension() > 0;
    return switch (kind) {
      case DIFFUSION -> spatial ? terms.withDiffusivity(term(line.expr())) : terms;
      case DRIFT -> spatial ? terms.withDrift(velocity(line.expr())) : terms;
      case TAXIS -> {
        Movement.Taxis taxis =
            new Movement.Taxis(term(line.expr()), term(requireNonNull(line.toward())), line.span());
        yield spatial && !taxis.strength().isZero() ? terms.withTaxis(taxis) : terms;
      }
      // It is read last, when it is known whether there is any movement for it to bias.
      case PREFERENCE -> terms.moves() ? terms.withPreference(term(line.expr())) : terms;
      case GROWTH, MORTALITY, BOUNDARY, INITIAL -> terms;
    };
  }

  private List<Term> velocity(Expr expr) {
    Value velocity = evaluator.evaluate(expr, context);
    List<Value> components =
        velocity instanceof Value.Point point ? point.items() : List.of(velocity);
    if (components.size() != site.dimension()) {
      throw Failure.invalid(
          expr.span(),
          "A drift on `"
              + site.patch()
              + "` needs "
              + site.dimension()
              + " components, not "
              + components.size()
              + ".",
          "");
    }
    return components.stream().map(component -> term(component, expr.span())).toList();
  }

  private Term term(Expr expr) {
    return term(evaluator.evaluate(expr, context), expr.span());
  }

  private Term term(Value value, Span span) {
    return Cellwise.wrap(
        evaluator
            .operands()
            .term(value, context, span)
            .substitute(
                symbol ->
                    symbol instanceof Density zone && zone.declaration() instanceof Declaration.Zone
                        ? compiler.lower(zone.term(), site, span)
                        : null));
  }
}
