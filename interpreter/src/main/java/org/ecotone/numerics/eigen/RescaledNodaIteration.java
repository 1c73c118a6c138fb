package org.ecotone.numerics.eigen;

import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Role;
import org.ecotone.problem.failure.EigenFailure;
import org.ecotone.problem.symbolic.Range;

/**
 * Noda's (1971) iteration for cells, whose solves are iterative. Each step solves for the ratio of
 * the new vector to the old. Every entry then keeps digits of its own, which under strong drift
 * decide the eigenvalue, and the Collatz-Wielandt bound holds over all cells. The error that it
 * states is the distance between its estimate and that bound.
 */
final class RescaledNodaIteration {
  /** A bound on the work. Each step can lower a tail by {@link #LEAST_RATIO}. */
  private static final int MAX_ITERATIONS = 150;

  /** The error sought, as a share of the fastest rate: below that of any cells. */
  private static final double GOAL = 2e-7;

  /** The shift stays this share of the fastest rate above the bound, so that solves converge. */
  private static final double CLEARANCE = 1e-5;

  /** A vector that only passes through can mimic a mode, but not from a shift as near as this. */
  private static final double NEAR = 1e-3;

  /** A shift goes this share of the way to the bound. */
  private static final double APPROACH = 0.98;

  /** A solve's error counts in the eigenvalue only as this share of the shift's distance. */
  private static final double ACCURACY = 1e-6;

  /** Below this share of the largest, a ratio is the solve's error, and is raised to it. */
  private static final double LEAST_RATIO = 1e-4;

  /** One that is negative by this share of the largest shows that the shift is too low. */
  private static final double UNDERSHOOT = 1e-2;

  /** No entry falls below this share of the peak, so that ratios of entries stay finite. */
  private static final double LEAST_ENTRY = 1e-140;

  /**
   * The first shift is this share of the fastest rate above an estimate, and is raised by as much.
   */
  private static final double ABOVE_ESTIMATE = 0.02;

  /** Each further raise is this many times the last. */
  private static final double RAISE_GROWTH = 4;

  /**
   * An error above this share of the last, at the nearest shift, is that of modes too close to
   * part.
   */
  private static final double STAGNANT = 0.7;

  /** A shift this many rates from the estimate shows that the guess spoils the solves. */
  private static final double ASTRAY = 2;

  private final DiscreteSystem system;
  private final double rate;
  private double[] vector;

  private RescaledNodaIteration(DiscreteSystem system, Solution guess) {
    this.system = system;
    rate = TimeScales.of(system, system.uniform(1), 0).rate();
    vector = guess.fields().isEmpty() ? system.uniform(1) : system.state(guess);
    double[] start = vector;
    for (DofRange range : system.primaries()) {
      // A cell that the coarser vector did not have takes the value of the cell before it.
      double before = range.peak(start) > 0 ? range.peak(start) : 1;
      for (int i = range.from(); i < range.to(); i++) {
        before = start[i] > 0 ? Math.max(LEAST_ENTRY, start[i]) : before;
        start[i] = before;
      }
    }
  }

  /** An estimate is of use only with a guess of the vector, which may be empty. */
  static PrincipalEigenpair solve(DiscreteSystem system, OptionalDouble estimate, Solution guess) {
    return new RescaledNodaIteration(system, guess)
        .iterate(guess.fields().isEmpty() ? OptionalDouble.empty() : estimate);
  }

  private PrincipalEigenpair iterate(OptionalDouble estimate) {
    double raise = (estimate.isPresent() ? ABOVE_ESTIMATE : 1) * rate;
    double shift = estimate.orElse(rate) + raise;
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      double[] held = system.mass(vector);
      double[] image = held.clone();
      system.factor(Linearisation.steady(vector, shift), scale()).solve(image, ACCURACY);
      Range ratios = ratios(image);
      if (estimate.isPresent()
          && Math.abs(shift - estimate.getAsDouble())
              > ASTRAY * (rate + Math.abs(estimate.getAsDouble()))) {
        return solve(system, OptionalDouble.empty(), Solution.EMPTY);
      }
      if (!(ratios.high() > 0 && ratios.low() > -UNDERSHOOT * ratios.high())) {
        shift += raise;
        raise *= RAISE_GROWTH;
        continue;
      }
      double[] weighted = system.mass(Vectors.scaled(1 / ratios.high(), image));
      double gap = Vectors.dot(weighted, held) / Vectors.dot(weighted, weighted) / ratios.high();
      double error = Math.abs(gap - 1 / ratios.high());
      advance(image, ratios.high());
      boolean stagnant = gap < 2 * CLEARANCE * rate && error > STAGNANT * previous;
      if (gap < NEAR * rate && (error < GOAL * rate || stagnant)) {
        return new PrincipalEigenpair(
            shift - gap,
            system.solution(vector),
            system.meshes(),
            error + ACCURACY * NEAR * rate,
            rate);
      }
      raise = Math.max(CLEARANCE * rate, (1 - APPROACH) / ratios.high());
      shift += raise - 1 / ratios.high();
      previous = error;
    }
    throw new EigenFailure.Breakdown().failure();
  }

  /** Each entry's own size, for the unknowns that are positive. */
  private double[] scale() {
    double[] scale = system.scale(vector);
    for (DofRange range : system.ranges()) {
      boolean positive =
          range.isPrimary()
              || (range.unknown().role() == Role.Plain.POTENTIAL && range.peak(vector) > 0);
      for (int i = range.from(); i < range.to() && positive; i++) {
        scale[i] = Math.max(LEAST_ENTRY, vector[i]);
      }
    }
    return scale;
  }

  /** NaN if the solve failed. */
  private Range ratios(double[] image) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (DofRange range : system.primaries()) {
      for (int i = range.from(); i < range.to(); i++) {
        least = Math.min(least, image[i] / vector[i]);
        most = Math.max(most, image[i] / vector[i]);
      }
    }
    return new Range(least, most);
  }

  private void advance(double[] image, double largestRatio) {
    for (DofRange range : system.ranges()) {
      boolean positive = range.isPrimary() || range.unknown().role() == Role.Plain.POTENTIAL;
      for (int i = range.from(); i < range.to() && positive; i++) {
        image[i] = Math.max(image[i], LEAST_RATIO * largestRatio * vector[i]);
      }
    }
    vector = Vectors.scaled(1 / Vectors.peak(image), image);
    system
        .primaries()
        .forEach(
            range ->
                IntStream.range(range.from(), range.to())
                    .forEach(i -> vector[i] = Math.max(LEAST_ENTRY, vector[i])));
  }
}
