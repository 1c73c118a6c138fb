package org.ecotone.problem.symbolic;

import java.util.LinkedHashSet;
import java.util.Set;

/** One use of a table in a formula: it is read at {@code argument} where the condition holds. */
public record TableRead(Tabulation table, Term argument, Term condition) {
  /** Those of a formula, each after any that its argument or its condition holds. */
  public static Set<TableRead> in(Term formula) {
    Set<TableRead> reads = new LinkedHashSet<>();
    if (occursIn(formula)) {
      collect(formula, Term.ONE, reads);
    }
    return reads;
  }

  public static boolean occursIn(Term formula) {
    return formula instanceof Term.Node node && node.readsTable();
  }

  private static void collect(Term term, Term condition, Set<TableRead> reads) {
    if (!(term instanceof Term.Node node) || !node.readsTable()) {
      return;
    }
    Term first = node.arg(0);
    collect(first, condition, reads);
    if (node.isTabulated()) {
      reads.add(new TableRead(node.table(), first, condition));
    } else if (node.op() == Op.IF) {
      collect(node.arg(1), condition.and(first), reads);
      collect(node.arg(2), condition.and(first.not()), reads);
    } else if (node.op() == Op.AND || node.op() == Op.OR) {
      collect(node.arg(1), condition.and(node.op() == Op.AND ? first : first.not()), reads);
    } else if (node.args().size() > 1) {
      collect(node.arg(1), condition, reads);
    }
  }

  /** The argument where the table is read, and elsewhere NaN. */
  public Term argumentWhereRead() {
    return Term.choose(condition, argument, Term.of(Double.NaN));
  }

  /** Whether a number is an argument for which the table has no value. */
  public boolean isOutside(double value) {
    return !Double.isNaN(value) && Double.isNaN(table.at(value));
  }
}
