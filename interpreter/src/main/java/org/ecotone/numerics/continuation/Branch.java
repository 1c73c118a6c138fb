package org.ecotone.numerics.continuation;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.linear.Vectors;

/**
 * A followed branch. {@code stable} is by station, and empty unless eigenvalues were watched;
 * {@code openings} are the places where other branches leave it.
 */
public record Branch(
    List<BranchSample> samples,
    List<Boolean> stable,
    List<BifurcationPoint> bifurcations,
    List<Supplier<List<BranchSample>>> openings) {

  /** Whether a point lies on this branch, judged by the means and peaks of its unknowns. */
  boolean holds(BranchSample other) {
    if (samples.isEmpty() || !samples.get(0).extended().zeros.equals(other.extended().zeros)) {
      return false;
    }
    double[] target = signature(other, other);
    double[] previous = signature(samples.get(0), other);
    for (BranchSample sample : samples) {
      double[] next = signature(sample, other);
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

  private static double[] signature(BranchSample sample, BranchSample scale) {
    DiscreteSystem system = sample.point().system();
    return DoubleStream.concat(
            DoubleStream.of(sample.point().share()),
            system.primaries().stream()
                .flatMapToDouble(
                    unit ->
                        DoubleStream.of(
                                system.mean(unit, sample.point().at()),
                                unit.peak(sample.point().at()))
                            .map(value -> value / scale.sizes().getOrDefault(unit.unknown(), 1.0))))
        .toArray();
  }
}
