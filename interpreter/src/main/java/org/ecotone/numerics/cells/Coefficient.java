package org.ecotone.numerics.cells;

import java.util.List;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.jspecify.annotations.Nullable;

/** A part of a formula that depends on place alone, and so is computed once for all cells. */
record Coefficient(Term formula) implements Symbol {
  /** The term with each greatest such part replaced by its coefficient. */
  static Term hoisted(Term term) {
    return term.rewrite(
        part -> {
          if (part instanceof Term.Const
              || (part instanceof Term.Var v && v.symbol() instanceof Coefficient)) {
            return part;
          }
          return part.mentions(symbol -> !isFixed(symbol)) ? null : new Coefficient(part).term();
        });
  }

  static boolean isFixed(Symbol symbol) {
    return Cellwise.isPlace(symbol) || symbol instanceof FieldReading;
  }

  /** Those in some terms, in order of appearance. */
  static List<Coefficient> in(List<Term> terms) {
    return terms.stream()
        .flatMap(term -> term.symbols().stream())
        .filter(Coefficient.class::isInstance)
        .map(Coefficient.class::cast)
        .distinct()
        .toList();
  }

  /** Whether it may be read as a truth, which has no mean. */
  boolean isCondition() {
    return isCondition(Cellwise.unwrap(formula));
  }

  private static boolean isCondition(Term term) {
    if (term instanceof Term.Node node) {
      return node.op() == Op.IF
          ? isCondition(node.arg(1)) && isCondition(node.arg(2))
          : node.op().isStep() && node.op() != Op.FLOOR && node.op() != Op.CEIL;
    }
    return term.is(0) || term.is(1) || (term instanceof Term.Var v && v.symbol() instanceof Shape);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Coefficient that && formula.equals(that.formula);
  }

  @Override
  public int hashCode() {
    return formula.hashCode();
  }
}
