package org.ecotone.numerics.discrete;

import java.util.List;
import org.ecotone.numerics.cells.CellMesh;
import org.ecotone.numerics.cells.CellPlan;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Problem;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.failure.GridFailure;

/**
 * Refuses a system before it is built, if it would not fit. The sizes in bytes are rough allowances
 * for what a factorisation keeps.
 */
final class SizeLimit {
  /** A system with more unknowns than this would take too long, whatever the memory. */
  private static final int MAX_UNKNOWNS = 5_000_000;

  /** The rest of the heap is left for states, earlier results and the collector. */
  private static final double HEAP_SHARE = 0.6;

  /** For each entry of a cell's matrix: a double in the factors, and a share of the skeleton. */
  private static final double BYTES_PER_ENTRY = 12;

  /** For each row of a cell's matrix: its numbering and its quadrature. */
  private static final double BYTES_PER_ROW = 200;

  /** For each unknown in the plane: the fill of the sparse factors. */
  private static final double BYTES_OF_FILL = 600;

  /** For each unknown of a box: its sparse rows, and the basis of GMRES. */
  private static final double BYTES_IN_A_BOX = 4000;

  /** A box assembles one dense cell at a time. Above this degree, that is too slow. */
  private static final int HIGH_DEGREE_IN_A_BOX = 12;

  /** So the cell's memory is then counted this many times, which refuses it on a usual heap. */
  private static final double HIGH_DEGREE_PENALTY = 1e3;

  /** For each cell of a grid with one field: about forty arrays, with those of the level below. */
  private static final long BYTES_PER_CELL = 360;

  /** For each field of several: as many again for the basis of GMRES. */
  private static final long BYTES_PER_COUPLED_CELL = 700;

  private SizeLimit() {}

  static void check(Problem problem, List<SiteEquations> sites, Meshes meshes) {
    double unknowns = 0;
    double bytes = 0;
    for (SiteEquations equations : sites) {
      if (meshes.of(equations.site()) instanceof Mesh mesh) {
        unknowns += (double) mesh.nodeCount() * equations.fields().size();
        bytes += bytes(mesh, equations.fields().size());
      }
    }
    if (unknowns > MAX_UNKNOWNS || bytes > HEAP_SHARE * Runtime.getRuntime().maxMemory()) {
      throw new DiscretisationFailure.TooLarge(
              problem.equations().get(0).span(), unknowns, bytes, MAX_UNKNOWNS)
          .failure();
    }
  }

  /** The first level must leave room for the second, without which no answer has an error. */
  static void check(CellPlan plan, int level, int fields) {
    long cells = CellMesh.count(plan, Math.max(1, level));
    long bytes = cells * (fields > 1 ? fields * BYTES_PER_COUPLED_CELL : BYTES_PER_CELL);
    if (level > 1 && cells * fields > CellMesh.MAX_UNKNOWNS) {
      throw new GridFailure.TooFine(cells * fields, CellMesh.MAX_UNKNOWNS).failure();
    } else if (bytes > Runtime.getRuntime().maxMemory()) {
      throw new GridFailure.TooManyCells(CellMesh.count(plan, 0), bytes).failure();
    }
  }

  private static double bytes(Mesh mesh, int fields) {
    double perCell = (double) mesh.nodesPerCell() * fields;
    double unknowns = (double) mesh.nodeCount() * fields;
    if (mesh.dimension() == 3) {
      double penalty = mesh.degree() > HIGH_DEGREE_IN_A_BOX ? HIGH_DEGREE_PENALTY : 1;
      return BYTES_IN_A_BOX * unknowns + Double.BYTES * perCell * perCell * penalty;
    }
    return mesh.cellCount() * perCell * (BYTES_PER_ENTRY * perCell + BYTES_PER_ROW)
        + (mesh.dimension() == 2 ? BYTES_OF_FILL * unknowns : 0);
  }
}
