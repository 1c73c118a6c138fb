package org.ecotone.problem;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Term;

/**
 * The size of a flux, as part of a term: an absolute value on one axis, and otherwise the root of a
 * sum of squares. Gradients enter a question's formula in no other way, so these parts can be found
 * again after any substitution.
 */
public final class FluxSize {
  /**
   * A term with a stand-in for each size of a flux.
   *
   * @param sizes by stand-in, the part that it replaces
   */
  public record Masked(Term term, Map<Unknown, Term> sizes) {}

  private FluxSize() {}

  public static Term of(List<Term> components) {
    return components.size() == 1
        ? Term.apply(Op.ABS, components.get(0))
        : Term.apply(Op.SQRT, Term.sum(components.stream().map(j -> j.times(j)).toList()));
  }

  public static boolean occursIn(Term term) {
    return term.mentions(Gradient.class::isInstance);
  }

  public static Masked masked(Term term) {
    Map<Term, Unknown> standIns = new HashMap<>();
    Map<Unknown, Term> sizes = new LinkedHashMap<>();
    Term rest =
        term.rewrite(
            part -> {
              if (!isSize(part)) {
                return null;
              }
              Unknown standIn =
                  standIns.computeIfAbsent(
                      part, key -> new Unknown("flux", sizes.size(), Role.Plain.SAMPLE));
              sizes.put(standIn, part);
              return standIn.term();
            });
    return new Masked(rest, sizes);
  }

  private static boolean isSize(Term term) {
    return isRootOfGradients(term) && !holdsRootOfGradients(((Term.Node) term).arg(0));
  }

  private static boolean isRootOfGradients(Term term) {
    return term instanceof Term.Node node
        && (node.op() == Op.ABS || node.op() == Op.SQRT)
        && occursIn(node);
  }

  private static boolean holdsRootOfGradients(Term term) {
    return isRootOfGradients(term)
        || (term instanceof Term.Node node
            && node.args().stream().anyMatch(FluxSize::holdsRootOfGradients));
  }

  /**
   * As {@link Calculus#magnitude}, where drift and diffusion may cancel too. A gradient is a
   * difference of values, so it counts for no less than its field over the length of the shape.
   */
  public static Term magnitude(Term term, Shape shape) {
    if (!occursIn(term)) {
      return Calculus.magnitude(term);
    }
    Masked masked = masked(term);
    Term length = Term.of(shape.bounds().orElseThrow().longestSide());
    return Calculus.magnitude(masked.term())
        .substitute(
            symbol ->
                masked.sizes().get(symbol) instanceof Term.Node size
                    ? Term.apply(size.op(), Calculus.magnitude(size.arg(0)))
                    : null)
        .substitute(
            symbol ->
                symbol instanceof Gradient gradient
                    ? Term.apply(Op.ABS, gradient.term())
                        .plus(Term.apply(Op.ABS, gradient.of().term()).over(length))
                    : null);
  }
}
