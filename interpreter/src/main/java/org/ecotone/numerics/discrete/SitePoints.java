package org.ecotone.numerics.discrete;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.ecotone.numerics.mesh.Tessellation;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Term;

/** Points of a site. */
public final class SitePoints {
  /** As a share of the site: ten times the precision to which a jump is placed. */
  private static final double NUDGE = 1e-11;

  /** Each axis moves further than the last by this share, so as to leave a diagonal edge too. */
  private static final double SKEW = 0.3;

  /** Far from the origin a nudge could round away, so it is at least so many last places. */
  private static final int LEAST_ULPS = 4;

  private SitePoints() {}

  /**
   * A point within rounding of this one that lies in the site and where {@code condition} holds, if
   * there is one. On a jump it is on the high side.
   */
  public static Optional<double[]> nudgedInto(Site site, Term condition, double[] point) {
    Term inside = site.shape().contains().and(condition);
    double step = NUDGE * site.shape().bounds().orElseThrow().longestSide();
    Optional<double[]> found = Optional.empty();
    for (int trial = 0; trial < 1 << site.dimension() && found.isEmpty(); trial++) {
      double[] near = point.clone();
      for (int d = 0; d < site.dimension(); d++) {
        near[d] +=
            ((trial >> d & 1) == 0 ? 1 : -1)
                * (step * (1 + SKEW * d) + LEAST_ULPS * Math.ulp(near[d]));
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
  public static double[] along(Tessellation mesh, double[] point, int axis) {
    if (mesh.dimension() == 0 || axis >= mesh.shape().dimension()) {
      return new double[0];
    }
    Shape.Box box = mesh.shape().bounds().orElseThrow();
    DoubleStream.Builder places = DoubleStream.builder();
    double[] at = point.clone();

    double step = box.length(axis);
    for (at[axis] = box.low().get(axis); at[axis] < box.high().get(axis); at[axis] += step) {
      places.add(at[axis]);
      step =
          Math.max(
              mesh.spacing(at, axis),
              Breakpoints.RESOLUTION * box.length(axis) + Math.ulp(at[axis]));
    }
    return places.build().toArray();
  }
}
