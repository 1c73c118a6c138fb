package org.ecotone.numerics.nonlinear;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Unknown;

/**
 * Newton's method for a steady state, keeping a factorisation while it converges fast. It reports
 * the unknowns that converge to zero, which it tells from small ones by their shrinking at every
 * step.
 */
public final class Newton {
  private static final int MAX_ITERATIONS = 90;
  private static final double SHRINKING = 0.2;
  private static final double VANISHED = 1e-10;

  /** Below this, a correction that no longer shrinks is rounding error. */
  private static final double NEARLY = 1e-6;

  /**
   * A steady state.
   *
   * @param noise the relative error left
   * @param solver holds −J near the solution
   * @param predicted where the first step led, which is the solution itself if the equations are
   *     linear
   */
  public record Root(
      double[] state,
      Set<Unknown> vanished,
      double noise,
      LinearSolver solver,
      double[] predicted) {}

  private Newton() {}

  /**
   * Gives up if a surviving unknown moves by more than the share {@code trustRadius} of its size.
   */
  static Optional<Root> solve(
      DiscreteSystem system, double[] start, double trustRadius, double goal, TimeScales scales) {
    // A field that a scalar alone holds in check has a singular block; a slight shift keeps its
    // elimination sound.
    double shift = system.hasScalars() ? 1e-10 * scales.rate() : 0;
    List<DofRange> watched = system.primaries().isEmpty() ? system.units() : system.primaries();
    double[] state = start;
    LinearSolver solver = null;
    double previous = Double.POSITIVE_INFINITY;
    int calm = 0;
    double[] predicted = start;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      boolean fresh = solver == null;
      solver = solver == null ? system.factor(Linearisation.steady(state, shift)) : solver;
      double[] step = system.residual(state, 0, false);
      solver.solve(step);
      double[] next = Vectors.sum(state, 1, step);
      predicted = iteration == 0 ? next : predicted;
      double[] moved = Vectors.sum(next, -1, start);
      Set<Unknown> vanished = new LinkedHashSet<>();
      boolean falling = false;
      double change = 0;
      for (DofRange unit : watched) {
        double size = unit.peak(next);
        if (size <= SHRINKING * unit.peak(state) || size <= 1e-8 * VANISHED * unit.peak(start)) {
          falling |= size > VANISHED * unit.peak(start) || (iteration < 1 && size > 0);
          vanished.add(unit.unknown());
        } else if (!(unit.peak(moved)
                <= trustRadius * Math.max(unit.peak(start), Double.MIN_NORMAL))
            && trustRadius < Double.POSITIVE_INFINITY) {
          return Optional.empty();
        } else {
          change = Math.max(change, unit.peak(step) / size);
        }
      }
      if (!Double.isFinite(Vectors.peak(next))) {
        return Optional.empty();
      }
      double contraction =
          iteration == 0 ? 0.5 : Math.min(1, change / Math.max(previous, Double.MIN_NORMAL));
      double left = change * Math.min(1, 2 * contraction);
      boolean stalled =
          contraction > 0.6
              && fresh
              && (change < NEARLY
                  || (change < 1e-2
                      && iteration > 0
                      && change < rounding(system, solver, next, scales)));
      calm = left <= goal || stalled ? calm + 1 : 0;
      if (!falling
          && calm > 0
          && (calm > 3 || scalarsAgree(system, step, next, Math.max(goal, left)))) {
        return isNonNegative(system, next, vanished)
            ? Optional.of(new Root(next, vanished, left, solver, predicted))
            : Optional.empty();
      }
      if (iteration > 2 && trustRadius < 1 && contraction >= 1 && change > NEARLY && fresh) {
        return Optional.empty();
      }
      solver =
          change > 0.05
                  || (iteration > 0 && contraction > 0.1 && calm == 0)
                  || (falling && iteration % 2 == 1)
              ? null
              : solver;
      state = next;
      previous = change;
    }
    return Optional.empty();
  }

  /** The relative correction that rounding alone could cause, which is large near a threshold. */
  private static double rounding(
      DiscreteSystem system, LinearSolver solver, double[] state, TimeScales scales) {
    double[] response = Vectors.scaled(0.1 * scales.noise(), system.mass(state));
    solver.solve(response);
    return Vectors.peak(Vectors.quotient(response, system.scale(state)));
  }

  private static boolean scalarsAgree(
      DiscreteSystem system, double[] step, double[] state, double goal) {
    return system.units().stream()
        .noneMatch(
            unit -> system.isScalar(unit) && unit.peak(step) > 1e3 * goal * unit.peak(state));
  }

  private static boolean isNonNegative(
      DiscreteSystem system, double[] state, Set<Unknown> vanished) {
    return system.primaries().stream()
        .allMatch(
            unit ->
                vanished.contains(unit.unknown())
                    || (system.mean(unit, state) > 0
                        && unit.lowest(state) > -0.25 * unit.peak(state)));
  }
}
