package org.ecotone.numerics.nonlinear;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Unknown;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method for a steady state, keeping a factorisation while it converges fast (Kelley 2003,
 * chapter 2). A root that it returns is finite and not plainly negative, and its estimated error
 * meets the goal or is down to rounding. It reports the unknowns that converge to zero, which it
 * tells from small ones by their shrinking at every step; that rule is our own, and the thresholds
 * are chosen by experiment.
 */
public final class Newton {
  /** A correction above this share of the last has stagnated; a double root's shrinks by half. */
  static final double STAGNANT = 0.6;

  /**
   * The accuracy of an iterative solve, which then slows no step much (Dembo, Eisenstat and
   * Steihaug 1982).
   */
  static final double FORCING = 1e-3;

  /** A bound on the work, with room for the slow convergence to a multiple root. */
  private static final int MAX_ITERATIONS = 90;

  /** The shift, as a share of the fastest rate: enough to pivot on, too little to slow a step. */
  private static final double SHIFT = 1e-10;

  /** An unknown that a step takes below this share of its size is converging to zero. */
  private static final double SHRINKING = 0.2;

  /** It has got there once it is below this share of its start. */
  private static final double VANISHED = 1e-10;

  /** Below this share it is the others' rounding error, and need not go on shrinking. */
  private static final double RESIDUE = 1e-8 * VANISHED;

  /** Below this, a correction that no longer shrinks is rounding error. */
  private static final double NEARLY = 1e-6;

  /** Near a bifurcation so is one up to this size, if the response to rounding is as large. */
  private static final double ILL_CONDITIONED = 1e-2;

  /** The contraction that is assumed of the first step: the one that claims no gain from it. */
  private static final double FIRST_CONTRACTION = 0.5;

  /** After a step of this relative size the Jacobian is out of date. */
  private static final double LONG_STEP = 0.05;

  /** So it is if a correction is above this share of the last. */
  private static final double SLOW_CONTRACTION = 0.1;

  /** Corrections may grow in this many first steps; later growth near the start is divergence. */
  private static final int FIRST_STEPS = 3;

  /** A scalar that follows from the fields may lag this far behind the goal. */
  private static final double SCALAR_SLACK = 1e3;

  /** It is awaited for this many steps, since one that is zero has no relative accuracy. */
  private static final int SCALAR_STEPS = 3;

  /** A coarse mesh may undershoot zero by this share of the peak; more is a negative root. */
  private static final double UNDERSHOOT = 0.25;

  /** The rounding that is usual in a rate, as a share of the bound {@link TimeScales#noise}. */
  private static final double USUAL_ROUNDING = 0.1;

  /**
   * A steady state.
   *
   * @param vanished the unknowns that converge to zero
   * @param noise the relative error left
   * @param solver holds −J near the solution
   * @param predicted where the first step led, which is the solution itself if the equations are
   *     linear
   * @param iterations the steps that were taken
   */
  public record Root(
      double[] state,
      Set<Unknown> vanished,
      double noise,
      LinearSolver solver,
      double[] predicted,
      int iterations) {}

  /**
   * What one step did.
   *
   * @param falling whether one of the {@code vanished} has not got to zero yet
   * @param change the largest relative correction of the others
   */
  private record Progress(Set<Unknown> vanished, boolean falling, double change) {}

  private final DiscreteSystem system;
  private final double[] start;
  private final double trustRadius;
  private final double goal;
  private final TimeScales scales;

  private Newton(
      DiscreteSystem system, double[] start, double trustRadius, double goal, TimeScales scales) {
    this.system = system;
    this.start = start;
    this.trustRadius = trustRadius;
    this.goal = goal;
    this.scales = scales;
  }

  /**
   * Seeks a root to the relative accuracy {@code goal}. Gives up if an unknown that does not vanish
   * moves by more than the share {@code trustRadius} of its size.
   */
  static Optional<Root> solve(
      DiscreteSystem system, double[] start, double trustRadius, double goal, TimeScales scales) {
    return new Newton(system, start, trustRadius, goal, scales).iterate();
  }

  /**
   * A field that a scalar alone holds in check has a singular block; a slight shift keeps its
   * elimination sound.
   */
  static double shift(DiscreteSystem system, TimeScales scales) {
    return system.hasScalars() ? SHIFT * scales.rate() : 0;
  }

  private Optional<Root> iterate() {
    double[] state = start;
    double[] predicted = start;
    LinearSolver solver = null;
    double previous = Double.POSITIVE_INFINITY;
    int convergedSteps = 0;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      boolean first = iteration == 0;
      boolean fresh = solver == null;
      if (solver == null) {
        solver = system.factor(Linearisation.steady(state, shift(system, scales)));
      }
      double[] step = system.residual(state, 0, false);
      solver.solve(step, FORCING);
      double[] next = Vectors.sum(state, 1, step);
      predicted = first ? next : predicted;
      Progress progress = measure(state, step, next, iteration);
      if (progress == null) {
        break;
      }
      double change = progress.change();
      double contraction =
          first ? FIRST_CONTRACTION : Math.min(1, change / Math.max(previous, Double.MIN_NORMAL));
      // The rest of a geometric series, for contractions up to a half.
      double left = change * Math.min(1, 2 * contraction);
      boolean stalled = fresh && contraction > STAGNANT && isRounding(change, solver, next);
      convergedSteps = left <= goal || stalled ? convergedSteps + 1 : 0;
      if (!progress.falling()
          && convergedSteps > 0
          && (convergedSteps > SCALAR_STEPS || scalarsAgree(step, next, Math.max(goal, left)))) {
        return isNonNegative(next, progress.vanished())
            ? Optional.of(
                new Root(next, progress.vanished(), left, solver, predicted, iteration + 1))
            : Optional.empty();
      }
      if (iteration >= FIRST_STEPS
          && trustRadius < 1
          && fresh
          && contraction >= 1
          && change > NEARLY) {
        break;
      }
      boolean outOfDate =
          change > LONG_STEP
              || (!first && contraction > SLOW_CONTRACTION && convergedSteps == 0)
              || (progress.falling() && iteration % 2 == 1);
      solver = outOfDate ? null : solver;
      state = next;
      previous = change;
    }
    return Optional.empty();
  }

  /** Null if the step leaves the trust region, or is not finite. */
  private @Nullable Progress measure(double[] state, double[] step, double[] next, int iteration) {
    double[] moved = Vectors.sum(next, -1, start);
    Set<Unknown> vanished = new LinkedHashSet<>();
    boolean falling = false;
    double change = 0;
    for (DofRange range : system.primaries().isEmpty() ? system.ranges() : system.primaries()) {
      double size = range.peak(next);
      double startSize = range.peak(start);
      if (size <= SHRINKING * range.peak(state) || size <= RESIDUE * startSize) {
        // One step cannot tell zero from a small root.
        falling |= size > VANISHED * startSize || (iteration == 0 && size > 0);
        vanished.add(range.unknown());
      } else if (trustRadius < Double.POSITIVE_INFINITY
          && !(range.peak(moved) <= trustRadius * Math.max(startSize, Double.MIN_NORMAL))) {
        return null;
      } else {
        change = Math.max(change, range.peak(step) / size);
      }
    }
    return Double.isFinite(Vectors.peak(next)) ? new Progress(vanished, falling, change) : null;
  }

  /** Whether rounding alone could cause this relative correction. */
  private boolean isRounding(double change, LinearSolver solver, double[] state) {
    if (change < NEARLY || !(change < ILL_CONDITIONED)) {
      return change < NEARLY;
    }
    double[] response = Vectors.scaled(USUAL_ROUNDING * scales.noise(), system.mass(state));
    solver.solve(response);
    return change < Vectors.peak(Vectors.quotient(response, system.scale(state)));
  }

  private boolean scalarsAgree(double[] step, double[] state, double accuracy) {
    return system.ranges().stream()
        .noneMatch(
            range ->
                system.isScalar(range)
                    && range.peak(step) > SCALAR_SLACK * accuracy * range.peak(state));
  }

  private boolean isNonNegative(double[] state, Set<Unknown> vanished) {
    return system.primaries().stream()
        .allMatch(
            range ->
                vanished.contains(range.unknown())
                    || (system.mean(range, state) > 0
                        && range.lowest(state) > -UNDERSHOOT * range.peak(state)));
  }
}
