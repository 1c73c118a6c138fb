package org.ecotone.problem.geometry;

import java.util.ArrayList;
import java.util.List;
import org.ecotone.syntax.Digits;

/** Rectangles that hold things in the plane. */
final class Boxes {
  private Boxes() {}

  /** The least box round those of the points that are finite; empty if none is. */
  static Shape.Box around(List<double[]> points) {
    double west = Double.POSITIVE_INFINITY;
    double south = Double.POSITIVE_INFINITY;
    double east = Double.NEGATIVE_INFINITY;
    double north = Double.NEGATIVE_INFINITY;
    for (double[] point : points) {
      if (Double.isFinite(point[0]) && Double.isFinite(point[1])) {
        west = Math.min(west, point[0]);
        east = Math.max(east, point[0]);
        south = Math.min(south, point[1]);
        north = Math.max(north, point[1]);
      }
    }
    return west <= east ? of(west, south, east, north) : of(0, 0, 0, 0);
  }

  static Shape.Box of(double west, double south, double east, double north) {
    return new Shape.Box(List.of(west, south), List.of(east, north));
  }

  /** What a box of any dimension covers of the plane. A coordinate that it lacks is 0. */
  static Shape.Box planar(Shape.Box box) {
    return switch (box.dimension()) {
      case 0 -> of(0, 0, 0, 0);
      case 1 -> of(box.low().get(0), 0, box.high().get(0), 0);
      default -> of(box.low().get(0), box.low().get(1), box.high().get(0), box.high().get(1));
    };
  }

  static double[] middle(Shape.Box box) {
    Shape.Box flat = planar(box);
    return new double[] {
      flat.low().get(0) + flat.length(0) / 2, flat.low().get(1) + flat.length(1) / 2
    };
  }

  /** The corners of so many equal cells along each side of a box, row by row. */
  static List<double[]> samples(Shape.Box box, int cells) {
    List<double[]> points = new ArrayList<>();
    for (int j = 0; j <= cells; j++) {
      for (int i = 0; i <= cells; i++) {
        points.add(
            new double[] {
              box.low().get(0) + box.length(0) * i / cells,
              box.low().get(1) + box.length(1) * j / cells
            });
      }
    }
    return points;
  }

  /** As in "x from 0 to 4 and y from 0 to 2". */
  static String describe(Shape.Box box) {
    List<String> axes = new ArrayList<>();
    for (int axis = 0; axis < Math.min(2, box.dimension()); axis++) {
      axes.add(
          (axis == 0 ? "x" : "y")
              + " from "
              + Digits.coordinate(box.low().get(axis))
              + " to "
              + Digits.coordinate(box.high().get(axis)));
    }
    return String.join(" and ", axes);
  }

  static String describe(double[] point) {
    return "x = " + Digits.coordinate(point[0]) + ", y = " + Digits.coordinate(point[1]);
  }

  /** The share of a box's area that another covers. */
  static double shareCovered(Shape.Box box, Shape.Box cover) {
    double share = 1;
    for (int axis = 0; axis < Math.min(box.low().size(), cover.low().size()); axis++) {
      double low = box.low().get(axis);
      double high = box.high().get(axis);
      double shared = Math.min(high, cover.high().get(axis)) - Math.max(low, cover.low().get(axis));
      share *= Math.max(0, shared) / (high - low);
    }
    return share;
  }
}
