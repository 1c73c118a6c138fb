package org.ecotone.numerics.discrete;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.syntax.Digits;

/** Points of a site. */
public final class SitePoints {
  private SitePoints() {}

  /** As in " at x = 1, y = 2"; empty where a site has no places. */
  public static String at(Site site, double[] point) {
    String coordinates =
        IntStream.range(0, site.dimension())
            .mapToObj(d -> Axis.SPACE.get(d) + " = " + Digits.brief(point[d]))
            .collect(Collectors.joining(", "));
    return (coordinates.isEmpty() ? "" : " at " + coordinates)
        + (site.member() == Site.ALONE ? "" : " on `" + site + "`");
  }

  /**
   * A point within rounding of this one that lies in the site and where {@code condition} holds, if
   * there is one. On a jump it is on the high side.
   */
  public static Optional<double[]> nudgedInto(Site site, Term condition, double[] point) {
    Term inside = site.shape().contains().and(condition);
    double step = 1e-11 * site.shape().bounds().orElseThrow().longestSide();
    Optional<double[]> found = Optional.empty();
    for (int trial = 0; trial < 1 << site.dimension() && found.isEmpty(); trial++) {
      double[] near = point.clone();
      for (int d = 0; d < site.dimension(); d++) {
        near[d] +=
            ((trial >> d & 1) == 0 ? 1 : -1) * (step * (1 + 0.3 * d) + 4 * Math.ulp(near[d]));
      }
      found = Cellwise.valueAt(inside, near) == 1 ? Optional.of(near) : found;
    }
    return found.or(
        () -> Cellwise.valueAt(inside, point) == 1 ? Optional.of(point) : Optional.empty());
  }

  /**
   * Coordinates on the line through a point along an axis, about as close together as the nodes
   * that it passes.
   */
  public static double[] along(Mesh mesh, double[] point, int axis) {
    if (mesh.dimension() == 0 || axis >= mesh.shape().dimension()) {
      return new double[0];
    }
    Shape.Box box = mesh.shape().bounds().orElseThrow();
    DoubleStream.Builder places = DoubleStream.builder();
    double[] at = point.clone();
    IntToDoubleFunction spacing =
        cell -> mesh.width(cell, Math.min(axis, mesh.directions() - 1)) / mesh.degree();
    double step = box.length(axis);
    for (at[axis] = box.low().get(axis); at[axis] < box.high().get(axis); at[axis] += step) {
      places.add(at[axis]);
      step =
          Math.max(
              spacing.applyAsDouble(mesh.cellAt(at, -1)),
              Breakpoints.RESOLUTION * box.length(axis) + Math.ulp(at[axis]));
    }
    return places.build().toArray();
  }
}
