package org.ecotone.problem.symbolic;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.syntax.Digits;

/** Writes a term in the language's own notation. */
public final class Notation {
  // The levels of precedence, from the loosest to the tightest.
  public static final int CHOICE = 0;
  public static final int DISJUNCTION = 1;
  public static final int CONJUNCTION = 2;
  public static final int NEGATION = 3;
  public static final int COMPARISON = 4;
  public static final int SUM = 5;
  public static final int SIGN = 6;
  public static final int PRODUCT = 7;
  public static final int POWER = 8;
  public static final int ATOM = 9;

  /** Few enough to hide the rounding in a folded constant such as 0.1 + 0.2. */
  private static final int DIGITS = 12;

  /** A longer list would hide the formula that it stands in. */
  private static final int MAX_LISTED = 6;

  private Notation() {}

  public static String write(Term term) {
    return write(term, CHOICE);
  }

  /**
   * How tightly a term holds together; a part that holds less tightly than its place needs
   * brackets.
   */
  public static int precedence(Term term) {
    if (!(term instanceof Term.Node node)) {
      return term instanceof Term.Const c && c.value() < 0 ? SIGN : ATOM;
    }
    return switch (node.op()) {
      case IF -> CHOICE;
      case OR -> DISJUNCTION;
      case AND -> CONJUNCTION;
      case NOT -> NEGATION;
      case LESS, AT_MOST, EQUAL -> COMPARISON;
      case ADD, SUBTRACT -> SUM;
      case NEGATE -> SIGN;
      case MULTIPLY, DIVIDE -> PRODUCT;
      case POWER -> POWER;
      case MIN,
          MAX,
          ABS,
          SQRT,
          EXP,
          LOG,
          LOG10,
          SIN,
          COS,
          TAN,
          ASIN,
          ACOS,
          ATAN,
          SINH,
          COSH,
          TANH,
          FLOOR,
          CEIL,
          ROUND,
          INTERPOLATE,
          LOOKUP ->
          ATOM;
    };
  }

  private static String write(Term term, int place) {
    String text;
    if (term instanceof Term.Node node) {
      text = operation(node, precedence(node));
    } else {
      text =
          term instanceof Term.Const c
              ? Digits.significant(c.value(), DIGITS)
              : ((Term.Var) term).symbol().toString();
    }
    return precedence(term) < place ? "(" + text + ")" : text;
  }

  private static String operation(Term.Node node, int level) {
    Term a = node.arg(0);
    return switch (node.op()) {
      case IF ->
          "if "
              + write(a, DISJUNCTION)
              + " then "
              + write(node.arg(1), DISJUNCTION)
              + " else "
              + write(node.arg(2), CHOICE);
      case OR -> infix(node, " or ", level, level);
      case AND -> infix(node, " and ", level, level);
      case NOT -> "not " + write(a, SUM);
      case LESS -> infix(node, " < ", SUM, SUM);
      case AT_MOST -> infix(node, " <= ", SUM, SUM);
      case EQUAL -> infix(node, " == ", SUM, SUM);
      case ADD -> infix(node, " + ", level, level).replace(" + -", " - ");
      case SUBTRACT -> infix(node, " - ", level, PRODUCT);
      case NEGATE -> "-" + write(a, PRODUCT);
      case MULTIPLY -> infix(node, "*", SIGN, level);
      case DIVIDE -> infix(node, "/", SIGN, POWER);
      case POWER -> infix(node, "^", ATOM, level);
      case INTERPOLATE, LOOKUP -> tabulated(node.table(), write(a));
      case MIN,
          MAX,
          ABS,
          SQRT,
          EXP,
          LOG,
          LOG10,
          SIN,
          COS,
          TAN,
          ASIN,
          ACOS,
          ATAN,
          SINH,
          COSH,
          TANH,
          FLOOR,
          CEIL,
          ROUND ->
          node.op().name().toLowerCase(Locale.ROOT)
              + node.args().stream()
                  .map(Notation::write)
                  .collect(Collectors.joining(", ", "(", ")"));
    };
  }

  private static String tabulated(Tabulation table, String argument) {
    if (table instanceof Ramps.Slopes slopes) {
      return "slope of " + tabulated(slopes.ramps(), argument);
    } else if (table instanceof Ramps.Segments segments) {
      return "segment of " + tabulated(segments.ramps(), argument);
    }
    return table instanceof Elements
        ? table + "[" + argument + "]"
        : "interpolate(" + argument + ", " + table + ")";
  }

  /** A list of numbers, without the middle of a long one. */
  static String list(double[] numbers) {
    IntFunction<String> written = i -> Digits.significant(numbers[i], DIGITS);
    return numbers.length > MAX_LISTED
        ? "["
            + written.apply(0)
            + ", "
            + written.apply(1)
            + ", …, "
            + written.apply(numbers.length - 1)
            + "]"
        : IntStream.range(0, numbers.length)
            .mapToObj(written)
            .collect(Collectors.joining(", ", "[", "]"));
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
      return node.with(node.args().stream().map(Notation::tidy).toArray(Term[]::new));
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
