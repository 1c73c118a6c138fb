package org.ecotone.numerics.mesh;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;

/**
 * A shape in the plane with the borders inside it, and its first triangulation. That is made in
 * scaled coordinates and shared, so a sweep over size meshes once.
 */
final class PlanarDomain {
  /** A triangle's vertices, its numbering and its share of the lists that hold them. */
  private static final long BYTES_PER_TRIANGLE = 100;

  /**
   * Scaled coordinates are rounded to multiples of one over this. That drops the last ten bits, in
   * which shapes of different sizes differ by rounding.
   */
  private static final double GRID = 0x1p43;

  /** A scaled coordinate that is this near to another, a few steps of the grid, is the same. */
  static final double SAME = 1e-12;

  private static final Cache.Kind<Triangulation> TRIANGULATIONS =
      new Cache.Kind<>(first -> BYTES_PER_TRIANGLE * first.triangles().size());

  final Shape shape;
  final Set<Border> borders;
  final Shape.Box box;
  final double size;
  final Triangulation first;

  /** By axis, the coordinates that the model gave, which scaling must not blur. */
  private final List<TreeSet<Double>> exact = List.of(new TreeSet<>(), new TreeSet<>());

  PlanarDomain(Shape shape, Collection<Border> inner) {
    this.shape = shape;
    box = shape.bounds().orElseThrow();
    size = box.longestSide();
    borders = new LinkedHashSet<>(Border.of(shape));
    borders.addAll(inner);
    for (Border border : borders) {
      if (border instanceof Border.Segment segment) {
        exact.get(0).addAll(List.of(segment.x1(), segment.x2()));
        exact.get(1).addAll(List.of(segment.y1(), segment.y2()));
      }
    }
    List<Border> scaled = borders.stream().map(this::scaled).distinct().toList();
    List<Object> key = List.of(scaled, structure(shape));
    Term contains = shape.contains();
    first =
        Request.cached(
            TRIANGULATIONS,
            key,
            () ->
                Mesher.triangulate(
                    scaled,
                    point ->
                        Cellwise.valueAt(
                                contains, new double[] {unscaled(point, 0), unscaled(point, 1), 0})
                            == 1));

    if (first.triangles().isEmpty()) {
      throw new DiscretisationFailure.EmptyShape().failure();
    }
  }

  /** Whether there are so many corners that elements of a lower degree serve better. */
  boolean isRagged() {
    return first.triangles().size() > Mesh.MANY_CELLS;
  }

  /**
   * How the shape is built, and from which scaled pieces: the borders alone do not say what is
   * inside.
   */
  private List<?> structure(Shape piece) {
    return switch (piece.kind()) {
      case COMBINED -> {
        Shape.Combined both = (Shape.Combined) piece;
        yield List.of(both.union(), structure(both.first()), structure(both.second()));
      }
      case OUTSIDE -> List.of(structure(((Shape.Outside) piece).shape()));
      case MIXED, BOX, BALL, OUTLINE, CELLS -> Border.of(piece).stream().map(this::scaled).toList();
    };
  }

  private Border scaled(Border border) {
    DoubleUnaryOperator rounded = value -> Math.rint(value / size * GRID) / GRID + 0.0;
    DoubleUnaryOperator x = value -> rounded.applyAsDouble(value - box.low().get(0));
    DoubleUnaryOperator y = value -> rounded.applyAsDouble(value - box.low().get(1));
    if (border instanceof Border.Circle circle) {
      Border.Span span = circle.span();
      return new Border.Circle(
          x.applyAsDouble(circle.x()),
          y.applyAsDouble(circle.y()),
          rounded.applyAsDouble(circle.radius()),
          span == null
              ? null
              : new Border.Span(
                  (Border.Segment) scaled(span.ends()), Math.rint(span.sweep() * GRID) / GRID));
    }
    Border.Segment segment = (Border.Segment) border;
    return new Border.Segment(
        x.applyAsDouble(segment.x1()),
        y.applyAsDouble(segment.y1()),
        x.applyAsDouble(segment.x2()),
        y.applyAsDouble(segment.y2()));
  }

  double unscaled(double[] point, int axis) {
    return box.low().get(axis) + size * point[axis];
  }

  double[] scaled(double[] point) {
    return new double[] {
      (point[0] - box.low().get(0)) / size, (point[1] - box.low().get(1)) / size
    };
  }

  /**
   * A point of the edge, with any coordinate that is within rounding of a given one made exactly
   * that.
   */
  double[] snapped(double[] scaled) {
    double[] point = {unscaled(scaled, 0), unscaled(scaled, 1), 0};
    for (int axis = 0; axis < 2; axis++) {
      Double near = exact.get(axis).ceiling(point[axis] - SAME * size);
      point[axis] = near != null && near < point[axis] + SAME * size ? near : point[axis];
    }
    return point;
  }
}
