package org.ecotone.numerics.continuation;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ecotone.numerics.continuation.ExtendedSystem.Point;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Unknown;

/**
 * The end of a branch where an unknown falls to zero, and it meets the branch without that unknown.
 * The corrector is singular there, so the last stretch is taken along the tangent, once the branch
 * is seen to be straight. The rule is our own.
 */
record BranchEnd(BifurcationPoint point, Branch.Junction junction) {
  /** An unknown that would reach zero within this length is about to. */
  private static final double NEAR_ZERO = 6e-3;

  /** Unless its slope changes by more than this share over that length: then it may turn back. */
  private static final double STRAIGHT = 0.1;

  /** Unknowns that fall below this share of their mean over the last stretch vanish together. */
  private static final double VANISHED = 0.1;

  /** The end just ahead of a sample, if the branch has one there. */
  static Optional<BranchEnd> ahead(BranchSample here) {
    return vanishing(here, NEAR_ZERO)
        .filter(unknown -> fallsStraight(here, unknown))
        .map(unknown -> of(here, unknown));
  }

  static boolean mayBeNear(BranchSample here) {
    return mayBeWithin(here, NEAR_ZERO);
  }

  static boolean mayBeWithin(BranchSample here, double length) {
    return vanishing(here, length).isPresent();
  }

  /** The first unknown that the tangent takes to zero within this length, and that can be zero. */
  private static Optional<Unknown> vanishing(BranchSample here, double length) {
    DiscreteSystem system = here.point().system();
    Set<Unknown> falling =
        system.primaries().stream()
            .map(DofRange::unknown)
            .filter(unknown -> here.mean(unknown) + length * slope(here, unknown) < 0)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    return falling.isEmpty()
        ? Optional.empty()
        : system.problem().vanishing(falling).stream().filter(falling::contains).findFirst();
  }

  private static double slope(BranchSample sample, Unknown unknown) {
    DiscreteSystem system = sample.point().system();
    return system.mean(system.range(unknown), sample.point().tangent());
  }

  private static double distanceToZero(BranchSample sample, Unknown unknown) {
    return -sample.mean(unknown) / slope(sample, unknown);
  }

  /** Compares the tangent with that as far behind as the zero is ahead. */
  private static boolean fallsStraight(BranchSample here, Unknown unknown) {
    double distance = distanceToZero(here, unknown);
    return distance < ArclengthContinuation.CLOSEST_ZEROS
        || here.step(-distance, Precision.FINE)
            .filter(
                behind ->
                    Math.abs(slope(behind, unknown) / slope(here, unknown) - 1) < STRAIGHT
                        && Math.abs(here.point().parameterSlope())
                            < (1 + STRAIGHT) * Math.abs(behind.point().parameterSlope())
                                + Precision.ROUGH.correction())
            .isPresent();
  }

  private static BranchEnd of(BranchSample here, Unknown unknown) {
    Point from = here.point();
    DiscreteSystem system = from.system();
    double[] at = Vectors.sum(from.at(), distanceToZero(here, unknown), from.tangent());
    Set<Unknown> vanished =
        system
            .problem()
            .vanishing(
                system.primaries().stream()
                    .filter(dofs -> system.mean(dofs, at) < VANISHED * system.mean(dofs, from.at()))
                    .map(DofRange::unknown)
                    .collect(Collectors.toSet()));
    vanished.forEach(other -> system.range(other).scale(at, 0));
    BranchSample end =
        here.movedTo(
            new Point(at, from.tangent(), here.extended().at(at[at.length - 1]).orElse(system), 0));
    Set<Unknown> zeros =
        Stream.concat(vanished.stream(), here.zeros().stream()).collect(Collectors.toSet());
    return new BranchEnd(
        BifurcationPoint.terminal(here, end, new TestFunction.Mean(unknown)),
        () ->
            BranchSwitching.atSteadyState(end.range(), end.value(), end.solution().withZeros(zeros))
                .map(start -> List.of(start.reversed(), start))
                .orElse(List.of()));
  }
}
