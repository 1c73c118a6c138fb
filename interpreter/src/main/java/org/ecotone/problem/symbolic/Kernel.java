package org.ecotone.problem.symbolic;

/** Evaluates several formulas at one point. */
public interface Kernel {
  /** Reads {@code in}, writes {@code out}; safe to call from several threads. */
  void evaluate(double[] in, double[] out);
}
