package org.ecotone.numerics.discrete;

import java.util.function.UnaryOperator;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;

/**
 * Spreads each jump with the state over a narrow ramp. As the ramp narrows, solutions tend to those
 * of Filippov (1988), which slide along a threshold that attracts from both sides. The ramp lies on
 * the side where its comparison is strict, so the value at the threshold itself is as written.
 */
final class Regularisation {
  /**
   * A condition as a share between 0 and 1.
   *
   * @param possible where the share is above 0
   * @param certain where it is 1
   */
  private record Soft(Term possible, Term certain, Term share) {}

  private final SiteEquations equations;
  private final double width;

  private Regularisation(SiteEquations equations, double width) {
    this.equations = equations;
    this.width = width;
  }

  /** {@code width} is relative to the size of each threshold. */
  static UnaryOperator<Term> of(SiteEquations equations, double width) {
    return new Regularisation(equations, width)::spread;
  }

  private static boolean readsState(Term term) {
    return term.mentions(symbol -> symbol instanceof Unknown);
  }

  private Term spread(Term term) {
    return term.rewrite(
        part -> {
          if (!(part instanceof Term.Node node)
              || node.op() != Op.IF
              || !readsState(node.arg(0))
              || isContinuous(node)) {
            return null;
          }
          Soft soft = soften(node.arg(0));
          Term yes = spread(node.arg(1));
          Term no = spread(node.arg(2));
          Term blend = no.plus(soft.share().times(yes.minus(no)));
          // A branch may have no value on the other's side, and a comparison with none is no truth.
          Term own =
              isDefinedEverywhere(yes) && isDefinedEverywhere(no)
                  ? blend
                  : Term.choose(node.arg(0), yes, no);
          return Term.choose(soft.certain(), yes, Term.choose(soft.possible(), own, no));
        });
  }

  private static boolean isDefinedEverywhere(Term term) {
    return !(term instanceof Term.Node node)
        || (node.args().stream().allMatch(Regularisation::isDefinedEverywhere)
            && switch (node.op()) {
              case SQRT, LOG, LOG10 -> isNonNegative(node.arg(0));
              case POWER ->
                  isNonNegative(node.arg(0))
                      || (node.arg(1) instanceof Term.Const k && k.value() % 1 == 0);
              case ASIN, ACOS -> false;
              // A ramp is narrow in the state, so it leaves only a table of the state.
              case INTERPOLATE, LOOKUP -> !readsState(node.arg(0));
              // These lack a value only at single points.

              case DIVIDE, TAN -> true;
              case ADD, SUBTRACT, MULTIPLY, NEGATE, MIN, MAX, ABS, FLOOR, CEIL, ROUND -> true;
              case EXP, SIN, COS, ATAN, SINH, COSH, TANH -> true;
              case LESS, AT_MOST, EQUAL, AND, OR, NOT, IF -> true;
            });
  }

  private static boolean isNonNegative(Term term) {
    return Range.of(term, symbol -> Range.NON_NEGATIVE).low() >= 0;
  }

  /** Whether the branches of a comparison of one unknown with a number agree at that number. */
  private static boolean isContinuous(Term.Node choice) {
    if (choice.arg(0) instanceof Term.Node test
        && (test.op() == Op.LESS || test.op() == Op.AT_MOST)) {
      for (int side = 0; side < 2; side++) {
        Term level = test.arg(1 - side);
        if (test.arg(side) instanceof Term.Var unknown && level instanceof Term.Const) {
          return choice
              .arg(1)
              .minus(choice.arg(2))
              .rewrite(part -> part.equals(unknown) ? level : null)
              .isZero();
        }
      }
    }
    return false;
  }

  private Soft soften(Term condition) {
    if (!(condition instanceof Term.Node node) || !readsState(node)) {
      return new Soft(condition, condition, condition);
    }
    return switch (node.op()) {
      case LESS -> above(node.arg(1), node.arg(0));
      case AT_MOST -> negated(above(node.arg(0), node.arg(1)));
      case NOT -> negated(soften(node.arg(0)));
      case AND -> both(soften(node.arg(0)), soften(node.arg(1)));
      case OR -> negated(both(negated(soften(node.arg(0))), negated(soften(node.arg(1)))));
      case EQUAL,
          IF,
          ADD,
          SUBTRACT,
          MULTIPLY,
          DIVIDE,
          POWER,
          NEGATE,
          MIN,
          MAX,
          ABS,
          FLOOR,
          CEIL,
          ROUND,
          INTERPOLATE,
          LOOKUP,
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
          TANH ->
          new Soft(condition, condition, condition);
    };
  }

  private Soft above(Term high, Term low) {
    Term gap = high.minus(low);
    Term span = size(high, low).times(Term.of(width));
    Term possible = Term.apply(Op.LESS, Term.ZERO, gap);
    Term certain = Term.apply(Op.LESS, span, gap);
    return new Soft(
        possible,
        certain,
        Term.choose(certain, Term.ONE, Term.choose(possible, gap.over(span), Term.ZERO)));
  }

  /** The threshold's own size if it has one; else that of the two sides, or of their start. */
  private Term size(Term high, Term low) {
    Term parts = Calculus.magnitude(high).plus(Calculus.magnitude(low));
    double fixed = parts.evaluate(symbol -> symbol instanceof Unknown ? 0 : 1);
    if (fixed > 0 && Double.isFinite(fixed)) {
      return Term.of(fixed);
    } else if (readsState(high) && readsState(low)) {
      return Term.apply(Op.SQRT, high.times(high).plus(low.times(low)));
    }
    double start =
        parts.evaluate(
            symbol ->
                equations.fields().stream()
                    .filter(field -> field.unknown().equals(symbol))
                    .mapToDouble(
                        field ->
                            field.initial() instanceof Term.Const level && level.value() > 0
                                ? level.value()
                                : 1)
                    .findFirst()
                    .orElse(1));
    return Term.of(start > 0 && Double.isFinite(start) ? start : 1);
  }

  private static Soft negated(Soft soft) {
    return new Soft(soft.certain().not(), soft.possible().not(), Term.ONE.minus(soft.share()));
  }

  private static Soft both(Soft a, Soft b) {
    return new Soft(
        a.possible().and(b.possible()), a.certain().and(b.certain()), a.share().times(b.share()));
  }
}
