package org.ecotone.numerics.time;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Unknown;

/**
 * Carries the errors of a path along the linearised equations, adding those of each step. Where the
 * path lingers by an unstable state they grow alike at every resolution, so that comparing
 * resolutions would not show them.
 */
public final class ErrorPropagation {
  /** The relative rounding error of one step. */
  private static final double ROUNDING = 2e-16;

  /** Past this relative size the errors say nothing more, and would soon overflow. */
  private static final double SATURATED = 1e30;

  /** An unknown this far below its own greatest size has too little effect to decide an outcome. */
  private static final double FADED = 1e-2;

  private final SplittableRandom signs = new SplittableRandom(1);
  private final Map<Unknown, Double> heights = new HashMap<>();
  private final boolean truncation;
  private final double spatial;
  private double[] error;
  private double size;
  private double rate;
  private double significant;
  private double worst;
  private double longestStep;

  /**
   * Whether steps' errors are reckoned beside rounding, and the share of each change that the mesh
   * gets wrong.
   */
  private OptionalDouble meshShare = OptionalDouble.empty();

  /** The steps' errors, each divided by the size that the rounding errors had when it was made. */
  private double stepErrors;

  private double worstOfSteps;

  private ErrorPropagation(int unknowns, boolean truncation, double spatial) {
    this.error = new double[unknowns];
    this.truncation = truncation;
    this.spatial = spatial;
  }

  /** Follows rounding alone. */
  static ErrorPropagation ofRounding(int unknowns) {
    return new ErrorPropagation(unknowns, false, 0);
  }

  /**
   * Also follows the steps' errors, and those of a mesh that gets each change wrong by the share
   * {@code spatial}.
   */
  public static ErrorPropagation ofTruncation(int unknowns, double spatial) {
    return new ErrorPropagation(unknowns, true, spatial);
  }

  /**
   * From now on, also reckons with the errors of the steps and of a mesh that gets each change
   * wrong by the share {@code spatial}. They are taken to grow as the rounding errors do, which
   * costs no further solve.
   */
  void reckonSteps(double spatial) {
    meshShare = OptionalDouble.of(spatial);
  }

  /** The largest relative size that those errors have had. */
  double worstOfSteps() {
    return worstOfSteps;
  }

  /** The present error, relative to the unknown that it is largest in. */
  double size() {
    return size;
  }

  /** The rate at which it grew in the last step. */
  double rate() {
    return rate;
  }

  /**
   * The present error, apart from a shift in time that is small beside the path's slower motions.
   */
  public double significant() {
    return significant;
  }

  /** The largest that {@link #significant} has been. */
  public double worst() {
    return worst;
  }

  /**
   * Takes in a stretch of the path that was not stepped through, after which the error had this
   * size.
   */
  public void resize(double other) {
    if (significant > 0) {
      error = Vectors.scaled(other / significant, error);
      significant = other;
    }
  }

  void scale(DofRange unit, double factor) {
    unit.scale(error, factor);
  }

  void move(DiscreteSystem from, DiscreteSystem to) {
    error = to.state(from.solution(error));
  }

  /** Takes in one step from the state {@code before}. */
  void follow(Rosenbrock method, Rosenbrock.Step step, double[] before, double length) {
    DiscreteSystem system = method.system();
    double[] after = step.state();
    double old = relative(system, error, before);
    if (old > 0) {
      error = method.propagate(error, step.solver(), length);
    }
    rate = old > 0 ? Math.log(relative(system, error, after) / old) / length : 0;
    double[] change = Vectors.sum(after, -1, before);
    if (Vectors.peak(change) > 0) {
      for (int i = 0; i < error.length; i++) {
        error[i] += (signs.nextBoolean() ? ROUNDING : -ROUNDING) * after[i];
      }
    }
    if (truncation) {
      addTruncation(method, step, change);
    }
    size = relative(system, error, after);
    longestStep = Math.max(longestStep, length);
    if (meshShare.isPresent() && size > 0) {
      double estimate = Math.min(1, relative(system, step.error(), after));
      stepErrors +=
          (trueShare(method, estimate) * estimate
                  + meshShare.getAsDouble() * Math.min(1, relative(system, change, after)))
              / size;
      if (stepErrors * size > worstOfSteps) {
        worstOfSteps =
            Math.max(
                worstOfSteps,
                stepErrors * significant(system, after, change, length, !method.isForced()));
      }
    }
    significant =
        truncation || size > worst
            ? significant(system, after, change, length, truncation && !method.isForced())
            : size;
    worst = Math.max(worst, significant);
    system.primaries().forEach(unit -> heights.merge(unit.unknown(), unit.peak(after), Math::max));
    if (!(size < SATURATED)) {
      worst = SATURATED;
      error = new double[error.length];
    }
  }

  /** The true errors point in unknown directions, so each species gets a share of its own sign. */
  private void addTruncation(Rosenbrock method, Rosenbrock.Step step, double[] change) {
    DiscreteSystem system = method.system();
    double estimate = Math.min(1, relative(system, step.error(), step.state()));
    double trueShare = trueShare(method, estimate);
    double local = trueShare * estimate;
    double byMesh = spatial * Math.min(1, relative(system, change, step.state()));
    Vectors.add(error, spatial, change);
    Vectors.add(error, trueShare, step.error());
    Map<String, Double> shares = new HashMap<>();
    for (DofRange unit : system.primaries()) {
      int index = shares.size();
      double share =
          shares.computeIfAbsent(
              unit.unknown().owner(),
              owner -> (signs.nextBoolean() ? local : -local) + byMesh * Math.cos(2.4 * index));
      for (int i = unit.from(); i < unit.to(); i++) {
        error[i] += share * step.state()[i];
      }
    }
  }

  /**
   * The estimate is of the lower order, and exceeds the true error by about 5 over the e-folds in a
   * step.
   */
  private static double trueShare(Rosenbrock method, double estimate) {
    return Math.min(1, 2 * method.tableau().foldsPerStep(estimate));
  }

  private static double relative(DiscreteSystem system, double[] vector, double[] state) {
    double largest = 0;
    for (DofRange unit : system.primaries()) {
      double own = system.norm(unit, state);
      largest = own > 0 ? Math.max(largest, system.norm(unit, vector) / own) : largest;
    }
    return largest;
  }

  /**
   * In a sudden jump a harmless delay looks like a large error, so unless the equations depend on
   * time, delays are measured against the longest step.
   */
  private double significant(
      DiscreteSystem system, double[] state, double[] change, double length, boolean shiftable) {
    double[] metric = system.metric(state);
    for (DofRange unit : system.units()) {
      if (!unit.isPrimary()
          || unit.peak(state) < FADED * heights.getOrDefault(unit.unknown(), 0.0)) {
        unit.scale(metric, Double.POSITIVE_INFINITY);
      }
    }
    double[] scaled = Vectors.quotient(error, metric);
    double[] motion = Vectors.quotient(change, metric);
    double along = Vectors.dot(scaled, motion) / Vectors.dot(motion, motion);
    double crowd = Math.sqrt(system.primaries().size());
    if (!shiftable || !Double.isFinite(along)) {
      return Math.min(size, Vectors.norm(scaled));
    }
    return Math.min(
        size,
        Math.max(
            Vectors.norm(Vectors.sum(scaled, -along, motion)) / crowd,
            Math.abs(along) * Math.min(Vectors.norm(motion), length / longestStep)));
  }
}
