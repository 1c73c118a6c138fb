package org.ecotone.numerics.discrete;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.numerics.mesh.Quadrature;
import org.ecotone.numerics.mesh.TensorMesh;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.symbolic.Term;

/** Refines meshes for the initial values. The rules are our own. */
public final class InitialMeshes {
  /** Values that no mesh resolves stop here, which leaves room for the solution's own needs. */
  private static final int MAX_NODES = 200_000;

  /** A mesh with this many cells is not halved for jumps, since each costs a whole row of cells. */
  private static final int MAX_JUMP_CELLS = 200;

  /** A jump below this share of the peak is left to the usual refinement. */
  private static final double LEAST_JUMP = 1e-3;

  /** About as many as the kink at a moving edge comes to need on the coarsest mesh. */
  private static final int EDGE_HALVINGS = 6;

  private InitialMeshes() {}

  /** Meshes refined until they resolve the initial values. */
  public static Meshes resolving(
      Problem problem, Meshes first, Solution background, Resolution resolution) {
    Meshes meshes = first;
    boolean varied =
        problem.fields().stream()
            .anyMatch(
                field ->
                    !(field.initial() instanceof Term.Const)
                        && first.of(field.site()) instanceof Mesh);
    for (int round = 0; varied && round < Meshes.MAX_HALVINGS; round++) {
      Solution start = asContinuous(InitialCondition.values(problem, meshes, background));
      Meshes finer = meshes.refined(problem, start, resolution, 1);
      if (finer.equals(meshes)
          || finer.bySite().values().stream().anyMatch(mesh -> mesh.nodeCount() > MAX_NODES)) {
        break;
      }
      meshes = finer;
    }
    return meshes;
  }

  /** So that a narrow cell is held to the same threshold as it would be in a solution. */
  private static Solution asContinuous(Solution values) {
    Map<Unknown, MeshFunction> fields = new HashMap<>(values.fields());
    fields.replaceAll(
        (unknown, any) ->
            any instanceof ElementFunction own
                ? new ElementFunction(own.mesh(), own.values(), true)
                : any);
    return new Solution(fields, values.scalars(), values.zeros());
  }

  /**
   * Rectangular cells halved, more at higher resolutions, on both sides of a jump in the initial
   * values. Degree alone does little for the error that such a jump leaves.
   */
  public static Meshes aroundJumps(Problem problem, Meshes first, Resolution resolution) {
    Meshes meshes = first;
    for (Equation.Field field : problem.fields()) {
      if (field.isContinuous()
          && !Breakpoints.steps(field.initial()).isEmpty()
          && first.of(field.site()) instanceof TensorMesh own) {
        Mesh mesh = own;
        for (int round = 0;
            round < jumpHalvings(resolution) && mesh.cellCount() < MAX_JUMP_CELLS;
            round++) {
          ElementFunction start =
              Sampler.sample(
                  field.initial(), field.support(), field.site(), mesh, Solution.EMPTY, 0);
          double least = LEAST_JUMP * start.peak();
          mesh =
              mesh.split(
                  (cell, axis) ->
                      Math.max(jump(start, cell, 2 * axis), jump(start, cell, 2 * axis + 1))
                          > least);
        }
        meshes =
            meshes.with(Map.of(field.site(), SiteMeshes.covering(meshes.of(field.site()), mesh)));
      }
    }
    return meshes;
  }

  /** None at the first resolution, then two, and one more at every other. */
  private static int jumpHalvings(Resolution resolution) {
    return resolution.level() == 0 ? 0 : 2 + (resolution.level() - 1) / 2;
  }

  /**
   * Cells halved where the support of a field with degenerate diffusion ends, since a kink sets out
   * from there.
   */
  public static Meshes aroundEdges(Problem problem, Meshes first, Resolution resolution) {
    Meshes meshes = first;
    for (Equation.Field field : problem.fields()) {
      if (!(meshes.of(field.site()) instanceof Mesh own)) {
        continue;
      }
      Mesh mesh = own;
      for (int round = 0;
          field.isDegenerate()
              && mesh.dimension() == 1
              && round < EDGE_HALVINGS + resolution.level();
          round++) {
        ElementFunction start =
            Sampler.sample(field.initial(), field.support(), field.site(), mesh, Solution.EMPTY, 0);
        IntPredicate occupied =
            cell -> Vectors.peak(start.values()[cell]) > InitialCondition.ROUNDING * start.peak();
        mesh =
            mesh.split(
                (cell, axis) ->
                    IntStream.of(0, 1)
                        .map(face -> start.mesh().neighbour(cell, face))
                        .anyMatch(
                            other -> other >= 0 && occupied.test(other) != occupied.test(cell)));
      }
      meshes = meshes.with(Map.of(field.site(), mesh));
    }
    return meshes;
  }

  private static double jump(ElementFunction function, int cell, int face) {
    int other = function.mesh().neighbour(cell, face);
    double largest = 0;
    if (other >= 0 && function.covers(cell) && function.covers(other)) {
      Quadrature here = function.mesh().face(cell, face);
      Quadrature there = function.mesh().face(other, face ^ 1);
      for (int q = 0; q < here.size(); q++) {
        largest =
            Math.max(
                largest,
                Math.abs(
                    function.values()[cell][here.node(q)]
                        - function.values()[other][there.node(q)]));
      }
    }
    return largest;
  }
}
