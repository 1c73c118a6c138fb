package org.ecotone.problem.geometry;

import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * Picks the parts of formulas that are worth searching as a {@link Feature}, by rules of our own.
 */
final class FeatureSelection {
  /** A longer sum or product has bounds too loose to be of use; its own parts are searched. */
  private static final int MAX_COMPOSITE = 120;

  /** A box of more densities than this holds too much that the solution never takes. */
  private static final int MAX_SYMBOLS = 3;

  private FeatureSelection() {}

  static Set<Term.Node> of(Collection<Term> formulas, Predicate<Symbol> variables) {
    Set<Term.Node> parts = new LinkedHashSet<>();
    for (Term formula : formulas) {
      Term plain = Cellwise.unwrap(formula);
      if (plain.mentions(variables)) {
        plain.visit(
            part -> {
              if (part instanceof Term.Node node
                  && node.mentions(variables)
                  && isCandidate(node, variables)
                  && node.substitute(symbol -> variables.test(symbol) ? null : Term.ONE)
                      instanceof Term.Node own
                  && !isAffineInOneOperand(own)
                  && !jumpsAlongCurve(own)) {
                parts.add(own);
              }
            });
      }
    }
    return parts;
  }

  static Set<Term.Node> ofResponses(Collection<Term> formulas, Predicate<Symbol> densities) {
    Set<Term.Node> parts = new LinkedHashSet<>();
    for (Term formula : formulas) {
      Set<Set<Symbol>> sharp = new HashSet<>();
      formula.visit(
          part -> {
            if (part instanceof Term.Node node
                && node.size() <= MAX_COMPOSITE
                && (!sharp.isEmpty() || isSharp(node, densities))) {
              Set<Symbol> own = node.symbols();
              if (own.size() <= MAX_SYMBOLS
                  && own.stream().anyMatch(densities)
                  && own.stream().allMatch(densities.or(Axis.class::isInstance))
                  && (isSharp(node, densities)
                      || (sharp.contains(own)
                          && node.args().stream().noneMatch(Term.Const.class::isInstance)
                          && node.args().size() > 1))) {
                sharp.add(own);
                parts.add(node);
              }
            }
          });
    }
    return parts;
  }

  private static boolean isSharp(Term.Node node, Predicate<Symbol> densities) {
    return switch (node.op()) {
      case LESS, AT_MOST, AND, OR, FLOOR, CEIL, ROUND, INTERPOLATE, LOOKUP, SIN, COS ->
          node.mentions(densities);
      case DIVIDE -> hasDifference(node.arg(1), densities);
      case POWER ->
          !(node.arg(1) instanceof Term.Const k && k.value() > 0)
              && node.args().stream().anyMatch(arg -> hasDifference(arg, densities));
      case EXP, ATAN, COSH, TANH, MIN, MAX ->
          node.args().stream().anyMatch(arg -> hasDifference(arg, densities));
      case ADD,
          SUBTRACT,
          MULTIPLY,
          EQUAL,
          NOT,
          NEGATE,
          ABS,
          SQRT,
          LOG,
          LOG10,
          TAN,
          ASIN,
          ACOS,
          SINH,
          IF ->
          false;
    };
  }

  private static boolean hasDifference(Term term, Predicate<Symbol> densities) {
    return term instanceof Term.Node node
        && (((node.op() == Op.SUBTRACT || node.op() == Op.LOG) && node.mentions(densities))
            || node.args().stream().anyMatch(arg -> hasDifference(arg, densities)));
  }

  private static boolean isCandidate(Term.Node node, Predicate<Symbol> variables) {
    boolean pure = !node.mentions(variables.negate());
    return switch (node.op()) {
      case NEGATE, NOT, FLOOR, CEIL, ROUND -> false;
      // Where place and time meet in a condition, no fixed cut marks its changes.
      case LESS, AT_MOST, EQUAL, AND, OR, INTERPOLATE, LOOKUP -> pure && mixesPlaceAndTime(node);
      case ADD, SUBTRACT, MULTIPLY -> pure && node.size() <= MAX_COMPOSITE && !isSeparable(node);
      case IF, MIN, MAX, ABS -> pure;
      case DIVIDE -> pure || node.arg(1).mentions(variables);
      case POWER, SQRT, EXP, LOG, LOG10, SIN, COS, TAN, ASIN, ACOS, ATAN, SINH, COSH, TANH -> true;
    };
  }

  static boolean mixesPlaceAndTime(Term term) {
    return term.mentions(symbol -> symbol == Axis.T) && term.mentions(Cellwise::isPlace);
  }

  /** A sum or product of parts with no symbol in common hides only what they do. */
  private static boolean isSeparable(Term.Node node) {
    return Collections.disjoint(node.arg(0).symbols(), node.arg(1).symbols());
  }

  /**
   * Cells follow such a curve, but their bounding boxes do not; the pieces on each side are
   * searched apart.
   */
  private static boolean jumpsAlongCurve(Term term) {
    return term instanceof Term.Node node
        && (node.op().isStep()
            ? node.symbols().size() > 1 && Cellwise.isOfPlace(node)
            : node.args().stream().anyMatch(FeatureSelection::jumpsAlongCurve));
  }

  private static boolean isAffineInOneOperand(Term.Node node) {
    return node.op() == Op.DIVIDE && node.arg(1) instanceof Term.Const;
  }
}
