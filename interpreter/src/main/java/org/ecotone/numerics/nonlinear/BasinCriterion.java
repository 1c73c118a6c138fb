package org.ecotone.numerics.nonlinear;

import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Unknown;

/**
 * Tests that a state lies so near a steady one that time would take it there, as Newton's method
 * did. That holds where the nonlinear terms are small beside the linear decay, which is Lyapunov's
 * theorem on linearised stability (Khalil 2002, section 4.3). Nearness alone shows nothing: a
 * saddle or an unstable cycle can lie arbitrarily close. The terms are sampled, not bounded, so
 * this is a test with a margin and no proof.
 */
public final class BasinCriterion {
  /** How far Newton's method may move a state that time has brought near its end. */
  public static final double TRUST_RADIUS = 0.05;

  /** A state this near an unstable one has reached it. */
  public static final double COINCIDENT = 1e-9;

  /** The most that the nonlinear terms may be of the linear ones. At 1 they can balance them. */
  private static final double NONLINEAR = 0.15;

  /** States this close are the same at the usual tolerance, even if the root is a multiple one. */
  private static final double SAME = 1e-7;

  /**
   * Over a turn only the damping opposes them, and of that they are allowed this many times less.
   */
  private static final double SPIRAL_MARGIN = 3;

  /** The offset is tried in this many directions, a quarter turn apart, and in their opposites. */
  private static final int PHASES = 2;

  private BasinCriterion() {}

  /** Whether each unknown of a state differs from another solution's by less than this share. */
  public static boolean coincide(
      DiscreteSystem system, double[] state, Solution other, double within) {
    double[] difference = Vectors.sum(state, -1, system.state(other));
    return Vectors.peak(Vectors.quotient(difference, system.scale(state))) < within;
  }

  /**
   * Whether the way from {@code start} to a root is nearly linear, and the unknowns that vanish on
   * it displace the others by no more than the {@link #TRUST_RADIUS}.
   */
  public static boolean isLinear(DiscreteSystem system, double[] start, Newton.Root root) {
    double[] distance = Vectors.sum(root.state(), -1, start);
    double[] miss = Vectors.sum(root.predicted(), -1, root.state());
    double[] displacement = displacement(system, start, root);
    double far = 0;
    double missed = 0;
    for (DofRange range : system.primaries()) {
      double size = Math.max(range.peak(start), Double.MIN_NORMAL);
      if (root.vanished().contains(range.unknown())) {
        if (!(range.peak(miss) <= NONLINEAR * size)) {
          return false;
        }
      } else if (!(range.peak(displacement) <= TRUST_RADIUS * size)) {
        return false;
      } else {
        far = Math.max(far, Math.max(range.peak(distance), range.peak(displacement)) / size);
        missed = Math.max(missed, range.peak(miss) / size);
      }
    }
    return missed <= NONLINEAR * far + SAME;
  }

  /** How far the vanishing unknowns would move the others, if they stayed as at the start. */
  private static double[] displacement(DiscreteSystem system, double[] start, Newton.Root root) {
    if (root.vanished().isEmpty() || root.vanished().size() >= system.primaries().size()) {
      return new double[start.length];
    }
    Set<Unknown> zeros = system.problem().vanishing(root.vanished());
    double[] without = start.clone();
    zeros.forEach(unknown -> system.range(unknown).scale(without, 0));
    double[] response =
        Vectors.sum(system.residual(start, 0, false), -1, system.residual(without, 0, false));
    zeros.forEach(unknown -> system.range(unknown).scale(response, 0));
    root.solver().solve(response);
    return response;
  }

  /**
   * Whether an oscillation about a root, with this ratio of decay to frequency, dies out from
   * {@code start}. Quadratic terms average out over a turn and act only through their square, which
   * is why the even and odd parts are taken apart (Kuznetsov 2004, section 3.5).
   */
  public static boolean spiralsIn(
      DiscreteSystem system, double[] start, double[] root, LinearSolver solver, double damping) {
    double[] scale = system.scale(root);
    ToDoubleFunction<double[]> size = vector -> Vectors.peak(Vectors.quotient(vector, scale));
    double[] offset = Vectors.sum(start, -1, root);
    double radius = size.applyAsDouble(offset);
    for (int phase = 0; phase < PHASES && radius > SAME; phase++) {
      double[] forward = correction(system, Vectors.sum(root, 1, offset), solver);
      double[] backward = correction(system, Vectors.sum(root, -1, offset), solver);
      double[] halfway = correction(system, Vectors.sum(root, 0.5, offset), solver);
      // With F = L + Q + C at the offset, these are 2Q and 3C/4.
      double[] even = Vectors.sum(forward, 1, backward);
      double[] odd = Vectors.sum(Vectors.sum(forward, -2, halfway), -0.25, even);
      double quadratic = size.applyAsDouble(even) / (2 * radius);
      double cubic = size.applyAsDouble(odd) / (3.0 / 4 * radius);
      if (!(quadratic * quadratic + cubic <= NONLINEAR * damping / SPIRAL_MARGIN)) {
        return false;
      }
      offset = system.mass(offset);
      solver.solve(offset);
      offset = Vectors.scaled(radius / size.applyAsDouble(offset), offset);
    }
    return true;
  }

  private static double[] correction(DiscreteSystem system, double[] state, LinearSolver solver) {
    double[] correction = system.residual(state, 0, false);
    solver.solve(correction);
    return correction;
  }
}
