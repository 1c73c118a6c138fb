package org.ecotone.problem.geometry.offset;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.locationtech.jts.geom.Coordinate;

/**
 * The points within a distance of a shape, or for a negative distance those that lie so deep in it.
 *
 * @param shape those points, if there are any
 * @param error how far off the distance may be in effect, where that is not negligible
 */
public record Buffer(Optional<Shape> shape, double error) {
  static final Buffer EMPTY = new Buffer(Optional.empty(), 0);

  private static final Cache.Kind<Buffer> BUFFERS =
      new Cache.Kind<>(
          buffer -> buffer.shape.orElse(null) instanceof Outline outline ? outline.bytes() : 0);

  static Buffer exact(Shape shape) {
    return new Buffer(Optional.of(shape), 0);
  }

  public static Buffer of(Shape shape, double distance) {
    if (shape.dimension() == 0) {
      throw Failure.invalid(null, "A well-mixed patch has no edge, so it has no buffer.", "");
    } else if (shape.bounds().isEmpty()) {
      return ofInfinite(shape, distance);
    } else if (shape.bounds().orElseThrow().isEmpty()) {
      return EMPTY;
    } else if (distance == 0) {
      return exact(shape);
    } else if (shape instanceof Shape.Ball ball) {
      return nonEmpty(new Shape.Ball(ball.centre(), ball.radius() + distance));
    } else if (shape instanceof Shape.Box box && (distance < 0 || box.dimension() == 1)) {
      return nonEmpty(widened(box, distance));
    }
    return switch (shape.dimension()) {
      case 1 -> onLine(shape, distance);
      case 2 ->
          Request.cached(
              BUFFERS, List.of(shape, distance), () -> new PlaneBuffer(shape, distance).find());
      default ->
          throw Failure.invalid(
              null,
              "In three dimensions, `buffer` takes only a ball, or a box with a negative distance.",
              "");
    };
  }

  private static Buffer nonEmpty(Shape shape) {
    return shape.bounds().orElseThrow().isEmpty() ? EMPTY : exact(shape);
  }

  private static Shape.Box widened(Shape.Box box, double distance) {
    return new Shape.Box(
        box.low().stream().map(low -> low - distance).toList(),
        box.high().stream().map(high -> high + distance).toList());
  }

  /** What the buffer of the finite rest, at the opposite distance, leaves. */
  private static Buffer ofInfinite(Shape shape, double distance) {
    Shape rest = complement(shape);
    Buffer opposite = rest.bounds().isEmpty() ? EMPTY : of(rest, -distance);
    if (opposite.shape.isEmpty()) {
      throw Failure.invalid(
          null, "This buffer would fill all space.", "Take the buffer of a finite shape.");
    }
    return new Buffer(opposite.shape.map(Shape.Outside::new), opposite.error);
  }

  /** By De Morgan's laws, so that its bounds can be seen. */
  private static Shape complement(Shape shape) {
    if (shape instanceof Shape.Combined both) {
      return new Shape.Combined(!both.union(), complement(both.first()), complement(both.second()));
    }
    return shape instanceof Shape.Outside outside ? outside.shape() : new Shape.Outside(shape);
  }

  private static Buffer onLine(Shape shape, double distance) {
    List<Double> ends =
        shape.pieces().stream()
            .flatMap(piece -> piece.bounds().stream())
            .flatMap(box -> Stream.of(box.low().get(0), box.high().get(0)))
            .distinct()
            .sorted()
            .toList();
    Term contains = shape.contains();
    List<Shape.Box> parts = new ArrayList<>();
    for (int i = 1; i < ends.size(); i++) {
      if (Boundary.isInside(contains, new Coordinate((ends.get(i - 1) + ends.get(i)) / 2, 0))) {
        Shape.Box part = new Shape.Box(List.of(ends.get(i - 1)), List.of(ends.get(i)));
        int last = parts.size() - 1;
        if (last >= 0
            && ends.get(i - 1) - parts.get(last).high().get(0) <= Math.max(0, 2 * distance)) {
          parts.set(last, new Shape.Box(parts.get(last).low(), part.high()));
        } else {
          parts.add(part);
        }
      }
    }
    return new Buffer(
        parts.stream()
            .map(part -> widened(part, distance))
            .filter(part -> !part.isEmpty())
            .map(Shape.class::cast)
            .reduce((first, second) -> new Shape.Combined(true, first, second)),
        0);
  }
}
