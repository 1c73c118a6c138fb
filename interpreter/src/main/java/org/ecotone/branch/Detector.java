package org.ecotone.branch;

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
import org.ecotone.branch.Sheet.Point;
import org.ecotone.mesh.Mesh;
import org.ecotone.problem.Unknown;
import org.ecotone.solve.Principal;
import org.ecotone.solve.Spectrum;

/**
 * Watches the test functions along a branch, and records a special point wherever one changes sign
 * (Kuznetsov 2004, section 10.2). Without eigenvalues it finds only folds.
 */
final class Detector {
  private static final double GOAL = Follower.GOAL;
  private static final double ROUGH = Follower.ROUGH;

  /** Eigenvalues are watched down to so many below the last unstable one. */
  private static final int WATCHED = 4;

  /** The share of a rate that Newton's method, stopped at {@link #GOAL}, leaves uncertain. */
  private static final double ROUNDING = GOAL * GOAL;

  private Map<Unknown, Double> invasions = Map.of();

  /** How many special points were known at the last station with no neutral oscillation. */
  private int knownWhenDecided = -1;

  private Optional<Station> undecided = Optional.empty();

  private final Branch branch;
  private final boolean eigenvalues;

  Detector(Branch branch, boolean eigenvalues) {
    this.branch = branch;
    this.eigenvalues = eigenvalues;
  }

  /** An oscillation that turns neutral and comes back may have crossed the axis twice. */
  void refuseGrazing(Station station) {
    if (station.hasNeutralOscillation()) {
      undecided = Optional.of(station);
      return;
    }
    if (undecided.isPresent() && knownWhenDecided == branch.specials().size()) {
      throw undecided.get().grazing();
    }
    undecided = Optional.empty();
    knownWhenDecided = branch.specials().size();
  }

  /** The quantities whose zeros are special points, at the station recorded last. */
  Map<Object, Double> watched(Station station) {
    Map<Object, Double> values = new HashMap<>(invasions);
    values.values().removeIf(rate -> rate == 0);
    if (Math.abs(station.point().heading()) > GOAL) {
      values.put(Special.Kind.FOLD, station.point().heading());
    }
    for (Mesh.Mode mode : eigenvalues ? station.modes() : Set.<Mesh.Mode>of()) {
      List<Spectrum.Eigen> spectrum = station.spectrum(mode, ROUGH);
      double largest =
          spectrum.stream()
              .limit(station.unstable(mode) + (long) WATCHED)
              .mapToDouble(eigen -> eigen.value().abs())
              .max()
              .orElse(0);
      for (int rank = 0;
          rank < Math.min(spectrum.size(), station.unstable(mode) + WATCHED);
          rank++) {
        if (Math.abs(spectrum.get(rank).growth())
            > 10 * spectrum.get(rank).error() + ROUNDING * largest) {
          values.put(List.of(mode, rank), spectrum.get(rank).growth());
        }
      }
    }
    return values;
  }

  void record(Station station) {
    branch.stations().add(station);
    if (eigenvalues) {
      Map<Unknown, Double> rates = new LinkedHashMap<>();
      station.outsiders().stream()
          .map(group -> group.fields().get(0).unknown())
          .forEach(member -> rates.put(member, significant(station.invasion(member))));
      invasions = rates;
      branch
          .stable()
          .add(
              station.modes().stream().allMatch(mode -> station.unstable(mode) == 0)
                  && rates.values().stream().allMatch(rate -> rate <= 0));
    }
  }

  /** Zero for a rate that is only rounding, whose sign would flicker. */
  private static double significant(Principal rate) {
    return Math.abs(rate.value()) > 10 * rate.noise() + ROUNDING * rate.scale() ? rate.value() : 0;
  }

  void inspect(Station from, Station to) {
    Map<Unknown, Double> before = invasions;
    record(to);
    // Along a continuum at one value of the parameter, the heading is only rounding.
    boolean turned =
        from.point().heading() * to.point().heading() < 0
            && Math.abs(to.point().heading() - from.point().heading()) > GOAL * Follower.SHORTEST;
    List<Special> found = new ArrayList<>();
    if (turned) {
      found.add(
          new Special(
              Special.Kind.FOLD,
              bisect(from, to, station -> station.point().heading()),
              station -> station.point().heading(),
              Optional.empty()));
    }
    for (Mesh.Mode mode : eigenvalues ? from.modes() : Set.<Mesh.Mode>of()) {
      for (int rank = Math.min(from.unstable(mode), to.unstable(mode));
          rank < Math.max(from.unstable(mode), to.unstable(mode));
          rank++) {
        int which = rank;
        Station near = bisect(from, to, station -> growth(station, mode, which, ROUGH));
        List<Spectrum.Eigen> spectrum = near.spectrum(mode, ROUGH);
        boolean pair =
            rank + 1 < spectrum.size() && spectrum.get(rank).equals(spectrum.get(rank + 1));
        if (pair
            || !turned
            || mode.odd() != 0
            || Math.abs(near.point().heading())
                > 0.3 * Math.abs(to.point().heading() - from.point().heading())) {
          found.add(
              new Special(
                  pair ? Special.Kind.HOPF : Special.Kind.CROSSING,
                  near,
                  station -> growth(station, mode, which, 1e-12),
                  Optional.empty()));
          if (!pair) {
            branch
                .openings()
                .add(
                    () ->
                        DoubleStream.of(1, -1)
                            .limit(mode.odd() != 0 ? 1 : 2)
                            .mapToObj(sign -> Starts.crossing(near, mode, sign))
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
            Station near = bisect(from, to, station -> station.invasion(member).value());
            found.add(
                new Special(
                    Special.Kind.THRESHOLD,
                    near,
                    station -> station.invasion(member).value(),
                    Optional.empty()));
            branch
                .openings()
                .add(
                    0,
                    () ->
                        Starts.invading(
                                near.sheet().course,
                                near.value(),
                                near.solution(),
                                near.invasion(member).vector())
                            .stream()
                            .toList());
          }
        });
    found.sort(
        Comparator.comparingDouble(
            special -> from.sheet().dot(special.rough().point().at(), from.point().tangent())));
    for (Special special : found) {
      // Stability changes at the point, so the point joins the line.
      branch.specials().add(special);
      branch.stations().add(branch.stations().size() - 1, special.rough());
      if (eigenvalues) {
        branch.stable().add(branch.stable().size() - 1, true);
      }
    }
  }

  private static double growth(Station station, Mesh.Mode mode, int rank, double accuracy) {
    List<Spectrum.Eigen> spectrum = station.spectrum(mode, accuracy);
    return spectrum.isEmpty() ? -1 : spectrum.get(Math.min(rank, spectrum.size() - 1)).growth();
  }

  /**
   * A station near the zero of a test between two others, by a few rounds of false position kept
   * off the ends.
   */
  private static Station bisect(Station from, Station to, ToDoubleFunction<Station> test) {
    double[] lengths = {0, from.distanceTo(to)};
    double whole = lengths[1];
    double[] values = {test.applyAsDouble(from), test.applyAsDouble(to)};
    Station best = Math.abs(values[0]) < Math.abs(values[1]) ? from : to;
    for (int round = 0; round < 8 && lengths[1] - lengths[0] > 0.03 * whole; round++) {
      double length =
          lengths[0]
              + (lengths[1] - lengths[0])
                  * Math.max(0.03, Math.min(0.97, values[0] / (values[0] - values[1]) + 0.004));
      Optional<Point> point = from.sheet().step(from.point(), length, GOAL);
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
