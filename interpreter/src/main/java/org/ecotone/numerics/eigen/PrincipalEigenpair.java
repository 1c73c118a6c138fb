package org.ecotone.numerics.eigen;

import java.util.List;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Sampler;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.runtime.Failure;

/**
 * The rightmost eigenvalue of a linear system that keeps positive states positive, with its
 * eigenvector. It is found by inverse iteration whose shifts come down from above along the
 * Collatz-Wielandt bound (Noda 1971), so it cannot settle on another eigenvalue.
 */
public record PrincipalEigenpair(
    double value, Solution vector, Meshes meshes, double noise, double scale) {
  private static final int MAX_ITERATIONS = 200;

  /** Entries below this share of their unknown's peak are too inexact to bound anything. */
  private static final double SIGNIFICANT = 1e-4;

  /**
   * Solves, and refines the meshes until they resolve the eigenvector. {@code guess} may be NaN.
   */
  public static PrincipalEigenpair resolve(
      DiscreteSystem first, Resolution resolution, double guess) {
    DiscreteSystem system = first;
    PrincipalEigenpair result = of(system, guess);
    for (int round = 0; round < 60; round++) {
      Meshes finer = system.meshes().refined(system.problem(), result.vector, resolution, 1);
      if (finer.equals(system.meshes())) {
        break;
      }
      system = system.on(finer);
      result = of(system, result.value);
    }
    return result;
  }

  public static PrincipalEigenpair of(DiscreteSystem system, double guess) {
    double[] x = system.uniform(1);
    List<DofRange> units = system.primaries();
    if (units.isEmpty()) {
      return new PrincipalEigenpair(
          Double.NEGATIVE_INFINITY, Solution.EMPTY, system.meshes(), 0, 1);
    }
    Sampler.checkGuards(system, new double[x.length], 0);
    requireFinite(system);
    TimeScales scales = TimeScales.of(system, x, 0);
    double shift = Double.isFinite(guess) ? guess + 0.01 * scales.rate() : 2 * scales.rate();
    LinearSolver solver = system.factor(Linearisation.steady(x, shift));
    for (double raise = scales.rate(); !isPositive(units, apply(system, solver, x)); raise *= 4) {
      if (!(raise < 1e30 * scales.rate())) {
        throw Failure.noAnswer(
            null,
            "There is no principal eigenvalue: the equations of a rare population do not keep it positive.",
            "");
      }
      shift += raise;
      solver = system.factor(Linearisation.steady(x, shift));
    }
    double goal = Math.max(1e-13 * scales.rate(), scales.noise() / 10);
    double doubt = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS && doubt > goal; iteration++) {
      double[] y = apply(system, solver, x);
      double gap = gap(system, x, y);
      y = Vectors.scaled(Math.signum(gap), y);
      double least = leastRatio(units, x, y);
      double previous = doubt;
      doubt = Math.abs(Math.abs(gap) - least);
      x = Vectors.scaled(1 / Vectors.peak(y), y);
      double nearest = 1e4 * scales.noise();
      if (doubt > 0.1 * previous && least > 2 * nearest && doubt > 100 * goal) {
        shift -= gap < 0 ? 1.05 * gap : Math.min(0.98 * least, least - nearest);
        solver = system.factor(Linearisation.steady(x, shift));
      } else if (doubt > 0.9 * previous && iteration > 8) {
        break;
      }
    }
    // One refinement with the residual, which loses fewer digits than the assembled matrix.
    double[] y = apply(system, solver, x);
    double[] defect =
        Vectors.sum(system.residual(y, 0, false), 1, system.mass(Vectors.sum(x, -shift, y)));
    solver.solve(defect);
    Vectors.add(y, 1, defect);
    double value = shift - gap(system, x, y);
    if (!Double.isFinite(value)) {
      throw Failure.noAnswer(
          null, "The linear equations of a rare population could not be solved.", "");
    }
    return new PrincipalEigenpair(
        value,
        system.solution(x),
        system.meshes(),
        Math.min(doubt, Math.abs(shift - value)) + 1e-15 * scales.rate(),
        scales.rate());
  }

  private static void requireFinite(DiscreteSystem system) {
    double[] response = system.residual(system.uniform(1), 0, false);
    for (DofRange unit : system.units()) {
      if (!(unit.peak(response) < 1e90)) {
        throw Failure.noAnswer(
            null,
            "The growth rate of `"
                + unit.unknown().owner()
                + "` when rare is "
                + (Double.isNaN(unit.peak(response)) ? "undefined." : "infinite."),
            "");
      }
    }
  }

  private static double[] apply(DiscreteSystem system, LinearSolver solver, double[] x) {
    double[] y = system.mass(x);
    solver.solve(y);
    return y;
  }

  private static boolean isPositive(List<DofRange> units, double[] y) {
    return units.stream().allMatch(unit -> unit.lowest(y) >= -1e-7 * unit.peak(y));
  }

  /**
   * The shift less the eigenvalue, estimated with the weights under which a symmetric problem gains
   * most.
   */
  private static double gap(DiscreteSystem system, double[] x, double[] y) {
    double[] weighted = system.mass(y);
    return Vectors.dot(weighted, x) / Vectors.dot(weighted, y);
  }

  /**
   * The least of x/y where both are significant: the eigenvalue lies at least this far below the
   * shift.
   */
  private static double leastRatio(List<DofRange> units, double[] x, double[] y) {
    double least = Double.POSITIVE_INFINITY;
    for (DofRange unit : units) {
      double floorX = SIGNIFICANT * unit.peak(x);
      double floorY = SIGNIFICANT * unit.peak(y);
      for (int i = unit.from(); i < unit.to(); i++) {
        if (x[i] > floorX && y[i] > floorY) {
          least = Math.min(least, x[i] / y[i]);
        }
      }
    }
    return least;
  }
}
