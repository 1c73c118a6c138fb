package org.ecotone.discrete;

import java.util.Arrays;
import org.ecotone.geometry.Cellwise;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.List;
import org.ecotone.mesh.Mesh;
import org.ecotone.geometry.Shape;
import org.ecotone.problem.Site;
import org.ecotone.symbolic.Term;
/** The size of part of a site, and of its edge. */
public final class Measures {
  private Measures() {}

  /** The length, area or volume where a condition on place holds. */
  public static double area(Site site, Term condition) {
    if (condition.is(1) && site.shape() instanceof Shape.Box box) {
      return IntStream.range(0, box.dimension()).mapToDouble(box::length).reduce(1, (a, b) -> a * b);
    }
    return Sampler.sample(Term.ONE, condition, site, mesh(site, condition), Solution.EMPTY, 0).sums().area();
  }

  /** The number of ends, the length of the edge or the area of the surface. */
  public static double perimeter(Site site, Term condition) {
    Mesh mesh = mesh(site, condition);
    IntPredicate inside = cell -> Cellwise.valueAt(condition, mesh.centre(cell)) == 1;
    double sum = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int face = 0; face < mesh.facesPerCell() && inside.test(cell); face++) {
        int beyond = mesh.neighbour(cell, face);
        if (beyond == Mesh.WALL || (beyond >= 0 && !inside.test(beyond))) {
          sum += Arrays.stream(mesh.face(cell, face).weights()).sum();
        }
      }
    }
    return sum;
  }

  private static Mesh mesh(Site site, Term condition) {
    // Curved cells need a high degree to have their exact area.
    return MeshPlanner.plan(site, List.of(condition), new Resolution(site.dimension() == 2 ? 2 : 0));
  }
}
