package org.ecotone.query;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.ecotone.numerics.attractor.Attractor;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.SitePoints;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.mesh.Tessellation;
import org.ecotone.numerics.time.Trajectory;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Axis;
import org.jspecify.annotations.Nullable;

/**
 * What the solutions behind a value say of where else to look: the times at which their steps
 * ended, the places of their nodes, and how near each absent species is to invading. A search reads
 * it after each sample.
 */
final class Observed {
  /** The coarsest steps follow every turn of the path, and are the fewest that do. */
  private static final int LEVEL_OF_STEPS = 0;

  /** The finest level that every value reaches, since an error takes two. */
  private static final int LEVEL_OF_NODES = 1;

  private final Map<Trajectory, Double> trajectories = new LinkedHashMap<>();
  private final Set<Tessellation> meshes = new LinkedHashSet<>();
  private final Map<Unknown, Double> invasionRates = new HashMap<>();
  private double @Nullable [] point;

  void noteTime(Trajectory trajectory, Resolution resolution, double time) {
    if (resolution.level() == LEVEL_OF_STEPS) {
      trajectories.merge(trajectory, time, Math::max);
    }
  }

  void notePlace(Solution solution, Resolution resolution, double[] place) {
    point = place;
    if (resolution.level() == LEVEL_OF_NODES) {
      solution.fields().values().forEach(field -> meshes.add(field.mesh()));
    }
  }

  void noteStates(List<Attractor> states) {
    for (Attractor state : states) {
      state
          .ratesOfZeros()
          .forEach((unknown, rate) -> invasionRates.merge(unknown, rate, Math::max));
    }
  }

  /** By absent species. */
  Map<Unknown, Double> invasionRates() {
    return invasionRates;
  }

  /** The time or the coordinate at which a density was last read, if one was. */
  OptionalDouble reading(Axis axis) {
    return axis == Axis.T
        ? trajectories.values().stream().mapToDouble(Double::doubleValue).max()
        : point == null ? OptionalDouble.empty() : OptionalDouble.of(point[axis.index()]);
  }

  /** The values between which the solutions change little along an axis. */
  DoubleStream landmarks(Axis axis) {
    if (axis == Axis.T) {
      return trajectories.entrySet().stream()
          .flatMapToDouble(entry -> Arrays.stream(entry.getKey().stepsUntil(entry.getValue())));
    }
    double[] through = point;
    return through == null
        ? DoubleStream.empty()
        : meshes.stream()
            .flatMapToDouble(mesh -> Arrays.stream(SitePoints.along(mesh, through, axis.index())));
  }
}
