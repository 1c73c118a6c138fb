package org.ecotone.branch;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.ecotone.discrete.DiscreteSystem;
import org.ecotone.linear.Vectors;

/**
 * A followed branch. {@code stable} is by station, and empty unless eigenvalues were watched;
 * {@code openings} are the places where other branches leave it.
 */
public record Branch(
    List<Station> stations,
    List<Boolean> stable,
    List<Special> specials,
    List<Supplier<List<Station>>> openings) {

  /** Whether a point lies on this branch, judged by the means and peaks of its unknowns. */
  boolean holds(Station other) {
    if (stations.isEmpty() || !stations.get(0).sheet().zeros.equals(other.sheet().zeros)) {
      return false;
    }
    double[] target = signature(other, other);
    double[] previous = signature(stations.get(0), other);
    for (Station station : stations) {
      double[] next = signature(station, other);
      double[] along = Vectors.sum(next, -1, previous);
      double[] offset = Vectors.sum(target, -1, previous);
      double share =
          Math.max(
              0,
              Math.min(
                  1, Vectors.dot(offset, along) / Math.max(Vectors.dot(along, along), 1e-300)));
      if (Vectors.norm(Vectors.sum(offset, -share, along)) < 1e-3 + 0.04 * Vectors.norm(along)) {
        return true;
      }
      previous = next;
    }
    return false;
  }

  private static double[] signature(Station station, Station scale) {
    DiscreteSystem system = station.point().system();
    return DoubleStream.concat(
            DoubleStream.of(station.point().share()),
            system.primaries().stream()
                .flatMapToDouble(
                    unit ->
                        DoubleStream.of(
                                system.mean(unit, station.point().at()),
                                unit.peak(station.point().at()))
                            .map(value -> value / scale.sizes().getOrDefault(unit.unknown(), 1.0))))
        .toArray();
  }
}
