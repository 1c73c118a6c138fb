package org.ecotone.numerics.periodic;

import org.apache.commons.math3.stat.StatUtils;

/** The mean of a long irregular series, with an error from the scatter of its batches. */
public final class BatchMeans {
  private BatchMeans() {}

  /** The mean, and three standard errors. */
  public static double[] of(double[] batches) {
    return new double[] {
      StatUtils.mean(batches), 3 * Math.sqrt(StatUtils.variance(batches) / batches.length)
    };
  }
}
