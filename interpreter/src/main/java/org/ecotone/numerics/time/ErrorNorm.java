package org.ecotone.numerics.time;

import java.util.HashMap;
import java.util.Map;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Unknown;

/**
 * Measures the part of a path's error that could change where it ends. Unknowns that have faded are
 * left out, and so may be a mere delay along the path. The rule is our own.
 */
final class ErrorNorm {
  /** An unknown this far below its own greatest size has too little effect to decide an outcome. */
  private static final double FADED = 1e-2;

  private final Map<Unknown, Double> peaks = new HashMap<>();
  private double longestStep;

  /** Takes in a step of the path, before any error at its end is measured. */
  void observe(DiscreteSystem system, double[] state, double length) {
    longestStep = Math.max(longestStep, length);
    for (DofRange range : system.primaries()) {
      peaks.merge(range.unknown(), range.peak(state), Math::max);
    }
  }

  /** The size of an error relative to the state. */
  double of(DiscreteSystem system, double[] error, double[] state) {
    return Vectors.norm(Vectors.quotient(error, metric(system, state)));
  }

  /**
   * The same where the equations do not depend on time, after a step of this change and length. In
   * a sudden jump a harmless delay looks like a large error, so delays are measured against the
   * longest step.
   */
  double allowingDelay(
      DiscreteSystem system, double[] error, double[] state, double[] change, double length) {
    double[] metric = metric(system, state);
    double[] scaled = Vectors.quotient(error, metric);
    double[] motion = Vectors.quotient(change, metric);
    double along = Vectors.dot(scaled, motion) / Vectors.dot(motion, motion);
    if (!Double.isFinite(along)) {
      return Vectors.norm(scaled);
    }
    return Math.max(
        Vectors.norm(Vectors.sum(scaled, -along, motion)) / Math.sqrt(system.primaries().size()),
        Math.abs(along) * Math.min(Vectors.norm(motion), length / longestStep));
  }

  private double[] metric(DiscreteSystem system, double[] state) {
    double[] metric = system.metric(state);
    for (DofRange range : system.ranges()) {
      if (!range.isPrimary()
          || range.peak(state) < FADED * peaks.getOrDefault(range.unknown(), 0.0)) {
        range.scale(metric, Double.POSITIVE_INFINITY);
      }
    }
    return metric;
  }
}
