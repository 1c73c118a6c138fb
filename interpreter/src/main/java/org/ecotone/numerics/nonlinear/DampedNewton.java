package org.ecotone.numerics.nonlinear;

import java.util.Optional;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;

/**
 * Newton's method with a line search (Kelley 2003, section 1.6), for equations that turn sharply:
 * at a threshold, or where a term saturates at once. Each step stops where the residual is at right
 * angles to it, which for a source that falls with the unknown is the least energy along it.
 * Formulas see zero where a field has undershot, so no step meets a pole at negative values. A root
 * that it returns has a full Newton correction within the goal, or one that is only chatter.
 */
final class DampedNewton {
  /** A bound on the work; a caller that gets no root lets time go on instead. */
  private static final int MAX_ITERATIONS = 60;

  /** Enough to find a turn that lies within a billionth of the step. */
  private static final int MAX_BISECTIONS = 30;

  /** This many first steps may be cut to any length, as they find the turn. */
  private static final int FIRST_STEPS = 4;

  /** A step may stop once the residual along it has fallen to this share. */
  private static final double ENOUGH = 0.1;

  /** A search whose steps are still cut this short after the first few is getting nowhere. */
  private static final double STUCK = 1e-6;

  private DampedNewton() {}

  /**
   * Gives up if an unknown moves by more than the share {@code trustRadius} of its size. A
   * correction below {@code chatter} that no longer shrinks is that of nodes at a kink, and counts
   * as noise.
   */
  static Optional<Newton.Root> solve(
      DiscreteSystem system,
      double[] start,
      double trustRadius,
      double goal,
      double chatter,
      TimeScales scales) {
    double[] scale = system.scale(start);
    double[] state = start;
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      LinearSolver solver =
          system.factor(
              new Linearisation(state, 0, Newton.shift(system, scales), true, Mesh.Mode.SYMMETRIC));
      double[] residual = system.residual(state, 0, true);
      double[] step = residual.clone();
      solver.solve(step, Newton.FORCING);
      double change = Vectors.peak(Vectors.quotient(step, scale));
      if (!Double.isFinite(change)) {
        break;
      } else if (change <= goal || (change < chatter && change > Newton.STAGNANT * previous)) {
        double[] root = Vectors.sum(state, 1, step);
        return Optional.of(new Newton.Root(root, Set.of(), change, solver, root, iteration + 1));
      }
      double share = lineSearch(system, state, step, residual, scale);
      state = Vectors.sum(state, share, step);
      if ((share < STUCK && iteration >= FIRST_STEPS)
          || !(Vectors.peak(Vectors.quotient(Vectors.sum(state, -1, start), scale))
              <= trustRadius)) {
        break;
      }
      previous = change;
    }
    return Optional.empty();
  }

  /** The share of a step at which the residual along it changes sign, by bisection. */
  private static double lineSearch(
      DiscreteSystem system, double[] state, double[] step, double[] residual, double[] scale) {
    double[] weights = Vectors.quotient(Vectors.quotient(step, scale), scale);
    system.constrained().stream().forEach(i -> weights[i] = 0);
    double first = Vectors.dot(weights, residual);
    double low = 0;
    double high = 1;
    for (int round = 0; round < MAX_BISECTIONS && first != 0; round++) {
      double share = round == 0 ? 1 : (low + high) / 2;
      double left =
          Vectors.dot(weights, system.residual(Vectors.sum(state, share, step), 0, true)) / first;
      if (Math.abs(left) <= ENOUGH || (round == 0 && left > 0)) {
        return share;
      }
      low = left > 0 ? share : low;
      high = left > 0 ? high : share;
    }
    return high;
  }
}
