package org.ecotone.numerics.cells;

import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Term;

/**
 * Where a formula can be other than zero. A smooth factor counts as nonzero even if it underflows.
 */
final class Support {
  private Support() {}

  /** A condition on place; 1 in doubt. */
  static Term of(Term formula) {
    Term term = Cellwise.unwrap(formula);
    if (term instanceof Term.Const) {
      return Term.of(term.isZero() ? 0 : 1);
    } else if (Cellwise.isOfPlace(term) && !CellQuadrature.variesWithinCells(term)) {
      return isNonZero(term);
    }
    if (!(term instanceof Term.Node node)) {
      return Term.ONE;
    }
    Op op = node.op();
    if (op == Op.IF && Cellwise.isOfPlace(node.arg(0))) {
      return Term.choose(node.arg(0), of(node.arg(1)), of(node.arg(2)));
    } else if (op == Op.IF) {
      return of(node.arg(1)).or(of(node.arg(2)));
    } else if (op == Op.MULTIPLY) {
      return of(node.arg(0)).and(of(node.arg(1)));
    } else if (op == Op.ADD || op == Op.SUBTRACT) {
      return of(node.arg(0)).or(of(node.arg(1)));
    } else if (op == Op.DIVIDE
        || op == Op.NEGATE
        || op == Op.SQRT
        || (op == Op.POWER && node.arg(1) instanceof Term.Const k && k.value() > 0)) {
      return of(node.arg(0));
    }
    return (op == Op.MAX || op == Op.MIN) && Cellwise.isOfPlace(node) ? isNonZero(node) : Term.ONE;
  }

  private static Term isNonZero(Term term) {
    return Term.apply(Op.EQUAL, term, Term.ZERO).not();
  }
}
