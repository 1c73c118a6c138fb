package org.ecotone.problem.geometry;

import java.util.List;
import java.util.Optional;

/**
 * The map between the frame and the coordinates in which a turned or curved grid is rectangular:
 * the file's own, or else columns and rows. A point that has no image gives NaN.
 *
 * @param turned the grid's layout, if it is turned even in its file
 * @param factor with {@code dx} and {@code dy}, a stretch and then a shift within the frame
 */
record Warp(Transform transform, Optional<GridLayout> turned, double factor, double dx, double dy) {

  double[] toFrame(double u, double v) {
    double[] own = turned.isPresent() ? turned.get().point(u, v) : new double[] {u, v};
    double[] point = transform.toFrame(own[0], own[1]);
    return new double[] {factor * point[0] + dx, factor * point[1] + dy};
  }

  double[] fromFrame(double x, double y) {
    double[] own = transform.fromFrame((x - dx) / factor, (y - dy) / factor);
    return turned.isPresent() ? turned.get().indices(own[0], own[1]) : own;
  }

  Warp mapped(double by, List<Double> offset) {
    return new Warp(
        transform, turned, by * factor, by * dx + offset.get(0), by * dy + offset.get(1));
  }
}
