package org.ecotone.numerics.mesh;

import java.util.List;
import org.ecotone.problem.geometry.Shape;

/** Shapes whose measures are known. */
final class Shapes {
  static final Shape SQUARE = box(0, 2);
  static final Shape DISK = disk(1);
  static final Shape ELL = without(SQUARE, box(1, 3));
  static final Shape RING = without(disk(2), DISK);

  private Shapes() {}

  static Shape box(double low, double high) {
    return new Shape.Box(List.of(low, low), List.of(high, high));
  }

  static Shape disk(double radius) {
    return new Shape.Ball(List.of(0.0, 0.0), radius);
  }

  static Shape without(Shape whole, Shape hole) {
    return new Shape.Combined(false, whole, new Shape.Outside(hole));
  }
}
