package org.ecotone.numerics.eigen;

import java.util.OptionalDouble;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.Guards;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.failure.EigenFailure;

/**
 * Inverse iteration whose shifts come down from above along the Collatz-Wielandt bound (Noda 1971),
 * so that it cannot settle on any eigenvalue but the principal one. It factorises again only when
 * convergence is slow. The error that it states is the distance between its estimate and that
 * bound.
 */
final class NodaIteration {
  /** A bound on the work only: the goal, or stagnation, ends the iteration long before. */
  private static final int MAX_ITERATIONS = 200;

  /** A coefficient this large stands for an infinite one. */
  private static final double INFINITE = 1e90;

  /**
   * With no estimate, the first shift is this many times the fastest rate, and so usually above.
   */
  private static final double FIRST_SHIFT = 2;

  /** With one, it is this share of the fastest rate above that, to allow for its error. */
  private static final double ABOVE_ESTIMATE = 0.01;

  /** A shift that proves too low is raised in steps that grow by this factor. */
  private static final double RAISE_GROWTH = 4;

  /** If a step of this many times the fastest rate is not enough, the system is not positive. */
  private static final double MAX_RAISE = 1e30;

  /** A vector that undershoots zero by less than this share of its peak counts as positive. */
  private static final double UNDERSHOOT = 1e-7;

  /** Entries below this share of their unknown's peak are too inexact to bound anything. */
  private static final double SIGNIFICANT = 1e-4;

  /** The error sought, as a share of the fastest rate: near the most that doubles give. */
  private static final double GOAL = 1e-13;

  /** Nor is it sought below the usual rounding, which is this many times less than its bound. */
  private static final double ROUNDING_MARGIN = 10;

  /** The least error that is stated, as a share of the fastest rate: a few roundings. */
  private static final double LEAST_ERROR = 1e-15;

  /** An error above this share of the last calls for a nearer shift. */
  private static final double SLOW = 0.1;

  /** But within this factor of the goal, more steps cost less than a factorisation. */
  private static final double NEARLY_DONE = 100;

  /** A shift stays this many roundings above the eigenvalue, so that the matrix is not singular. */
  private static final double CLEARANCE = 1e4;

  /** A shift goes this share of the way to the bound, which is not exact on a mesh. */
  private static final double APPROACH = 0.98;

  /** One that has passed the eigenvalue goes back by this many times the distance. */
  private static final double RETREAT = 1.05;

  /** An error above this share of the last, after the first steps, is down to rounding. */
  private static final double STAGNANT = 0.9;

  private static final int FIRST_STEPS = 9;

  private final DiscreteSystem system;
  private final TimeScales scales;
  private double[] vector;

  /** M times the vector, which on triangles costs as much as a solve. */
  private double[] held;

  private double shift;
  private LinearSolver solver;

  private NodaIteration(DiscreteSystem system, OptionalDouble estimate) {
    this.system = system;
    vector = system.uniform(1);
    held = system.mass(vector);
    scales = TimeScales.of(system, vector, 0);
    shift =
        estimate.isPresent()
            ? estimate.getAsDouble() + ABOVE_ESTIMATE * scales.rate()
            : FIRST_SHIFT * scales.rate();
    solver = system.factor(Linearisation.steady(vector, shift));
  }

  static PrincipalEigenpair solve(DiscreteSystem system, OptionalDouble estimate) {

    NodaIteration iteration = new NodaIteration(system, estimate);
    iteration.raiseShiftAboveSpectrum();
    return iteration.result(iteration.converge());
  }

  /** Throws if a coefficient is out of bounds or not finite. */
  static void requireAdmissible(DiscreteSystem system) {
    Guards.check(system, new double[system.size()], 0);
    double[] response = system.residual(system.uniform(1), 0, false);
    for (DofRange range : system.ranges()) {
      double peak = range.peak(response);
      if (Double.isNaN(peak)) {
        throw new EigenFailure.UndefinedCoefficient(range.unknown().owner()).failure();
      } else if (peak >= INFINITE) {
        throw new EigenFailure.InfiniteCoefficient(range.unknown().owner()).failure();
      }
    }
  }

  /** The resolvent is positive just when the shift lies above the principal eigenvalue. */
  private void raiseShiftAboveSpectrum() {
    for (double raise = scales.rate(); !isPositive(image()); raise *= RAISE_GROWTH) {
      if (!(raise < MAX_RAISE * scales.rate())) {
        throw new EigenFailure.NotPositive().failure();
      }
      shiftTo(shift + raise);
    }
  }

  /** Iterates, and gives the error that is left. */
  private double converge() {
    double goal = Math.max(GOAL * scales.rate(), scales.noise() / ROUNDING_MARGIN);
    double clearance = CLEARANCE * scales.noise();
    double error = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS && error > goal; iteration++) {
      double[] image = image();
      double[] weighted = system.mass(image);
      double gap = gap(image, weighted);
      image = Vectors.scaled(Math.signum(gap), image);
      double bound = leastRatio(image);
      double previous = error;
      error = Math.abs(Math.abs(gap) - bound);
      vector = Vectors.scaled(1 / Vectors.peak(image), image);
      held = Vectors.scaled(Math.signum(gap) / Vectors.peak(image), weighted);
      // The new shift must at least halve the distance to be worth a factorisation.
      if (error > SLOW * previous && bound > 2 * clearance && error > NEARLY_DONE * goal) {
        shiftTo(shift - (gap < 0 ? RETREAT * gap : Math.min(APPROACH * bound, bound - clearance)));
      } else if (error > STAGNANT * previous && iteration >= FIRST_STEPS) {
        break;
      }
    }
    return error;
  }

  private PrincipalEigenpair result(double error) {
    // One refinement with the residual, which loses fewer digits than the assembled matrix.
    double[] image = image();
    double[] defect =
        Vectors.sum(
            system.residual(image, 0, false), 1, system.mass(Vectors.sum(vector, -shift, image)));
    solver.solve(defect);
    Vectors.add(image, 1, defect);
    double value = shift - gap(image, system.mass(image));
    if (!Double.isFinite(value)) {
      throw new EigenFailure.Breakdown().failure();
    }
    return new PrincipalEigenpair(
        value,
        system.solution(vector),
        system.meshes(),
        Math.min(error, Math.abs(shift - value)) + LEAST_ERROR * scales.rate(),
        scales.rate());
  }

  private void shiftTo(double other) {
    shift = other;
    solver = system.factor(Linearisation.steady(vector, shift));
  }

  /** (σM − J)⁻¹M times the vector. */
  private double[] image() {
    double[] image = held.clone();
    solver.solve(image);
    return image;
  }

  private boolean isPositive(double[] image) {
    return system.primaries().stream()
        .allMatch(range -> range.lowest(image) >= -UNDERSHOOT * range.peak(image));
  }

  /** The shift less the eigenvalue, by the Rayleigh quotient of the vector's image. */
  private double gap(double[] image, double[] weighted) {
    // A field with a companion is stored in the companion's rows, where the vector says nothing.
    if (system.problem().fields().stream().anyMatch(field -> !field.unknown().isPrimary())) {
      return Vectors.dot(weighted, held) / Vectors.dot(weighted, weighted);
    }
    return Vectors.dot(weighted, vector) / Vectors.dot(weighted, image);
  }

  /**
   * The least ratio of the vector to its image where both are significant: the eigenvalue lies at
   * least this far below the shift.
   */
  private double leastRatio(double[] image) {
    double least = Double.POSITIVE_INFINITY;
    for (DofRange range : system.primaries()) {
      double vectorFloor = SIGNIFICANT * range.peak(vector);
      double imageFloor = SIGNIFICANT * range.peak(image);
      for (int i = range.from(); i < range.to(); i++) {
        if (vector[i] > vectorFloor && image[i] > imageFloor) {
          least = Math.min(least, vector[i] / image[i]);
        }
      }
    }
    return least;
  }
}
