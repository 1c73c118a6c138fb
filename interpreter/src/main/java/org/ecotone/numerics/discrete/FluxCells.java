package org.ecotone.numerics.discrete;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.problem.FluxSize;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Term;

/** What resolving a formula needs where it holds a flux. The rules are our own. */
final class FluxCells {
  /**
   * The share of a resolution's roughness that one cell may leave in the integral. Chosen by
   * experiment: with more, the cells round a kink stay alike from one resolution to the next.
   */
  private static final double SHARE_OF_INTEGRAL = 1e-3;

  /** Modes below this share of the formula's parts are the rounding left where those cancel. */
  private static final double NOISE = 1e-12;

  private FluxCells() {}

  /** The fluxes to which a formula responds, each resolved as a field under its stand-in's name. */
  static Solution asFields(FluxSize.Masked masked, Function<Term, MeshFunction> resolve) {
    if (masked.sizes().isEmpty()
        || (Sampler.isLinearInFields(Cellwise.wrap(masked.term()))
            && Breakpoints.steps(masked.term()).stream().allMatch(Cellwise::isOfPlace))) {
      return Solution.EMPTY;
    }
    Map<Unknown, MeshFunction> sizes = new HashMap<>();
    masked.sizes().forEach((standIn, size) -> sizes.put(standIn, resolve.apply(size)));
    return new Solution(sizes, Map.of(), Set.of());
  }

  /**
   * Marks the rough cells, and those that matter to the integral: the peak, against which roughness
   * is judged, may be a singularity's. {@code parts} is the size of the formula before it cancels.
   */
  static Mesh.Marker marker(ElementFunction function, double threshold, double parts) {
    Mesh mesh = function.mesh();
    Mesh.Marker rough = function.roughness(threshold);
    MeshFunction.Sums sums = function.sums();
    double limit = SHARE_OF_INTEGRAL * threshold * sums.magnitude() / sums.area();
    double noise = Double.isFinite(parts) ? NOISE * parts : 0;
    return (cell, direction) -> {
      if (!function.covers(cell)) {
        return false;
      }
      Mesh.Tail tail = mesh.tail(function.values()[cell], direction);
      double share = 1;
      for (int axis = 0; axis < mesh.dimension(); axis++) {
        int along = Math.min(axis, mesh.directions() - 1);
        share *= mesh.width(cell, along) / mesh.extent(along);
      }
      return tail.size() > noise
          && (rough.marks(cell, direction) || tail.size() * tail.decay() * share > limit);
    };
  }
}
