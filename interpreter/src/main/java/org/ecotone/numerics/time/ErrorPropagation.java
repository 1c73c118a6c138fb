package org.ecotone.numerics.time;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.linear.Vectors;

/**
 * Carries the errors of a path along the linearised equations, adding those of each step (Hairer,
 * Nørsett and Wanner 1993, section II.3). Where the path lingers by an unstable state they grow
 * alike at every resolution, so that comparing resolutions would not show them. The result is an
 * estimate, and no bound: the local errors get pseudo-random signs, by a rule of our own. The signs
 * are the same on every run.
 */
public final class ErrorPropagation {
  /** The relative rounding error of one step, about one ulp. */
  private static final double ROUNDING = 2e-16;

  /** Past this relative size the errors say nothing more, and would soon overflow. */
  private static final double SATURATED = 1e30;

  /** Nearly the golden angle, whose multiples have cosines that do not repeat. */
  private static final double GOLDEN_ANGLE = 2.4;

  /**
   * The estimate of a step is of the lower order. The true error over it is taken as this times the
   * e-folds in the step, which errs on the large side.
   */
  private static final double TRUE_ERROR_PER_FOLD = 2;

  /** The local errors that the carried vector is made of. */
  private enum Carried {
    ROUNDING,
    ROUNDING_AND_TRUNCATION
  }

  private final Carried carried;
  private final SplittableRandom signs = new SplittableRandom(1);
  private final ErrorNorm norm = new ErrorNorm();
  private double[] error;
  private double size;
  private double rate;
  private double significant;
  private double worst;

  /** The share of each change that the mesh gets wrong. */
  private double meshError;

  private boolean estimatesTruncation;

  /** The truncation errors, each divided by the size that the carried one had when it was made. */
  private double truncationRatio;

  private double worstTruncation;

  private ErrorPropagation(Carried carried, int unknowns, double meshError) {
    this.carried = carried;
    this.error = new double[unknowns];
    this.meshError = meshError;
  }

  /** Follows rounding alone. */
  static ErrorPropagation ofRounding(int unknowns) {
    return new ErrorPropagation(Carried.ROUNDING, unknowns, 0);
  }

  /**
   * Also follows the steps' errors, and those of a mesh that gets each change wrong by the share
   * {@code meshError}.
   */
  public static ErrorPropagation ofTruncation(int unknowns, double meshError) {
    return new ErrorPropagation(Carried.ROUNDING_AND_TRUNCATION, unknowns, meshError);
  }

  /**
   * From now on, estimates beside rounding the errors of the steps, and of a mesh that gets each
   * change wrong by this share. They are taken to grow as the rounding errors do, which costs no
   * further solve.
   */
  void estimateTruncation(double meshShare) {
    estimatesTruncation = true;
    meshError = meshShare;
  }

  /** The largest relative size that those errors have had. */
  double worstTruncation() {
    return worstTruncation;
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

  void scale(DofRange range, double factor) {
    range.scale(error, factor);
  }

  void move(DiscreteSystem from, DiscreteSystem to) {
    error = to.state(from.solution(error));
  }

  /** Takes in one step from the state {@code before}. */
  void follow(
      Rosenbrock method, Rosenbrock.Step step, double[] before, double length, double roundings) {
    DiscreteSystem system = method.system();
    double[] after = step.state();
    double old = relative(system, error, before);
    if (old > 0) {
      error = method.propagate(error, step.solver(), length);
    }
    rate = old > 0 ? Math.log(relative(system, error, after) / old) / length : 0;
    double[] change = Vectors.sum(after, -1, before);
    if (Vectors.peak(change) > 0) {
      addRounding(after, roundings * ROUNDING);
    }
    if (carried == Carried.ROUNDING_AND_TRUNCATION) {
      addTruncation(method, step, change);
    }
    size = relative(system, error, after);
    norm.observe(system, after, length);
    if (estimatesTruncation && size > 0) {
      accumulateTruncation(method, step, change, length);
    }
    significant =
        switch (carried) {
          case ROUNDING -> size > worst ? Math.min(size, norm.of(system, error, after)) : size;
          case ROUNDING_AND_TRUNCATION -> apartFromDelay(method, after, change, length);
        };
    worst = Math.max(worst, significant);
    if (!(size < SATURATED)) {
      worst = SATURATED;
      error = new double[error.length];
    }
  }

  private void addRounding(double[] state, double share) {
    for (int i = 0; i < error.length; i++) {
      error[i] += (signs.nextBoolean() ? share : -share) * state[i];
    }
  }

  /**
   * The true errors point in unknown directions, so each owner's unknowns get a share of theirs.
   */
  private void addTruncation(Rosenbrock method, Rosenbrock.Step step, double[] change) {
    DiscreteSystem system = method.system();
    double estimate = Math.min(1, relative(system, step.error(), step.state()));
    double trueShare = trueShare(method, estimate);
    double local = trueShare * estimate;
    double byMesh = meshError * Math.min(1, relative(system, change, step.state()));
    Vectors.add(error, meshError, change);
    Vectors.add(error, trueShare, step.error());
    Map<String, Double> shares = new HashMap<>();
    for (DofRange range : system.primaries()) {
      int index = shares.size();
      double share =
          shares.computeIfAbsent(
              range.unknown().owner(),
              owner ->
                  (signs.nextBoolean() ? local : -local) + byMesh * Math.cos(GOLDEN_ANGLE * index));
      for (int i = range.from(); i < range.to(); i++) {
        error[i] += share * step.state()[i];
      }
    }
  }

  private void accumulateTruncation(
      Rosenbrock method, Rosenbrock.Step step, double[] change, double length) {
    DiscreteSystem system = method.system();
    double[] after = step.state();
    double estimate = Math.min(1, relative(system, step.error(), after));
    truncationRatio +=
        (trueShare(method, estimate) * estimate
                + meshError * Math.min(1, relative(system, change, after)))
            / size;
    if (truncationRatio * size > worstTruncation) {
      worstTruncation =
          Math.max(
              worstTruncation, truncationRatio * apartFromDelay(method, after, change, length));
    }
  }

  /** A delay is harmless only if the equations do not depend on time. */
  private double apartFromDelay(Rosenbrock method, double[] state, double[] change, double length) {
    DiscreteSystem system = method.system();
    return Math.min(
        size,
        method.isForced()
            ? norm.of(system, error, state)
            : norm.allowingDelay(system, error, state, change, length));
  }

  /** A step's true error as a share of its estimate. */
  private static double trueShare(Rosenbrock method, double estimate) {
    return Math.min(1, TRUE_ERROR_PER_FOLD * method.tableau().foldsPerStep(estimate));
  }

  private static double relative(DiscreteSystem system, double[] vector, double[] state) {
    double largest = 0;
    for (DofRange range : system.primaries()) {
      double own = system.norm(range, state);
      largest = own > 0 ? Math.max(largest, system.norm(range, vector) / own) : largest;
    }
    return largest;
  }
}
