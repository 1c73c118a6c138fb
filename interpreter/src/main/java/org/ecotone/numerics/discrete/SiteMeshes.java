package org.ecotone.numerics.discrete;

import java.util.List;
import java.util.Optional;
import org.ecotone.numerics.cells.CellMesh;
import org.ecotone.numerics.cells.CellPlan;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.Tessellation;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Term;

/**
 * Chooses between elements and cells for a site, and joins meshes of either kind. Cells win
 * wherever they meet elements, since elements could not follow their maps.
 */
final class SiteMeshes {
  private SiteMeshes() {}

  /** The plan of a site's cells, if it needs them or reads a field that lies on some. */
  static Optional<CellPlan> cells(Shape shape, List<Term> formulas, List<Tessellation> read) {
    List<CellPlan> others =
        read.stream()
            .filter(CellMesh.class::isInstance)
            .map(mesh -> ((CellMesh) mesh).plan())
            .toList();
    if (others.isEmpty() && !CellPlan.isNeeded(shape, formulas)) {
      return Optional.empty();
    }
    return Optional.of(others.stream().reduce(CellPlan.of(shape, formulas), CellPlan::and));
  }

  /** One that resolves what both do. */
  static Tessellation covering(Tessellation own, Tessellation other) {
    if (own instanceof CellMesh first && other instanceof CellMesh second) {
      return CellMesh.of(first.plan().and(second.plan()), Math.max(first.level(), second.level()));
    } else if (own instanceof Mesh first && other instanceof Mesh second) {
      return first.covering(second);
    }
    return own instanceof CellMesh ? own : other;
  }

  /** A mesh moved to another's shape and formulas with its numbering kept, if that can be done. */
  static Optional<? extends Tessellation> carried(Tessellation own, Tessellation plan) {
    if (own instanceof CellMesh cells && plan instanceof CellMesh planned) {
      return cells.carriedTo(planned.plan());
    }
    return own instanceof Mesh mesh && plan instanceof Mesh planned
        ? mesh.carriedTo(planned)
        : Optional.empty();
  }
}
