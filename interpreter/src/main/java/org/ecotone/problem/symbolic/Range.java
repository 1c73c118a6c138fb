package org.ecotone.problem.symbolic;

import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * An interval that holds every value of a term: its natural interval extension (Moore 1966). There
 * is no outward rounding, so an end may fall short by the rounding of the operations.
 */
public record Range(double low, double high) {
  public static final Range ALL = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  public static final Range NON_NEGATIVE = new Range(0, Double.POSITIVE_INFINITY);
  public static final Range TRUTH = new Range(0, 1);

  public static Range at(double value) {
    return new Range(value, value);
  }

  public boolean isPoint() {
    return low == high;
  }

  public double width() {
    return high - low;
  }

  public static Range of(Term term, Function<Symbol, Range> ranges) {
    return of(term, ranges, (node, range) -> range);
  }

  /** The same, where {@code narrow} may know a better bound for each operation. */
  public static Range of(
      Term term, Function<Symbol, Range> ranges, BiFunction<Term.Node, Range, Range> narrow) {
    if (!(term instanceof Term.Node node)) {
      return term instanceof Term.Const c
          ? at(c.value())
          : ranges.apply(((Term.Var) term).symbol());
    }
    Range a = of(node.arg(0), ranges, narrow);
    if (node.op() == Op.IF && a.isPoint()) {
      return of(node.arg(a.low == 0 ? 2 : 1), ranges, narrow);
    }
    Range result;
    if (node.op() == Op.IF) {
      result = apply(Op.IF, of(node.arg(1), ranges, narrow), of(node.arg(2), ranges, narrow));
    } else if (node.isTabulated()) {
      result = node.table().over(a);
    } else if (node.op() == Op.MULTIPLY && node.arg(0).equals(node.arg(1))) {
      result = power(a, at(2));
    } else {
      result = apply(node.op(), a, node.args().size() == 1 ? a : of(node.arg(1), ranges, narrow));
    }
    return narrow.apply(node, Double.isNaN(result.low) || Double.isNaN(result.high) ? ALL : result);
  }

  public double middle() {
    return low + (high - low) / 2;
  }

  /** The point at a share of the way from the low end to the high one. */
  public double along(double share) {
    return low + share * (high - low);
  }

  public double magnitude() {
    return Math.max(high, -low);
  }

  /** How far this extends beyond another interval, on the side where it extends further. */
  public double beyond(Range other) {
    return Math.max(high - other.high, other.low - low);
  }

  public Range hull(Range other) {
    return new Range(Math.min(low, other.low), Math.max(high, other.high));
  }

  /** An operation on one operand ignores {@code b}; an open choice is given its two branches. */
  private static Range apply(Op op, Range a, Range b) {
    return switch (op) {
      case ABS, COSH -> monotone(op, a.absolute());
      case SQRT, LOG, LOG10 -> monotone(op, new Range(Math.max(0, a.low), Math.max(0, a.high)));
      case SIN -> wave(op, a, Math.PI / 2);
      case COS -> wave(op, a, 0);
      case TAN -> a.holds(Math.PI / 2, Math.PI) ? ALL : monotone(op, a);
      case NOT, NEGATE, EXP, ASIN, ACOS, ATAN, SINH, TANH, FLOOR, CEIL, ROUND -> monotone(op, a);
      case INTERPOLATE, LOOKUP -> throw new IllegalArgumentException(op + " needs its table");
      case IF -> a.hull(b);
      case ADD, MIN, MAX -> new Range(op.apply(a.low, b.low, 0), op.apply(a.high, b.high, 0));
      case SUBTRACT -> new Range(a.low - b.high, a.high - b.low);
      case MULTIPLY -> a.times(b);
      case DIVIDE -> a.times(b.reciprocal());
      case POWER -> power(a, b);
      case LESS, AT_MOST -> new Range(op.apply(a.high, b.low, 0), op.apply(a.low, b.high, 0));
      case EQUAL ->
          a.high < b.low || b.high < a.low ? at(0) : a.isPoint() && b.isPoint() ? at(1) : TRUTH;
      case AND -> new Range(Math.min(a.low, b.low), Math.min(a.high, b.high));
      case OR -> new Range(Math.max(a.low, b.low), Math.max(a.high, b.high));
    };
  }

  private static Range monotone(Op op, Range a) {
    return at(op.apply(a.low, 0, 0)).hull(at(op.apply(a.high, 0, 0)));
  }

  private static Range wave(Op op, Range a, double crest) {
    if (!(a.width() < 2 * Math.PI)) {
      return new Range(-1, 1);
    }
    Range ends = monotone(op, a);
    return new Range(
        a.holds(crest + Math.PI, 2 * Math.PI) ? -1 : ends.low,
        a.holds(crest, 2 * Math.PI) ? 1 : ends.high);
  }

  private boolean holds(double phase, double period) {
    return Math.ceil((low - phase) / period) <= Math.floor((high - phase) / period);
  }

  private Range absolute() {
    return new Range(Math.max(0, Math.max(low, -high)), Math.max(high, -low));
  }

  private Range reciprocal() {
    if (low >= 0) {
      return new Range(1 / high, 1 / Math.abs(low));
    }
    return high <= 0 ? new Range(-1 / Math.abs(high), 1 / low) : ALL;
  }

  private Range times(Range b) {
    return at(product(low, b.low))
        .hull(at(product(low, b.high)))
        .hull(at(product(high, b.low)))
        .hull(at(product(high, b.high)));
  }

  private static double product(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
  }

  private static Range power(Range a, Range b) {
    if (!b.isPoint()) {
      return monotone(Op.EXP, b.times(apply(Op.LOG, a, a)));
    }
    double k = Math.abs(b.low);
    Range base =
        k % 2 == 0
            ? a.absolute()
            : k % 1 == 0 ? a : new Range(Math.max(0, a.low), Math.max(0, a.high));
    Range raised = new Range(Math.pow(base.low, k), Math.pow(base.high, k));
    return b.low < 0 ? raised.reciprocal() : raised;
  }
}
