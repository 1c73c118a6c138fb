package org.ecotone.numerics.eigen;

import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;

/**
 * Shows that a steady state with one field on each site is stable, with a few solves by a Jacobian
 * that is already factorised, which may be that of a nearby state. The estimates are rough, and
 * empty in doubt. Each {@code solver} holds −J.
 */
public final class DecayEstimate {
  /** A response that undershoots zero by less than this share of its peak counts as positive. */
  private static final double UNDERSHOOT = 1e-9;

  /** The relative step of a difference of the equations, well clear of rounding and curvature. */
  private static final double DIFFERENCE_STEP = 1e-5;

  /** The difference must show this share of the restoring force that the matrix claims. */
  private static final double CONFIRMED = 0.5;

  /**
   * A decay below this share of the fastest rate is left to Arnoldi's method and its error bound.
   */
  private static final double SLOWEST = 1e-8;

  /** More inverse iterations than this would cost about as much as Arnoldi's method. */
  private static final int MAX_ITERATIONS = 6;

  /** Two iterations that agree to this share have converged far enough for a sign. */
  private static final double CONVERGED = 0.05;

  /** A value within this share of the known one is that eigenvalue, on another mesh. */
  private static final double SAME = 0.4;

  private final DiscreteSystem system;
  private final double[] state;
  private final TimeScales scales;

  public DecayEstimate(DiscreteSystem system, double[] state, TimeScales scales) {
    this.system = system;
    this.state = state;
    this.scales = scales;
  }

  /**
   * A negative bound on the rightmost eigenvalue, if the maximum principle gives one: that is so
   * when −J maps some positive state to a positive one (Berman and Plemmons 1994, chapter 6).
   */
  public OptionalDouble byMaximumPrinciple(LinearSolver solver) {
    double[] load = system.mass(system.uniform(1));
    double[] response = load.clone();
    solver.solve(response);
    double longest = 0;
    for (DofRange range : system.primaries()) {
      if (!system.isScalar(range)
          && !(range.lowest(response) >= -UNDERSHOOT * range.peak(response))) {
        return OptionalDouble.empty();
      }
      longest = Math.max(longest, range.peak(response));
    }
    // A singular matrix is given a least pivot, which would pass for a slow decay; the equations
    // themselves must confirm it.
    double step = DIFFERENCE_STEP / Vectors.peak(Vectors.quotient(response, system.scale(state)));
    double[] restoring =
        Vectors.sum(
            system.residual(state, 0, false),
            -1,
            system.residual(Vectors.sum(state, step, response), 0, false));
    boolean confirmed =
        longest * SLOWEST * scales.rate() < 1
            && Vectors.dot(restoring, load) > CONFIRMED * step * Vectors.dot(load, load);
    return confirmed ? OptionalDouble.of(-1 / longest) : OptionalDouble.empty();
  }

  /**
   * The eigenvalue nearest zero, if inverse iteration shows it to be a real one near {@code known}.
   */
  public OptionalDouble near(double known, LinearSolver solver) {
    UnaryOperator<double[]> inverse = RitzValues.resolvent(system, solver, system.metric(state));
    double[] x = Vectors.noise(state.length);
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      double[] y = inverse.apply(x);
      double value = -Vectors.dot(x, y) / Vectors.dot(y, y);
      if (Math.abs(value / previous - 1) < CONVERGED && Math.abs(value / known - 1) < SAME) {
        return OptionalDouble.of(value);
      }
      previous = value;
      x = Vectors.scaled(1 / Vectors.norm(y), y);
    }
    return OptionalDouble.empty();
  }
}
