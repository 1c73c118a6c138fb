package org.ecotone.command.describe;

import java.util.Locale;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Notation;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Markup;

/** Sets a term as MathML, with real fractions and powers. */
final class MathMl {
  // The least precedence, as Notation counts it, that needs no brackets in each position.
  private static final int SUM = 5;
  private static final int NEGATION = 6;
  private static final int PRODUCT = 7;
  private static final int ATOM = 9;

  private static final int DIGITS = 7;

  private MathMl() {}

  static String equation(String left, Term right) {
    return "<math displaystyle=\"true\"><mrow>"
        + side(left)
        + "<mo>=</mo>"
        + write(right, 0)
        + "</mrow></math>";
  }

  private static String side(String text) {
    Matcher rate = Pattern.compile("([∂d])(.*)/[∂d]t").matcher(text);
    String sign = rate.matches() ? "<mi mathvariant=\"normal\">" + rate.group(1) + "</mi>" : "";
    return rate.matches()
        ? "<mfrac><mrow>"
            + sign
            + name(rate.group(2))
            + "</mrow><mrow>"
            + sign
            + "<mi>t</mi></mrow></mfrac>"
        : name(text);
  }

  private static String name(String text) {
    return text.equals("0") ? "<mn>0</mn>" : "<mi>" + Markup.escape(text) + "</mi>";
  }

  private static String write(Term term, int place) {
    boolean stacked =
        term instanceof Term.Node node
            && (node.op() == Op.IF || (node.op() == Op.DIVIDE && place < ATOM));
    String inner =
        "<mrow>" + (term instanceof Term.Node node ? operation(node) : leaf(term)) + "</mrow>";
    return Notation.precedence(term) < place && !stacked ? bracketed(inner) : inner;
  }

  private static String bracketed(String inner) {
    return "<mrow><mo stretchy=\"false\">(</mo>" + inner + "<mo stretchy=\"false\">)</mo></mrow>";
  }

  private static String leaf(Term term) {
    if (term instanceof Term.Const number) {
      String text = Digits.significant(number.value(), DIGITS).replace('-', '−');
      int e = text.indexOf('e');
      return e < 0 || !Double.isFinite(number.value())
          ? "<mn>" + text + "</mn>"
          : "<mn>"
              + text.substring(0, e)
              + "</mn><mo>×</mo><msup><mn>10</mn><mn>"
              + text.substring(e + 1)
              + "</mn></msup>";
    }
    Symbol symbol = ((Term.Var) term).symbol();
    if (symbol instanceof Gradient gradient) {
      return "<mfrac><mrow><mo>∂</mo>"
          + name(gradient.of().toString())
          + "</mrow><mrow><mo>∂</mo>"
          + name(Axis.SPACE.get(gradient.axis()).toString())
          + "</mrow></mfrac>";
    }
    return symbol instanceof Cellwise step ? write(step.step(), 0) : name(symbol.toString());
  }

  private static String operation(Term.Node node) {
    Term a = node.arg(0);
    int level = Notation.precedence(node);
    BiFunction<String, Integer, String> infix =
        (sign, right) -> write(a, Math.min(level, NEGATION)) + sign + write(node.arg(1), right);
    return switch (node.op()) {
      case ADD ->
          node.arg(1) instanceof Term.Node negative && negative.op() == Op.NEGATE
              ? write(a, level) + "<mo>−</mo>" + write(negative.arg(0), PRODUCT)
              : infix.apply("<mo>+</mo>", level);
      case SUBTRACT -> infix.apply("<mo>−</mo>", PRODUCT);
      case MULTIPLY -> infix.apply("<mo>·</mo>", level);
      case DIVIDE -> "<mfrac>" + write(a, 0) + write(node.arg(1), 0) + "</mfrac>";
      case POWER -> "<msup>" + write(a, ATOM) + write(node.arg(1), 0) + "</msup>";
      case NEGATE -> "<mo>−</mo>" + write(a, PRODUCT);
      case SQRT -> "<msqrt>" + write(a, 0) + "</msqrt>";
      case LESS -> infix.apply("<mo>&lt;</mo>", SUM);
      case AT_MOST -> infix.apply("<mo>≤</mo>", SUM);
      case EQUAL -> infix.apply("<mo>=</mo>", SUM);
      case AND, OR ->
          infix.apply(
              "<mtext>\u00A0" + node.op().name().toLowerCase(Locale.ROOT) + "\u00A0</mtext>",
              level);
      case NOT -> "<mtext>not\u00A0</mtext>" + write(a, ATOM);
      case IF ->
          "<mtable class=\"cases\"><mtr><mtd>"
              + write(node.arg(1), 0)
              + "</mtd><mtd><mtext>if\u00A0</mtext>"
              + write(a, 0)
              + "</mtd></mtr><mtr><mtd>"
              + write(node.arg(2), 0)
              + "</mtd><mtd><mtext>otherwise</mtext></mtd></mtr></mtable>";
      case INTERPOLATE, LOOKUP -> "<mtext>" + Markup.escape(Notation.write(node)) + "</mtext>";
      default ->
          name(node.op().name().toLowerCase(Locale.ROOT))
              + bracketed(
                  node.args().stream()
                      .map(arg -> write(arg, 0))
                      .collect(Collectors.joining("<mo>,</mo>")));
    };
  }
}
