package org.ecotone.problem.symbolic;

/** The operations of a formula. Conditions are 0 or 1. */
public enum Op {
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  POWER,
  MIN,
  MAX,
  LESS,
  AT_MOST,
  EQUAL,
  AND,
  OR,
  NOT,
  NEGATE,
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
  /** A continuous {@link Tabulation} of the one operand. The node holds the table. */
  INTERPOLATE,
  /** The same for one that is constant between jumps. */
  LOOKUP,
  IF;

  /** Whether the result is constant between jumps. */
  public boolean isStep() {
    return switch (this) {
      case LESS, AT_MOST, EQUAL, AND, OR, NOT, FLOOR, CEIL, ROUND, LOOKUP -> true;
      case ADD,
          SUBTRACT,
          MULTIPLY,
          DIVIDE,
          POWER,
          MIN,
          MAX,
          NEGATE,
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
          INTERPOLATE,
          IF ->
          false;
    };
  }

  /** The result; operands past the operation's own number are ignored. */
  public double apply(double a, double b, double c) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> Math.pow(a, b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case LESS -> less(a, b);
      case AT_MOST -> atMost(a, b);
      case EQUAL -> equal(a, b);
      case AND -> and(a, b);
      case OR -> or(a, b);
      case NOT -> not(a);
      case NEGATE -> -a;
      case ABS -> Math.abs(a);
      case SQRT -> Math.sqrt(a);
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case LOG10 -> Math.log10(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case ATAN -> Math.atan(a);
      case SINH -> Math.sinh(a);
      case COSH -> Math.cosh(a);
      case TANH -> Math.tanh(a);
      case FLOOR -> Math.floor(a);
      case CEIL -> Math.ceil(a);
      case ROUND -> round(a);
      case INTERPOLATE, LOOKUP -> throw new IllegalStateException(this + " needs its table");
      case IF -> choose(a, b, c);
    };
  }

  // Compiled kernels call these by name. A comparison with an undefined value is itself undefined.

  static double less(double a, double b) {
    return a < b ? 1 : a >= b ? 0 : Double.NaN;
  }

  static double atMost(double a, double b) {
    return a <= b ? 1 : a > b ? 0 : Double.NaN;
  }

  static double equal(double a, double b) {
    return atMost(a, b) * atMost(b, a);
  }

  static double and(double a, double b) {
    return a == 0 ? 0 : a * b;
  }

  static double or(double a, double b) {
    return a == 1 ? 1 : a + b;
  }

  static double not(double a) {
    return 1 - a;
  }

  /** Halves go away from zero. Adding a half instead would round 0.49999999999999994 up. */
  static double round(double a) {
    double whole = Math.floor(Math.abs(a));
    double size = Math.abs(a) - whole >= 0.5 ? whole + 1 : whole;
    return a < 0 ? 0 - size : size;
  }

  static double choose(double condition, double yes, double no) {
    return condition == 0 ? no : condition == 1 ? yes : Double.NaN;
  }
}
