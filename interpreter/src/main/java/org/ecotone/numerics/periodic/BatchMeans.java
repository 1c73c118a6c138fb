package org.ecotone.numerics.periodic;

import org.apache.commons.math3.stat.StatUtils;

/**
 * The mean of a long irregular series, with an error from the scatter of its batches (Schmeiser
 * 1982). The error holds if each batch is long beside the series' memory, so that their means are
 * nearly independent.
 */
public final class BatchMeans {
  /** With two dozen independent batches, this many cover the true mean in over 99% of runs. */
  private static final double STANDARD_ERRORS = 3;

  /** A mean, and three standard errors. */
  public record Estimate(double mean, double error) {}

  private BatchMeans() {}

  /** From the means of batches of one length. */
  public static Estimate estimate(double[] batches) {
    return new Estimate(
        StatUtils.mean(batches),
        STANDARD_ERRORS * Math.sqrt(StatUtils.variance(batches) / batches.length));
  }
}
