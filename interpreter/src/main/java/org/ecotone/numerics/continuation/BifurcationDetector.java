package org.ecotone.numerics.continuation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.ecotone.numerics.continuation.ExtendedSystem.Point;
import org.ecotone.numerics.eigen.PrincipalEigenpair;
import org.ecotone.numerics.eigen.ShiftInvertArnoldi;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Unknown;

/**
 * Watches the test functions along a branch, and records a special point wherever one changes sign
 * (Kuznetsov 2004, section 10.2). Without eigenvalues it finds only folds.
 */
final class BifurcationDetector {
  private static final double GOAL = ArclengthContinuation.GOAL;
  private static final double ROUGH = ArclengthContinuation.ROUGH;

  /** Eigenvalues are watched down to so many below the last unstable one. */
  private static final int WATCHED = 4;

  /** The share of a rate that Newton's method, stopped at {@link #GOAL}, leaves uncertain. */
  private static final double ROUNDING = GOAL * GOAL;

  private Map<Unknown, Double> invasions = Map.of();

  /** How many special points were known at the last station with no neutral oscillation. */
  private int knownWhenDecided = -1;

  private Optional<BranchSample> undecided = Optional.empty();

  private final Branch branch;
  private final boolean eigenvalues;

  BifurcationDetector(Branch branch, boolean eigenvalues) {
    this.branch = branch;
    this.eigenvalues = eigenvalues;
  }

  /** An oscillation that turns neutral and comes back may have crossed the axis twice. */
  void refuseGrazing(BranchSample sample) {
    if (sample.hasNeutralOscillation()) {
      undecided = Optional.of(sample);
      return;
    }
    if (undecided.isPresent() && knownWhenDecided == branch.bifurcations().size()) {
      throw undecided.get().grazing();
    }
    undecided = Optional.empty();
    knownWhenDecided = branch.bifurcations().size();
  }

  /** The quantities whose zeros are special points, at the station recorded last. */
  Map<Object, Double> watched(BranchSample sample) {
    Map<Object, Double> values = new HashMap<>(invasions);
    values.values().removeIf(rate -> rate == 0);
    if (Math.abs(sample.point().parameterSlope()) > GOAL) {
      values.put(BifurcationPoint.Kind.FOLD, sample.point().parameterSlope());
    }
    for (Mesh.Mode mode : eigenvalues ? sample.modes() : Set.<Mesh.Mode>of()) {
      List<ShiftInvertArnoldi.Eigen> spectrum = sample.spectrum(mode, ROUGH);
      double largest =
          spectrum.stream()
              .limit(sample.unstable(mode) + (long) WATCHED)
              .mapToDouble(eigen -> eigen.value().abs())
              .max()
              .orElse(0);
      for (int rank = 0;
          rank < Math.min(spectrum.size(), sample.unstable(mode) + WATCHED);
          rank++) {
        if (Math.abs(spectrum.get(rank).growth())
            > 10 * spectrum.get(rank).error() + ROUNDING * largest) {
          values.put(List.of(mode, rank), spectrum.get(rank).growth());
        }
      }
    }
    return values;
  }

  void record(BranchSample sample) {
    branch.samples().add(sample);
    if (eigenvalues) {
      Map<Unknown, Double> rates = new LinkedHashMap<>();
      sample.outsiders().stream()
          .map(group -> group.fields().get(0).unknown())
          .forEach(member -> rates.put(member, significant(sample.invasion(member))));
      invasions = rates;
      branch
          .stable()
          .add(
              sample.modes().stream().allMatch(mode -> sample.unstable(mode) == 0)
                  && rates.values().stream().allMatch(rate -> rate <= 0));
    }
  }

  /** Zero for a rate that is only rounding, whose sign would flicker. */
  private static double significant(PrincipalEigenpair rate) {
    return Math.abs(rate.value()) > 10 * rate.noise() + ROUNDING * rate.scale() ? rate.value() : 0;
  }

  void inspect(BranchSample from, BranchSample to) {
    Map<Unknown, Double> before = invasions;
    record(to);
    // Along a continuum at one value of the parameter, the heading is only rounding.
    boolean turned =
        from.point().parameterSlope() * to.point().parameterSlope() < 0
            && Math.abs(to.point().parameterSlope() - from.point().parameterSlope())
                > GOAL * ArclengthContinuation.SHORTEST;
    List<BifurcationPoint> found = new ArrayList<>();
    if (turned) {
      found.add(
          new BifurcationPoint(
              BifurcationPoint.Kind.FOLD,
              bisect(from, to, sample -> sample.point().parameterSlope()),
              sample -> sample.point().parameterSlope(),
              Optional.empty()));
    }
    for (Mesh.Mode mode : eigenvalues ? from.modes() : Set.<Mesh.Mode>of()) {
      for (int rank = Math.min(from.unstable(mode), to.unstable(mode));
          rank < Math.max(from.unstable(mode), to.unstable(mode));
          rank++) {
        int which = rank;
        BranchSample near = bisect(from, to, sample -> growth(sample, mode, which, ROUGH));
        List<ShiftInvertArnoldi.Eigen> spectrum = near.spectrum(mode, ROUGH);
        boolean pair =
            rank + 1 < spectrum.size() && spectrum.get(rank).equals(spectrum.get(rank + 1));
        if (pair
            || !turned
            || mode.odd() != 0
            || Math.abs(near.point().parameterSlope())
                > 0.3 * Math.abs(to.point().parameterSlope() - from.point().parameterSlope())) {
          found.add(
              new BifurcationPoint(
                  pair ? BifurcationPoint.Kind.HOPF : BifurcationPoint.Kind.CROSSING,
                  near,
                  sample -> growth(sample, mode, which, 1e-12),
                  Optional.empty()));
          if (!pair) {
            branch
                .openings()
                .add(
                    () ->
                        DoubleStream.of(1, -1)
                            .limit(mode.odd() != 0 ? 1 : 2)
                            .mapToObj(sign -> BranchSwitching.crossing(near, mode, sign))
                            .flatMap(Optional::stream)
                            .toList());
          }
        }
        rank += pair ? 1 : 0;
      }
    }
    invasions.forEach(
        (member, rate) -> {
          if ((rate > 0) != (before.getOrDefault(member, rate) > 0)) {
            BranchSample near = bisect(from, to, sample -> sample.invasion(member).value());
            found.add(
                new BifurcationPoint(
                    BifurcationPoint.Kind.THRESHOLD,
                    near,
                    sample -> sample.invasion(member).value(),
                    Optional.empty()));
            branch
                .openings()
                .add(
                    0,
                    () ->
                        BranchSwitching.invading(
                                near.extended().range,
                                near.value(),
                                near.solution(),
                                near.invasion(member).vector())
                            .stream()
                            .toList());
          }
        });
    found.sort(
        Comparator.comparingDouble(
            bifurcation ->
                from.extended().dot(bifurcation.rough().point().at(), from.point().tangent())));
    for (BifurcationPoint bifurcation : found) {
      // Stability changes at the point, so the point joins the line.
      branch.bifurcations().add(bifurcation);
      branch.samples().add(branch.samples().size() - 1, bifurcation.rough());
      if (eigenvalues) {
        branch.stable().add(branch.stable().size() - 1, true);
      }
    }
  }

  private static double growth(BranchSample sample, Mesh.Mode mode, int rank, double accuracy) {
    List<ShiftInvertArnoldi.Eigen> spectrum = sample.spectrum(mode, accuracy);
    return spectrum.isEmpty() ? -1 : spectrum.get(Math.min(rank, spectrum.size() - 1)).growth();
  }

  /**
   * A station near the zero of a test between two others, by a few rounds of false position kept
   * off the ends.
   */
  private static BranchSample bisect(
      BranchSample from, BranchSample to, ToDoubleFunction<BranchSample> test) {
    double[] lengths = {0, from.distanceTo(to)};
    double whole = lengths[1];
    double[] values = {test.applyAsDouble(from), test.applyAsDouble(to)};
    BranchSample best = Math.abs(values[0]) < Math.abs(values[1]) ? from : to;
    for (int round = 0; round < 8 && lengths[1] - lengths[0] > 0.03 * whole; round++) {
      double length =
          lengths[0]
              + (lengths[1] - lengths[0])
                  * Math.max(0.03, Math.min(0.97, values[0] / (values[0] - values[1]) + 0.004));
      Optional<Point> point = from.extended().step(from.point(), length, GOAL);
      if (point.isEmpty()) {
        break;
      }
      best = from.moved(point.get());
      double value = test.applyAsDouble(best);
      int side = value * values[0] > 0 ? 0 : 1;
      lengths[side] = length;
      values[side] = value;
    }
    return best;
  }
}
