package org.ecotone.problem.symbolic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Formulas as straight-line code, with common parts computed once. It is interpreted at first and
 * compiled to bytecode once it has run often enough to repay loading the compiler.
 */
final class Tape implements Kernel {
  /** A compromise: compiling sooner slows short runs, and later slows long ones. */
  private static final long STEPS_BEFORE_COMPILING = 400_000;

  /** Longer methods are not compiled by the JIT. */
  private static final int MAX_COMPILED_STEPS = 700;

  /** An operand that a step does not have. Steps run in the innermost loop, so this is an index. */
  static final int NONE = -1;

  /**
   * One step: an operation on earlier steps, with its table if it has one; an input ({@code a}); or
   * a constant.
   */
  record Step(@Nullable Op op, int a, int b, int c, double constant, @Nullable Tabulation table) {
    boolean isInput() {
      return op == null && a != NONE;
    }
  }

  private final Step[] steps;
  private final int[] results;
  private long work;
  private volatile @Nullable Kernel compiled;

  /** The terms' symbols must all be slots. */
  Tape(List<Term> outputs) {
    List<Step> code = new ArrayList<>();
    Map<Term, Integer> seen = new HashMap<>();
    results = outputs.stream().mapToInt(term -> emit(term, code, seen)).toArray();
    steps = code.toArray(new Step[0]);
  }

  private static int emit(Term term, List<Step> code, Map<Term, Integer> seen) {
    Integer known = seen.get(term);
    if (known != null) {
      return known;
    }
    if (term instanceof Term.Node node) {
      int[] at = new int[3];
      for (int i = 0; i < node.args().size(); i++) {
        at[i] = emit(node.arg(i), code, seen);
      }
      boolean square = node.op() == Op.POWER && node.arg(1).is(2);
      code.add(
          square
              ? new Step(Op.MULTIPLY, at[0], at[0], NONE, 0, null)
              : new Step(
                  node.op(),
                  at[0],
                  node.args().size() > 1 ? at[1] : NONE,
                  node.args().size() > 2 ? at[2] : NONE,
                  0,
                  node.isTabulated() ? node.table() : null));
    } else if (term instanceof Term.Const c) {
      code.add(new Step(null, NONE, NONE, NONE, c.value(), null));
    } else {
      code.add(new Step(null, ((Slot) ((Term.Var) term).symbol()).index(), NONE, NONE, 0, null));
    }
    seen.put(term, code.size() - 1);
    return code.size() - 1;
  }

  @Override
  public void evaluate(double[] in, double[] out) {
    Kernel fast = compiled;
    if (fast != null) {
      fast.evaluate(in, out);
      return;
    }
    double[] values = new double[steps.length];
    for (int i = 0; i < steps.length; i++) {
      Step step = steps[i];
      Op op = step.op();
      Tabulation table = step.table();
      if (table != null) {
        values[i] = table.at(values[step.a()]);
      } else if (op == null) {
        values[i] = step.isInput() ? in[step.a()] : step.constant();
      } else {
        values[i] =
            op.apply(
                values[step.a()],
                step.b() == NONE ? 0 : values[step.b()],
                step.c() == NONE ? 0 : values[step.c()]);
      }
    }
    for (int i = 0; i < results.length; i++) {
      out[i] = values[results[i]];
    }
    // A count lost between threads only delays compiling; both forms give the same bits.
    work += steps.length;
    if (work > STEPS_BEFORE_COMPILING && steps.length <= MAX_COMPILED_STEPS) {
      compiled = compile();
    }
  }

  Step[] steps() {
    return steps;
  }

  int[] results() {
    return results;
  }

  Kernel compile() {
    return Bytecode.compile(steps, results);
  }
}
