package org.ecotone.numerics.attractor;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Reachability;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.eigen.PrincipalEigenpair;
import org.ecotone.numerics.eigen.ShiftInvertArnoldi;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;

/**
 * How fast the slowest small perturbation of a steady state decays, those of the unknowns that are
 * zero included. The Jacobian is block triangular there, so each block is taken apart.
 *
 * @param decay minus the largest real part of the eigenvalues; not finite if there are none
 * @param rate the system's fastest rate, against which the decay is judged
 */
public record StabilityMargin(double decay, double error, double rate) {
  /** The eigenvalue is found to this share of the time tolerance, to add nothing to the error. */
  private static final double ACCURACY = 1e-3;

  public static StabilityMargin of(Problem whole, Attractor state, Resolution resolution) {
    Problem confined = Reachability.confine(whole);
    Problem problem = confined.without(confined.empty());
    Set<Unknown> zeros = new HashSet<>(state.solution().zeros());
    zeros.retainAll(problem.unknowns());
    Problem present = problem.without(zeros);
    Meshes meshes = Meshes.plan(present, Solution.EMPTY, resolution, true).covering(state.meshes());
    DiscreteSystem system = new DiscreteSystem(present, meshes, Solution.EMPTY);
    double[] vector = system.state(state.solution());
    TimeScales scales = TimeScales.of(system, vector, 0);
    ShiftInvertArnoldi.Eigen eigen =
        new ShiftInvertArnoldi(system, vector, scales)
            .rightmost(ACCURACY * resolution.timeTolerance());
    double growth = eigen.growth();
    double error = eigen.error();
    List<Unknown> fields =
        problem.fields().stream().map(Equation::unknown).filter(zeros::contains).toList();
    for (Problem group : problem.linearised(zeros).neededFor(fields).components()) {
      PrincipalEigenpair rate =
          TransverseExponent.rate(
              group, present, state, OptionalDouble.empty(), resolution, Optional.empty());
      error = rate.value() > growth ? rate.noise() : error;
      growth = Math.max(growth, rate.value());
    }
    return new StabilityMargin(
        -growth,
        error,
        system.hasThresholds() ? Math.min(state.rate(), scales.rate()) : scales.rate());
  }
}
