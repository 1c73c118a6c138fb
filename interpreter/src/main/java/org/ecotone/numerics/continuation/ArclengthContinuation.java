package org.ecotone.numerics.continuation;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ecotone.numerics.continuation.ExtendedSystem.Point;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Failure;

/**
 * Pseudo-arclength continuation of one branch, in one direction, until it leaves the range or the
 * non-negative states.
 */
final class ArclengthContinuation {
  static final double GOAL = 1e-6;

  /** The accuracy of eigenvalues that are only counted. */
  static final double ROUGH = 1e-6;

  static final double SHORTEST = 1e-7;
  private static final int MAX_STEPS = 3000;

  /**
   * A step goes at most this many times as far as a watched quantity needs to reach zero, at its
   * last slope. That crosses a simple zero, but falls short of the far side of a parabola's two.
   */
  private static final double OVERSHOOT = 1.3;

  /** Two zeros closer than this length along the branch may be stepped over together. */
  private static final double CLOSEST = 1e-5;

  /**
   * A density that has grown by this factor while the parameter stands still is on its way to
   * infinity.
   */
  private static final double RUNAWAY = 1e9;

  private static final double OVERFLOW = 1e150;

  /** An unknown that would reach zero within this length does so. */
  private static final double NEAR_ZERO = 6e-3;

  /** Unless its slope changes by more than this share over that length: then it may turn back. */
  private static final double STRAIGHT = 0.1;

  /**
   * Two branches that nearly meet look like two that cross. Only a step this short may pass such a
   * place.
   */
  private static final double NARROWEST_GAP = 1e-4;

  private final boolean eigenvalues;
  private final double longest;
  private final BifurcationDetector detector;
  private final Branch branch =
      new Branch(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());

  private ArclengthContinuation(boolean eigenvalues) {
    this.eigenvalues = eigenvalues;
    this.detector = new BifurcationDetector(branch, eigenvalues);
    this.longest = eigenvalues ? 0.025 : 0.05;
  }

  /**
   * Without {@code eigenvalues} only folds and ends are found. The branch stops on rejoining one
   * that is {@code known}.
   */
  static Branch follow(BranchSample start, boolean eigenvalues, Predicate<BranchSample> known) {
    return new ArclengthContinuation(eigenvalues).run(start, known);
  }

  private Branch run(BranchSample start, Predicate<BranchSample> known) {
    BranchSample here = start.resolved(start.resolution(), GOAL);
    detector.record(here);
    double length = 0.1 * longest;
    double travelled = 0;
    Map<Object, Double> watched = detector.watched(here);
    for (int steps = 0; !hasEnded(here); steps++) {
      if (steps > MAX_STEPS) {
        throw here.stuck();
      }
      Optional<Unknown> vanishing = vanishing(here, NEAR_ZERO);
      if (vanishing.isPresent() && fallsStraight(here, vanishing.get())) {
        end(here, vanishing.get());
        break;
      }
      while (vanishing(here, 1.3 * length).isPresent() && length > SHORTEST) {
        length *= 0.8;
      }
      length =
          Math.min(
              length,
              Math.max(
                  CLOSEST,
                  here.extended().range.room(here.point().share(), here.point().parameterSlope())
                      / Math.abs(here.point().parameterSlope())));
      Optional<BranchSample> next = advance(here, length);
      if (next.isEmpty() || (length > NARROWEST_GAP && mayHaveJumped(here, next.get()))) {
        length /= 2.5;
        here = length < SHORTEST ? leap(here) : here;
        length = length < SHORTEST ? 1e-4 : length;
        continue;
      }
      int before = branch.bifurcations().size();
      detector.inspect(here, next.get());
      if (eigenvalues) {
        detector.refuseGrazing(next.get());
      }
      travelled += length;
      boolean closed =
          travelled > 10 * longest
              && new Branch(branch.samples().subList(0, 4), List.of(), List.of(), List.of())
                  .holds(next.get());
      Map<Object, Double> earlier = watched;
      watched = detector.watched(next.get());
      length =
          Math.min(
              Math.min(longest, length * (next.get().point().iterations() <= 3 ? 1.6 : 1)),
              Math.max(CLOSEST, OVERSHOOT * length * stepsToZero(earlier, watched)));
      here = next.get().resolved(here.resolution(), goal(here));
      if (branch.bifurcations().stream()
          .skip(before)
          .anyMatch(
              bifurcation ->
                  bifurcation.kind() == BifurcationPoint.Kind.FOLD
                      && known.test(bifurcation.rough()))) {
        // A patterned branch turns where it meets the uniform one again; that is no fold.
        branch.bifurcations().subList(before, branch.bifurcations().size()).clear();
        break;
      } else if (closed) {
        break;
      }
    }
    return branch;
  }

  /** How many steps like the last would take the first of the watched quantities to zero. */
  private static double stepsToZero(Map<Object, Double> before, Map<Object, Double> after) {
    double least = Double.POSITIVE_INFINITY;
    for (Map.Entry<Object, Double> entry : after.entrySet()) {
      double ratio = before.getOrDefault(entry.getKey(), 0.0) / entry.getValue();
      least = ratio > 1 ? Math.min(least, 1 / (ratio - 1)) : least;
    }
    return least;
  }

  private boolean hasEnded(BranchSample here) {
    Point point = here.point();
    boolean leaving =
        point.parameterSlope() > 0 ? point.share() >= 1 - 1e-9 : point.share() <= 1e-9;
    Map<Unknown, Double> first = branch.samples().get(0).sizes();
    boolean runaway =
        Math.abs(point.parameterSlope()) < 1 / RUNAWAY
            && point.system().primaries().stream()
                .anyMatch(
                    unit ->
                        unit.peak(point.at()) > RUNAWAY * first.getOrDefault(unit.unknown(), 0.0));
    return leaving
        || runaway
        || Vectors.peak(point.at()) > OVERFLOW
        || point.system().primaries().stream()
            .anyMatch(unit -> unit.lowest(point.at()) < -0.02 * unit.peak(point.at()));
  }

  /**
   * The first unknown that the tangent takes to zero within this length, among those that can be
   * zero.
   */
  private static Optional<Unknown> vanishing(BranchSample here, double length) {
    DiscreteSystem system = here.point().system();
    Set<Unknown> falling =
        system.primaries().stream()
            .filter(
                unit ->
                    here.mean(unit.unknown()) + length * slope(here.point(), unit.unknown()) < 0)
            .map(DofRange::unknown)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    return falling.isEmpty()
        ? Optional.empty()
        : system.problem().vanishing(falling).stream().filter(falling::contains).findFirst();
  }

  /** A density about to vanish may itself be smaller than the usual goal. */
  private static double goal(BranchSample here) {
    return vanishing(here, NEAR_ZERO).isPresent() ? BifurcationPoint.GOAL : GOAL;
  }

  private static double slope(Point point, Unknown unknown) {
    return point.system().mean(point.system().unit(unknown), point.tangent());
  }

  private static boolean fallsStraight(BranchSample here, Unknown unknown) {
    double slope = slope(here.point(), unknown);
    double distance = -here.mean(unknown) / slope;
    return distance < CLOSEST
        || here.extended()
            .step(here.point(), -distance, BifurcationPoint.GOAL)
            .map(
                behind ->
                    Math.abs(slope(behind, unknown) / slope - 1) < STRAIGHT
                        && Math.abs(here.point().parameterSlope())
                            < (1 + STRAIGHT) * Math.abs(behind.parameterSlope()) + GOAL)
            .orElse(false);
  }

  /**
   * Whether a real eigenvalue changed sign with no fold. Several species in space are let through,
   * since a mesh parts the branches that cross where a pattern breaks its symmetry.
   */
  private static boolean mayHaveJumped(BranchSample from, BranchSample to) {
    DiscreteSystem system = from.point().system();
    return !system.primaries().isEmpty()
        && (system.dimension() == 0 || system.primaries().size() == 1)
        && from.point().parameterSlope() * to.point().parameterSlope() > 0
        && (from.unstable(Mesh.Mode.SYMMETRIC) + to.unstable(Mesh.Mode.SYMMETRIC)) % 2 == 1;
  }

  private Optional<BranchSample> advance(BranchSample here, double length) {
    Point from = here.point();
    double share = from.share() + length * from.parameterSlope();
    double edge = Math.max(0, Math.min(1, share));
    double[] guess =
        Vectors.sum(
            from.at(),
            share == edge ? length : (edge - from.share()) / from.parameterSlope(),
            from.tangent());
    ExtendedSystem extended = here.extended();
    return extended
        .correct(
            guess,
            share == edge
                ? from.tangent()
                : extended.alongParameter(Math.signum(from.parameterSlope())),
            goal(here))
        .filter(point -> extended.dot(point.tangent(), from.tangent()) > 0.97 || length < 1e-5)
        .filter(
            point ->
                extended.dot(Vectors.sum(point.at(), -1, guess), Vectors.sum(point.at(), -1, guess))
                    < Math.pow(0.3 * length + 1e-5, 2))
        .map(here::moved);
  }

  /**
   * Where a zone's edge meets another, the mesh must be planned anew; where a model ends, so does
   * the branch.
   */
  private BranchSample leap(BranchSample here) {
    double sign = Math.signum(here.point().parameterSlope());
    double share = here.point().share() + 1e-4 * sign;
    if (share <= 0 || share >= 1) {
      double[] at = here.point().at().clone();
      at[at.length - 1] = sign > 0 ? 1 : 0;
      return here.moved(new Point(at, here.point().tangent(), here.point().system(), 0));
    }
    ParameterRange range = here.extended().range;
    if (here.extended().at(share).isPresent()) {
      throw here.stuck();
    }
    BranchSample beyond =
        BranchSwitching.from(
                range, range.value(share), here.solution().withZeros(here.extended().zeros))
            .orElseThrow(here::stuck);
    if (beyond.extended().at(share + 1e-5 * sign).isEmpty()) {
      throw Failure.noAnswer(
          null,
          "Branches cannot be followed while `"
              + range.parameter()
              + "` changes the form of a polygon or of a curved shape.",
          "It may change the size, as `scale` does.");
    }
    return (sign > 0 ? beyond : beyond.reversed()).resolved(here.resolution(), GOAL);
  }

  private void end(BranchSample here, Unknown unknown) {
    DiscreteSystem system = here.point().system();
    double length = -here.mean(unknown) / slope(here.point(), unknown);
    double[] at = Vectors.sum(here.point().at(), length, here.point().tangent());
    Set<Unknown> gone =
        system
            .problem()
            .vanishing(
                system.primaries().stream()
                    .filter(
                        unit -> system.mean(unit, at) < 0.1 * system.mean(unit, here.point().at()))
                    .map(DofRange::unknown)
                    .collect(Collectors.toSet()));
    gone.forEach(other -> system.unit(other).scale(at, 0));
    BranchSample last =
        here.moved(
            new Point(
                at,
                here.point().tangent(),
                here.extended().at(at[at.length - 1]).orElse(system),
                0));
    branch.samples().add(last);
    branch
        .bifurcations()
        .add(
            new BifurcationPoint(
                BifurcationPoint.Kind.THRESHOLD,
                here,
                sample -> sample.mean(unknown),
                Optional.of(last)));
    if (eigenvalues) {
      branch.stable().add(true);
    }
    Set<Unknown> zeros =
        Stream.concat(gone.stream(), here.extended().zeros.stream()).collect(Collectors.toSet());
    branch
        .openings()
        .add(
            0,
            () ->
                BranchSwitching.from(
                        here.extended().range, last.value(), last.solution().withZeros(zeros))
                    .stream()
                    .flatMap(start -> Stream.of(start.reversed(), start))
                    .toList());
  }
}
