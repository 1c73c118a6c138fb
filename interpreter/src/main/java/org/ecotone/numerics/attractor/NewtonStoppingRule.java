package org.ecotone.numerics.attractor;

import java.util.Optional;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.nonlinear.BasinCriterion;
import org.ecotone.numerics.nonlinear.Newton;
import org.ecotone.numerics.nonlinear.SteadySolver;
import org.ecotone.numerics.reduction.Uniqueness;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.failure.AttractorFailure;

/**
 * Decides whether a path to an isolated steady state may stop. Newton's method is trusted only to
 * finish: it must start where the equations are nearly linear, and take to zero only what is
 * certain to decline all the way. The rule is our own, and its thresholds are chosen by experiment.
 *
 * @param trustRadius how far Newton's method may move the state, as a share of it
 * @param avoided an unstable steady state that the path is leaving
 */
record NewtonStoppingRule(
    Resolution resolution, DeclineMonitor decline, double trustRadius, Optional<Solution> avoided) {

  /** A state that moves by less than this share between checkpoints has arrived, linear or not. */
  private static final double STALLED = 1e-5;

  /** In space, nodes at a threshold chatter, so there the share is this many ramp widths. */
  private static final double STALLED_RAMPS = 10;

  /** An unknown that has grown by this factor since the last checkpoint is far from its end. */
  private static final double RISING = 1.3;

  /** A root within this share of the avoided state is that state again. */
  private static final double SAME_ROOT = 1e-5;

  /** Once rounding can have moved a state by this many times its size, time tells no more. */
  private static final double SWAMPED = 10;

  /** A state that then still moves by this share between checkpoints has no end to be found. */
  private static final double DRIFTING = 0.01;

  Optional<TransientEvent> test(Checkpoint here) {
    double drift = drift(here);
    Optional<Newton.Root> root = finish(here, drift);
    if (root.isPresent()) {
      return Optional.of(new TransientEvent.Arrived(root.get()));
    } else if (drift < TransientEvent.Stationary.UNMOVED && here.isOld()) {
      return Optional.of(TransientEvent.Stationary.AT_REST);
    } else if (!here.feelsRounding() || decline.isOscillating()) {
      return Optional.empty();
    }
    // At a bifurcation an unknown falls like 1/t. Its transverse rate may yet bring it back.
    boolean swamped = here.rounding() > SWAMPED;
    Set<Unknown> fading = swamped ? decline.fading(here) : decline.fadingForCertain(here);
    if (!fading.isEmpty()) {
      return Optional.of(new TransientEvent.Vanishing(fading));
    } else if (swamped && drift > DRIFTING) {
      throw here.unending(new AttractorFailure.DriftBelowRounding());
    }
    return swamped ? Optional.of(TransientEvent.Stationary.AT_REST) : Optional.empty();
  }

  /** The largest relative change of an unknown since the last checkpoint. */
  private static double drift(Checkpoint here) {
    double[] change = Vectors.sum(here.state(), -1, here.before());
    double drift = 0;
    for (DofRange range : here.system().primaries()) {
      drift =
          Math.max(
              drift, range.peak(change) / Math.max(range.peak(here.state()), Double.MIN_NORMAL));
    }
    return drift;
  }

  /** The root that time would lead to, if Newton's method can be trusted to have found it. */
  private Optional<Newton.Root> finish(Checkpoint here, double drift) {
    DiscreteSystem system = here.system();
    double[] state = here.state();
    boolean rising =
        system.primaries().stream()
            .anyMatch(range -> range.peak(state) > RISING * range.peak(here.before()));
    Optional<Newton.Root> root =
        rising
            ? Optional.empty()
            : SteadySolver.solve(system, state, trustRadius, resolution, here.scales());
    double near =
        system.hasThresholds() && system.dimension() > 0
            ? STALLED_RAMPS * resolution.rampWidth(system.dimension())
            : STALLED;
    if (root.isEmpty() && drift < near) {
      // At a sharp turn of the formulas, Newton's method needs damping even from close by.
      root = SteadySolver.solveOrDamp(system, state, near, resolution, here.scales());
    }
    return root.filter(
        found ->
            !leadsBack(here, found)
                && (drift < near
                    || hasDegeneratePlaces(system)
                    || BasinCriterion.isLinear(system, state, found))
                && decline.declines(found.vanished(), found.state()));
  }

  /**
   * Where an immobile field's rate passes through zero, it settles ever more slowly, but to its
   * only outcome.
   */
  private static boolean hasDegeneratePlaces(DiscreteSystem system) {
    return system.problem().fields().stream()
        .anyMatch(
            field ->
                field.site().dimension() > 0
                    && field.pointwiseRate().isPresent()
                    && Uniqueness.holdsPointwise(field));
  }

  /** Whether a root is the avoided state, and time has not itself come back to that. */
  private boolean leadsBack(Checkpoint here, Newton.Root found) {
    if (avoided.isEmpty()) {
      return false;
    }
    DiscreteSystem system = here.system();
    double[] root = found.state().clone();
    double[] state = here.state().clone();
    for (Unknown unknown : system.problem().vanishing(found.vanished())) {
      system.range(unknown).scale(root, 0);
      system.range(unknown).scale(state, 0);
    }
    // Half the distance at which the search pushes off, so that it then does.
    return BasinCriterion.coincide(system, root, avoided.get(), SAME_ROOT)
        && !BasinCriterion.coincide(
            system, state, system.solution(root), BasinCriterion.COINCIDENT / 2);
  }
}
