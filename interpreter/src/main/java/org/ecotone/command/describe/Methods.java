package org.ecotone.command.describe;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.Tessellation;
import org.ecotone.numerics.mesh.TriangleMesh;
import org.ecotone.numerics.reduction.Uniqueness;
import org.ecotone.numerics.time.RosenbrockTableau;
import org.ecotone.problem.Problem;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.runtime.Failure;

/** The methods that the solver chooses for one problem, read from the code that chooses them. */
final class Methods {
  private Methods() {}

  static Map<String, Object> of(Problem problem, double tolerance, OptionalDouble season) {
    Map<String, Object> methods = new LinkedHashMap<>();
    methods.put("space", space(problem));
    methods.put("time", time(problem));
    methods.put("steady", each(problem.components(), group -> steady(group, season)));
    methods.put("eigenvalues", each(problem.components(), Methods::eigenvalues));
    methods.put("tolerance", tolerance);
    // Released programs read 0 for no season.
    methods.put("season", season.orElse(0));
    return methods;
  }

  private static <T> String each(List<T> parts, Function<T, String> method) {
    return parts.isEmpty()
        ? "none"
        : parts.stream().map(method).distinct().collect(Collectors.joining("; "));
  }

  private static String space(Problem problem) {
    try {
      Meshes meshes = Meshes.plan(problem, Solution.EMPTY, new Resolution(0), true);
      return each(problem.fields(), field -> elements(meshes.of(field.site())));
    } catch (Failure unmeshable) {
      return "none: " + unmeshable.sentence();
    }
  }

  private static String elements(Tessellation any) {
    if (!(any instanceof Mesh mesh)) {
      return "finite volumes with multigrid, from the " + any.cellCount() + " cells of the grid";
    }
    if (mesh.dimension() == 0) {
      return "none: well mixed";
    } else if (mesh instanceof TriangleMesh) {
      return "continuous Galerkin on triangles, from degree " + mesh.degree();
    }
    boolean radial = mesh.shape() instanceof Shape.Ball;
    String where =
        radial
            ? "along the radius"
            : mesh.dimension() == 1
                ? "on an interval"
                : "on a product of " + mesh.dimension() + " axes";
    return "continuous Galerkin with Gauss-Lobatto nodes "
        + where
        + (radial || mesh.hiddenModes().isEmpty() ? "" : ", reduced by mirror symmetry")
        + ", from degree "
        + mesh.degree();
  }

  private static String time(Problem problem) {
    return problem.isEmpty()
        ? "none"
        : IntStream.range(0, Resolution.LEVELS)
            .mapToObj(
                level ->
                    RosenbrockTableau.of(problem, new Resolution(level).timeTolerance()).order())
            .distinct()
            .map(order -> "order " + order)
            .collect(Collectors.joining(", then ", "Rosenbrock of ", ""));
  }

  private static String steady(Problem group, OptionalDouble season) {
    if (group.dependsOnTime()) {
      return season.isPresent()
          ? "time steps, then shooting over the season"
          : "none: the equations depend on time";
    }
    return Uniqueness.holdsFor(group)
        ? "Newton from an upper bound, since there is at most one positive state"
        : "time steps, then Newton or shooting, then a stability check";
  }

  private static String eigenvalues(Problem group) {
    if (group.dependsOnTime()) {
      return "Floquet multipliers by Arnoldi";
    }
    return group.equations().size() == 1
            && group.fields().size() == 1
            && group.fields().get(0).site().dimension() > 0
            && group.fields().get(0).pointwiseRate().isPresent()
        ? "invasion at the best place, since nothing moves"
        : "Noda iteration for invasion, shift-and-invert Arnoldi for stability";
  }
}
