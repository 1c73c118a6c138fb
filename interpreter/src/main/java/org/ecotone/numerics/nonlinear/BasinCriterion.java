package org.ecotone.numerics.nonlinear;

import java.util.function.ToDoubleFunction;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Unknown;

/**
 * Tests that a state lies so near a steady one that time would take it there, as Newton's method
 * did. That holds where the nonlinear terms are small beside the linear decay, which is Lyapunov's
 * theorem on linearised stability. Nearness alone shows nothing: a saddle or an unstable cycle can
 * lie arbitrarily close.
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

  private BasinCriterion() {}

  /**
   * Whether the way from {@code start} to a root is nearly linear, and the species that vanish on
   * it displace the others by no more than the share {@code trustRadius}.
   */
  public static boolean isLinear(
      DiscreteSystem system, double[] start, Newton.Root root, double trustRadius) {
    double[] distance = Vectors.sum(root.state(), -1, start);
    double[] miss = Vectors.sum(root.predicted(), -1, root.state());
    double[] push = new double[start.length];
    if (!root.vanished().isEmpty() && root.vanished().size() < system.primaries().size()) {
      double[] without = start.clone();
      system
          .problem()
          .vanishing(root.vanished())
          .forEach(unknown -> system.unit(unknown).scale(without, 0));
      push = Vectors.sum(system.residual(start, 0, false), -1, system.residual(without, 0, false));
      for (Unknown unknown : system.problem().vanishing(root.vanished())) {
        system.unit(unknown).scale(push, 0);
      }
      root.solver().solve(push);
    }
    double far = 0;
    double missed = 0;
    for (DofRange unit : system.primaries()) {
      double size = Math.max(unit.peak(start), Double.MIN_NORMAL);
      if (root.vanished().contains(unit.unknown())) {
        if (!(unit.peak(miss) <= NONLINEAR * size)) {
          return false;
        }
      } else if (!(unit.peak(push) <= trustRadius * size)) {
        return false;
      } else {
        far = Math.max(far, Math.max(unit.peak(distance), unit.peak(push)) / size);
        missed = Math.max(missed, unit.peak(miss) / size);
      }
    }
    return missed <= NONLINEAR * far + SAME;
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
    for (int quarter = 0; quarter < 2 && radius > SAME; quarter++) {
      double[][] moves = new double[3][];
      for (int k = 0; k < moves.length; k++) {
        moves[k] = system.residual(Vectors.sum(root, k == 2 ? 0.5 : 1 - 2 * k, offset), 0, false);
        solver.solve(moves[k]);
      }
      // With F = L + Q + C at the offset, these are 2Q and 3C/4.
      double[] even = Vectors.sum(moves[0], 1, moves[1]);
      double[] odd = Vectors.sum(Vectors.sum(moves[0], -2, moves[2]), -0.25, even);
      double quadratic = size.applyAsDouble(even) / (2 * radius);
      if (!(quadratic * quadratic + size.applyAsDouble(odd) / (0.75 * radius)
          <= NONLINEAR * damping / 3)) {
        return false;
      }
      offset = system.mass(offset);
      solver.solve(offset);
      offset = Vectors.scaled(radius / size.applyAsDouble(offset), offset);
    }
    return true;
  }
}
