package org.ecotone.numerics.cells;

import java.util.List;
import org.ecotone.problem.symbolic.Range;

/** A piece of a cell between two vertical lines, with a straight floor and a straight roof. */
record Trapezoid(
    double left,
    double right,
    double floorLeft,
    double floorRight,
    double roofLeft,
    double roofRight) {
  double area() {
    return (right - left) * ((roofLeft - floorLeft) + (roofRight - floorRight)) / 2;
  }

  /** The x at a share of the width. */
  double x(double across) {
    return left + across * (right - left);
  }

  double floor(double across) {
    return floorLeft + across * (floorRight - floorLeft);
  }

  double roof(double across) {
    return roofLeft + across * (roofRight - roofLeft);
  }

  /** The y at shares of the width and of the height there. */
  double y(double across, double up) {
    return floor(across) + up * (roof(across) - floor(across));
  }

  double[] centroid() {
    double low = roofLeft - floorLeft;
    double high = roofRight - floorRight;
    double across = (low + 2 * high) / (3 * (low + high));
    return new double[] {x(across), y(across, 0.5), 0};
  }

  Range xs() {
    return new Range(left, right);
  }

  Range ys() {
    return new Range(Math.min(floorLeft, floorRight), Math.max(roofLeft, roofRight));
  }

  List<Trapezoid> halvedAcross() {
    return List.of(
        new Trapezoid(left, x(0.5), floorLeft, floor(0.5), roofLeft, roof(0.5)),
        new Trapezoid(x(0.5), right, floor(0.5), floorRight, roof(0.5), roofRight));
  }

  List<Trapezoid> halvedUp() {
    return List.of(
        new Trapezoid(left, right, floorLeft, floorRight, y(0, 0.5), y(1, 0.5)),
        new Trapezoid(left, right, y(0, 0.5), y(1, 0.5), roofLeft, roofRight));
  }
}
