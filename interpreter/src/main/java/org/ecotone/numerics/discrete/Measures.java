package org.ecotone.numerics.discrete;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ecotone.numerics.cells.CellFunction;
import org.ecotone.numerics.cells.CellMesh;
import org.ecotone.numerics.cells.CellPlan;
import org.ecotone.numerics.cells.CellRegion;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.numerics.mesh.Quadrature;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Cells;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.Size;
import org.ecotone.problem.geometry.offset.Overlay;
import org.ecotone.problem.symbolic.Term;

/** The true size of part of a site, and of its edge. */
public final class Measures {
  /**
   * The relative error of a size in the plane, whose mesh holds coordinates to 43 bits of the whole
   * shape's size.
   */
  public static final double MESHED = 2e-11;

  /** The nominal degree at which curved cells have their area to better than {@link #MESHED}. */
  private static final int CURVED_DEGREE = 10;

  /** A mesh of many cells halves its nominal degree, so it is asked for more. */
  private static final int CURVED_DEGREE_OF_MANY = 12;

  /** In cells of this share of a metric's smooth length, those degrees follow its scale as well. */
  private static final double SMOOTH_SHARE = 0.15;

  private Measures() {}

  /** Whether a size is known to rounding, since no mesh of triangles is needed for it. */
  public static boolean isExact(Site site, Term condition) {
    return site.dimension() != 2 || (condition.is(1) && site.shape().pieces().size() == 1);
  }

  /** The length, area or volume where a condition on place holds. */
  public static double area(Site site, Term condition) {
    if (condition.is(1) && site.shape() instanceof Shape.Box box) {
      return IntStream.range(0, box.dimension())
          .mapToDouble(box::length)
          .reduce(1, (a, b) -> a * b);
    }
    if (condition.is(1) && site.shape() instanceof Outline outline) {
      return outline.area();
    }
    if (condition.is(1) && site.shape() instanceof Cells cells) {
      return cells.area();
    }
    Optional<Size> traced = Overlay.size(site.shape(), condition);
    if (traced.isPresent()) {
      return traced.get().area();
    }
    Term scale = site.metric().areaScale();
    if (CellPlan.isNeeded(site.shape(), List.of(condition))) {
      return CellFunction.of(scale, condition, cells(site, condition), 1, Map.of(), 0, false)
          .sums()
          .integral();
    }
    MeshFunction.Sums sums =
        Sampler.sample(scale, condition, site, mesh(site, condition), Solution.EMPTY, 0).sums();
    return scale.is(1) ? sums.area() : sums.integral();
  }

  /** The number of ends, the length of the edge or the area of the surface. */
  public static double perimeter(Site site, Term condition) {
    if (condition.is(1) && site.shape() instanceof Outline outline) {
      return outline.perimeter();
    }
    if (condition.is(1) && site.shape() instanceof Cells cells) {
      return cells.perimeter();
    }

    Optional<Size> traced = Overlay.size(site.shape(), condition);
    if (traced.isPresent()) {
      return traced.get().length();
    }
    if (CellPlan.isNeeded(site.shape(), List.of(condition))) {
      return CellRegion.of(cells(site, condition), condition).alongEdge(site.metric().scale());
    }
    Mesh mesh = mesh(site, condition);
    IntPredicate inside = cell -> Cellwise.valueAt(condition, mesh.centre(cell)) == 1;
    Metric metric = site.metric();
    double sum = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int face = 0; face < mesh.facesPerCell() && inside.test(cell); face++) {
        int beyond = mesh.neighbour(cell, face);
        if (beyond == Mesh.WALL || (beyond >= 0 && !inside.test(beyond))) {
          sum += length(mesh.face(cell, face), metric);
        }
      }
    }
    return sum;
  }

  private static CellMesh cells(Site site, Term condition) {
    return CellMesh.forMeasuring(CellPlan.of(site.shape(), List.of(condition)));
  }

  private static double length(Quadrature face, Metric metric) {
    return IntStream.range(0, face.size())
        .mapToDouble(q -> face.weights()[q] * metric.at(face.points()[q][0], face.points()[q][1]))
        .sum();
  }

  private static Mesh mesh(Site site, Term condition) {
    Mesh mesh = MeshPlanner.plan(site, List.of(condition), new Resolution(0));
    double widest = SMOOTH_SHARE * site.metric().smoothLength();
    for (Mesh last = null; Double.isFinite(widest) && !mesh.equals(last); ) {
      Mesh coarse = mesh;
      last = mesh;
      mesh = mesh.split((cell, direction) -> coarse.width(cell, direction) > widest);
    }
    boolean plain =
        mesh.borders().stream().noneMatch(Border.Circle.class::isInstance)
            && isNearlyFlat(mesh, site.metric());
    return plain
        ? mesh
        : mesh.withDegree(
            mesh.cellCount() > Mesh.MANY_CELLS ? CURVED_DEGREE_OF_MANY : CURVED_DEGREE);
  }

  /** Whether polynomials of the mesh's own degree follow the scale to within {@link #MESHED}. */
  private static boolean isNearlyFlat(Mesh mesh, Metric metric) {
    return metric.isFlat()
        || IntStream.range(0, mesh.cellCount())
            .allMatch(
                cell ->
                    Math.pow(mesh.width(cell, 0) / metric.smoothLength(), mesh.degree() + 1)
                        < MESHED);
  }
}
