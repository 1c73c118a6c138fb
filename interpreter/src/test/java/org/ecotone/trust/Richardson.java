package org.ecotone.trust;

import java.util.function.IntFunction;

/** Extrapolates results at successively smaller steps to a step of zero. */
final class Richardson {
  /** What rounding may leave after some thousands of steps, relative to the result. */
  private static final double ROUNDING = 1e-12;

  private Richardson() {}

  /** For RK4, whose error has every power of the step from the fourth. */
  static Estimate[] rungeKutta(IntFunction<double[]> refinedBy) {
    return tableau(refinedBy, 3, 4, 1);
  }

  /** For symmetric differences, whose error has only even powers of the step. */
  static Estimate[] romberg(int levels, IntFunction<double[]> refinedBy) {
    return tableau(refinedBy, levels, 2, 2);
  }

  /** For two runs of eighth order, with steps as 3 to 2. The bound is thrice the correction. */
  static Estimate[] eighthOrder(double[] coarse, double[] fine) {
    Estimate[] limits = new Estimate[fine.length];
    for (int i = 0; i < fine.length; i++) {
      double correction = (fine[i] - coarse[i]) / (Math.pow(1.5, 8) - 1);
      double bound = 3 * Math.abs(correction) + 10 * ROUNDING * Math.abs(fine[i]);
      limits[i] = new Estimate(fine[i] + correction, bound);
    }
    return limits;
  }

  /** The bound is all that the finest level changed, so it does not rest on the assumed order. */
  private static Estimate[] tableau(
      IntFunction<double[]> refinedBy, int levels, int firstOrder, int orderStep) {
    double[][] runs = new double[levels][];
    for (int level = 0; level < levels; level++) {
      runs[level] = refinedBy.apply(1 << level);
      Redraw.unless(runs[level].length == runs[0].length);
    }
    Estimate[] limits = new Estimate[runs[0].length];
    for (int i = 0; i < limits.length; i++) {
      double[] column = new double[levels];
      for (int level = 0; level < levels; level++) {
        column[level] = runs[level][i];
      }
      for (int pass = 1; pass < levels; pass++) {
        double gain = Math.pow(2, firstOrder + (pass - 1) * orderStep) - 1;
        for (int level = levels - 1; level >= pass; level--) {
          column[level] += (column[level] - column[level - 1]) / gain;
        }
      }
      double best = column[levels - 1];
      limits[i] =
          new Estimate(best, Math.abs(best - column[levels - 2]) + ROUNDING * Math.abs(best));
    }
    return limits;
  }
}
