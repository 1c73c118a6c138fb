package org.ecotone.problem.symbolic;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Folds constants and identities while a term is built. */
final class Simplifier {
  private Simplifier() {}

  static Term build(Op op, List<Term> args) {
    Term a = args.get(0);
    Term b = args.size() > 1 ? args.get(1) : Term.ZERO;
    Term simple =
        switch (op) {
          case ADD -> a.isZero() ? b : b.isZero() ? a : null;
          case SUBTRACT ->
              b.isZero() ? a : a.isZero() ? b.negate() : a.equals(b) ? Term.ZERO : null;
          case MULTIPLY -> product(a, b);
          case DIVIDE -> a.isZero() || b.is(1) ? a : a.equals(b) ? Term.ONE : null;
          case POWER -> b.isZero() ? Term.ONE : b.is(1) ? a : null;
          case NEGATE ->
              a instanceof Term.Node inner && inner.op() == Op.NEGATE ? inner.arg(0) : null;
          case AND -> a.isZero() || b.is(1) ? a : b.isZero() || a.is(1) ? b : null;
          case OR -> a.is(1) || b.isZero() ? a : b.is(1) || a.isZero() ? b : null;
          case IF -> a.isZero() ? args.get(2) : a.is(1) || b.equals(args.get(2)) ? b : null;
          case MIN,
              MAX,
              LESS,
              AT_MOST,
              EQUAL,
              NOT,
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
              null;
          case INTERPOLATE, LOOKUP -> throw new IllegalArgumentException(op + " needs its table");
        };
    if (simple != null) {
      return simple;
    }
    if (op != Op.IF && a instanceof Term.Const x && b instanceof Term.Const y) {
      return Term.of(op.apply(x.value(), y.value(), 0));
    }
    return new Term.Node(op, args);
  }

  private static @Nullable Term product(Term a, Term b) {
    if (a.isZero() || b.isZero()) {
      return Term.ZERO;
    } else if (a.is(1) || b.is(1)) {
      return a.is(1) ? b : a;
    }
    return a.is(-1) ? b.negate() : b.is(-1) ? a.negate() : null;
  }
}
