package org.ecotone.numerics.eigen;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.eigen.ShiftInvertArnoldi.Eigen;
import org.ecotone.numerics.linear.Krylov;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.failure.EigenFailure;

/**
 * The eigenvalues of a steady state that Arnoldi's method finds from one shift σ (Saad 2011,
 * chapters 6 and 8). A Ritz value θ of (σM − J)⁻¹M stands for λ = σ − 1/θ, with the error
 * residual/|θ|². That is a bound if the operator is normal, and an estimate otherwise.
 */
record RitzValues(DiscreteSystem system, double[] state, double time, TimeScales scales) {
  /**
   * The first shift, in fastest rates: right of most spectra, and no round number to land on one.
   */
  static final double FIRST_SHIFT = 1.37;

  /** A nearer shift is this many times the size of the eigenvalues that it is for. */
  static final double NEARER_SHIFT = 3;

  /** Enough steps for one field, whose rightmost eigenvalue is real and stands apart. */
  static final int FEW_STEPS = 10;

  /** Enough that an oscillating mode of coupled fields is seldom overlooked. */
  static final int MORE_STEPS = 20;

  /** The sizes of the Krylov space at which it is looked at, since each look is a dense problem. */
  private static final List<Integer> STEPS = List.of(FEW_STEPS, MORE_STEPS, 40, 70, 110);

  /** A Ritz value whose residual is above this share of its size says nothing yet. */
  private static final double UNCONVERGED = 0.3;

  /** A decaying one below this share of 1/σ is the image of an infinite eigenvalue. */
  private static final double INFINITE = 1e-12;

  /** So is a growing one whose eigenvalue is this many times the fastest rate. */
  private static final double TOO_FAST = 300;

  /** The least relative error of a Ritz value: a few roundings. */
  private static final double ROUNDING = 1e-15;

  /** The solver's inverse times M, in the variables that {@code metric} scales. */
  static UnaryOperator<double[]> resolvent(
      DiscreteSystem system, LinearSolver solver, double[] metric) {
    return x -> {
      double[] y = system.mass(Vectors.product(x, metric));
      solver.solve(y);
      return Vectors.quotient(y, metric);
    };
  }

  /**
   * Eigenvalues from the right, each with an imaginary part that is not negative. The space grows
   * from {@code leastSteps} until they are {@code enough}, or it can grow no more.
   */
  List<Eigen> near(Mesh.Mode mode, double shift, int leastSteps, Predicate<List<Eigen>> enough) {
    LinearSolver solver = system.factor(new Linearisation(state, time, shift, false, mode));
    double[] metric = system.metric(state);
    UnaryOperator<double[]> operator = resolvent(system, solver, metric);
    // Two applications clear the start of the infinite eigenvalues of a singular M.
    double[] start = operator.apply(operator.apply(Vectors.noise(state.length)));
    if (!Double.isFinite(Vectors.peak(start))) {
      throw new EigenFailure.UnsolvableJacobian().failure();
    }
    Krylov krylov = new Krylov(operator, start);
    List<Eigen> found = List.of();
    for (int steps : STEPS) {
      if (steps >= leastSteps) {
        krylov.growTo(steps);
        found = eigenvalues(krylov, mode, shift, metric);
        if (krylov.isExhausted() || (!found.isEmpty() && enough.test(found))) {
          break;
        }
      }
    }
    return found;
  }

  private List<Eigen> eigenvalues(Krylov krylov, Mesh.Mode mode, double shift, double[] metric) {
    List<Eigen> found = new ArrayList<>();
    for (Krylov.Ritz ritz : krylov.ritz()) {
      double size = ritz.value().abs();
      Complex value = ritz.value().reciprocal().negate().add(shift);
      // Ritz values near zero stand for the stiffest modes, and their images are noise.
      boolean finite =
          value.getReal() < 0 ? size * shift > INFINITE : value.abs() < TOO_FAST * scales.rate();
      if (finite && ritz.residual() < UNCONVERGED * size) {
        found.add(
            new Eigen(
                new Complex(value.getReal(), Math.abs(value.getImaginary())),
                (ritz.residual() + ROUNDING * size) / (size * size),
                () -> Vectors.product(krylov.combine(ritz.real()), metric),
                mode));
      }
    }
    sortFromRight(found);
    return found;
  }

  static void sortFromRight(List<Eigen> eigenvalues) {
    eigenvalues.sort(Comparator.comparingDouble(eigen -> -eigen.growth()));
  }
}
