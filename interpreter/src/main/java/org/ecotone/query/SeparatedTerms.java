package org.ecotone.query;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Term;

/**
 * The subterms of some formulas of {@link Dependence} whose features can be placed along the
 * variable.
 *
 * @param fixed those that hold no coordinate
 * @param shifting those in which the variable only shifts a coordinate, as in {@code exp(-(x -
 *     p)^2)}
 */
record SeparatedTerms(List<Term> fixed, List<Term> shifting) {
  static SeparatedTerms of(Set<Term> formulas) {
    SeparatedTerms terms = new SeparatedTerms(new ArrayList<>(), new ArrayList<>());
    formulas.forEach(terms::add);
    return new SeparatedTerms(List.copyOf(terms.fixed), List.copyOf(terms.shifting));
  }

  private void add(Term term) {
    if (!term.mentions(Dependence.Coordinate.class::isInstance)) {
      fixed.add(term);
    } else if (term instanceof Term.Node node && term.mentions(Dependence.VARIABLE::equals)) {
      if (!node.op().isStep()
          && !node.mentions(
              symbol -> !(symbol instanceof Dependence.Coordinate || symbol == Dependence.VARIABLE))
          && onlyShifts(node)) {
        shifting.add(node);
      }
      node.args().forEach(this::add);
    }
  }

  private static boolean onlyShifts(Term term) {
    if (!(term instanceof Term.Node node) || !term.mentions(Dependence.VARIABLE::equals)) {
      return !term.mentions(Dependence.VARIABLE::equals);
    }
    return (term.mentions(Dependence.Coordinate.class::isInstance)
            && term.symbols().stream()
                .allMatch(symbol -> Calculus.derivative(term, symbol) instanceof Term.Const))
        || node.args().stream().allMatch(SeparatedTerms::onlyShifts);
  }
}
