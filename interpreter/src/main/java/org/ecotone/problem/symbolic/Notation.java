package org.ecotone.problem.symbolic;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.ecotone.syntax.Digits;

/** Writes a term in the language's own notation. */
public final class Notation {
  private static final int ATOM = 9;

  private Notation() {}

  public static String write(Term term) {
    return write(term, 0);
  }

  /**
   * How tightly a term holds together; a part that holds less tightly than its place needs
   * brackets.
   */
  public static int precedence(Term term) {
    if (!(term instanceof Term.Node node)) {
      return term instanceof Term.Const c && c.value() < 0 ? 6 : ATOM;
    }
    return switch (node.op()) {
      case IF -> 0;
      case OR -> 1;
      case AND -> 2;
      case NOT -> 3;
      case LESS, AT_MOST, EQUAL -> 4;
      case ADD, SUBTRACT -> 5;
      case NEGATE -> 6;
      case MULTIPLY, DIVIDE -> 7;
      case POWER -> 8;
      default -> ATOM;
    };
  }

  private static String write(Term term, int place) {
    String text;
    if (term instanceof Term.Node node) {
      text = operation(node, precedence(node));
    } else {
      text =
          term instanceof Term.Const c
              ? Digits.significant(c.value(), 12)
              : ((Term.Var) term).symbol().toString();
    }
    return precedence(term) < place ? "(" + text + ")" : text;
  }

  private static String operation(Term.Node node, int level) {
    Term a = node.arg(0);
    return switch (node.op()) {
      case IF ->
          "if " + write(a, 1) + " then " + write(node.arg(1), 1) + " else " + write(node.arg(2), 0);
      case OR -> infix(node, " or ", level, level);
      case AND -> infix(node, " and ", level, level);
      case NOT -> "not " + write(a, 5);
      case LESS -> infix(node, " < ", 5, 5);
      case AT_MOST -> infix(node, " <= ", 5, 5);
      case EQUAL -> infix(node, " == ", 5, 5);
      case ADD -> infix(node, " + ", level, level).replace(" + -", " - ");
      case SUBTRACT -> infix(node, " - ", level, 7);
      case NEGATE -> "-" + write(a, 7);
      case MULTIPLY -> infix(node, "*", 6, level);
      case DIVIDE -> infix(node, "/", 6, 8);
      case POWER -> infix(node, "^", ATOM, level);
      default ->
          node.op().name().toLowerCase(Locale.ROOT)
              + node.args().stream()
                  .map(Notation::write)
                  .collect(Collectors.joining(", ", "(", ")"));
    };
  }

  private static String infix(Term.Node node, String symbol, int left, int right) {
    return write(node.arg(0), left) + symbol + write(node.arg(1), right);
  }

  /** An operation on these operands, not carried out. */
  public static String write(Op op, List<Term> operands) {
    return write(new Term.Node(op, operands));
  }

  /**
   * The same term with the numbers and signs of each product gathered in front, which reads better.
   */
  public static Term tidy(Term term) {
    if (!(term instanceof Term.Node node)) {
      return term;
    } else if (node.op() != Op.MULTIPLY && node.op() != Op.NEGATE) {
      return Term.apply(node.op(), node.args().stream().map(Notation::tidy).toArray(Term[]::new));
    }
    List<Term> factors = new ArrayList<>();
    double number = gather(node, factors);
    Term product = factors.stream().reduce(Term.of(Math.abs(number)), Term::times);
    return number < 0 ? product.negate() : product;
  }

  private static double gather(Term term, List<Term> factors) {
    if (term instanceof Term.Node node && (node.op() == Op.MULTIPLY || node.op() == Op.NEGATE)) {
      return gather(node.arg(0), factors)
          * (node.op() == Op.NEGATE ? -1 : gather(node.arg(1), factors));
    } else if (term instanceof Term.Const number) {
      return number.value();
    }
    factors.add(tidy(term));
    return 1;
  }
}
