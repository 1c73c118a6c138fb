package org.ecotone.problem.geometry;

import java.util.Optional;

/** Crops the cells of a large grid to the shape that they overlap, before any of them is read. */
final class Overlaps {
  private Overlaps() {}

  /** A shape that is the same as {@code shape} inside {@code other}. */
  static Shape cropped(Shape shape, Shape other) {
    return needsWindow(shape) ? extent(other).map(box -> within(shape, box)).orElse(shape) : shape;
  }

  private static boolean needsWindow(Shape shape) {
    return switch (shape.kind()) {
      case MIXED, BOX, BALL, OUTLINE -> false;
      case CELLS -> ((Cells) shape).needsWindow();
      case OUTSIDE -> needsWindow(((Shape.Outside) shape).shape());
      case COMBINED ->
          needsWindow(((Shape.Combined) shape).first())
              || needsWindow(((Shape.Combined) shape).second());
    };
  }

  private static Shape within(Shape shape, Shape.Box box) {
    return switch (shape.kind()) {
      case MIXED, BOX, BALL, OUTLINE -> shape;
      case CELLS -> ((Cells) shape).within(box);
      case OUTSIDE -> new Shape.Outside(within(((Shape.Outside) shape).shape(), box));
      case COMBINED -> {
        Shape.Combined both = (Shape.Combined) shape;
        yield new Shape.Combined(
            both.union(), within(both.first(), box), within(both.second(), box));
      }
    };
  }

  /** As {@link Shape#bounds}, but it reads no large grid. */
  private static Optional<Shape.Box> extent(Shape shape) {
    return switch (shape.kind()) {
      case MIXED, BOX, BALL, OUTLINE -> shape.bounds();
      case CELLS -> Optional.of(((Cells) shape).extent());
      case OUTSIDE -> Optional.empty();
      case COMBINED -> {
        Shape.Combined both = (Shape.Combined) shape;
        yield both.joined(extent(both.first()), extent(both.second()));
      }
    };
  }
}
