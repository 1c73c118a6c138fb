package org.ecotone.problem.symbolic;

import java.util.Arrays;

/**
 * Evaluates a form at many points at once, an operation at a time, so that the loops are short and
 * the processor can run them in parallel. It gives the same bits as the form's kernels. Each thread
 * needs its own, and each result is overwritten by the next.
 */
public final class Strips {
  /** The most points at once: few enough for all intermediate results to stay in the cache. */
  public static final int LENGTH = 256;

  private final double[][] in;
  private final Run values;
  private final Run slopes;

  Strips(Tape values, Tape slopes, double[] blank) {
    in = new double[blank.length][LENGTH];
    for (int k = 0; k < blank.length; k++) {
      Arrays.fill(in[k], blank[k]);
    }
    this.values = new Run(values, in);
    this.slopes = new Run(slopes, in);
  }

  /** By input, its values at the points, for the caller to fill in. */
  public double[][] inputs() {
    return in;
  }

  /** By formula, its values at the first {@code count} points. A result may be an input itself. */
  public double[][] values(int count) {
    return values.evaluate(count);
  }

  /** The same for the entries of the Jacobian. */
  public double[][] slopes(int count) {
    return slopes.evaluate(count);
  }

  /** A tape with room for the result of each step. */
  private static final class Run {
    private final Tape.Step[] steps;
    private final double[][] results;
    private final double[][] out;

    Run(Tape tape, double[][] in) {
      steps = tape.steps();
      results = new double[steps.length][];
      for (int s = 0; s < steps.length; s++) {
        results[s] = steps[s].isInput() ? in[steps[s].a()] : new double[LENGTH];
        if (steps[s].op() == null && !steps[s].isInput()) {
          Arrays.fill(results[s], steps[s].constant());
        }
      }
      out = Arrays.stream(tape.results()).mapToObj(s -> results[s]).toArray(double[][]::new);
    }

    double[][] evaluate(int count) {
      for (int s = 0; s < steps.length; s++) {
        Tape.Step step = steps[s];
        Op op = step.op();
        if (op == null) {
          continue;
        }
        double[] a = results[step.a()];
        double[] b = step.b() == Tape.NONE ? a : results[step.b()];
        Tabulation table = step.table();
        if (table != null) {
          read(table, a, results[s], count);
        } else if (op == Op.ADD) {
          add(a, b, results[s], count);
        } else if (op == Op.SUBTRACT) {
          subtract(a, b, results[s], count);
        } else if (op == Op.MULTIPLY) {
          multiply(a, b, results[s], count);
        } else if (op == Op.DIVIDE) {
          divide(a, b, results[s], count);
        } else if (op == Op.NEGATE) {
          negate(a, results[s], count);
        } else {
          apply(op, a, b, step.c() == Tape.NONE ? a : results[step.c()], results[s], count);
        }
      }
      return out;
    }
  }

  private static void read(Tabulation table, double[] a, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = table.at(a[i]);
    }
  }

  private static void add(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] + b[i];
    }
  }

  private static void subtract(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] - b[i];
    }
  }

  private static void multiply(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] * b[i];
    }
  }

  private static void divide(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] / b[i];
    }
  }

  private static void negate(double[] a, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = -a[i];
    }
  }

  private static void apply(Op op, double[] a, double[] b, double[] c, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = op.apply(a[i], b[i], c[i]);
    }
  }
}
