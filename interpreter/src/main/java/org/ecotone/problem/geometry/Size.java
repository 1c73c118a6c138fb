package org.ecotone.problem.geometry;

import org.locationtech.jts.geom.Coordinate;

/**
 * The true length of a path, and the true area that it sweeps from a line of constant x. Round a
 * closed path with the inside on its left, those are the perimeter and the area inside.
 */
public record Size(double area, double length) {
  public static final Size ZERO = new Size(0, 0);

  static Size ofSegment(Metric metric, double base, Coordinate from, Coordinate to) {
    return new Size(
        metric.sweptArea(base, from.x, from.y, to.x, to.y),
        metric.length(from.x, from.y, to.x, to.y));
  }

  /**
   * Of a short smooth curve through three points. Halving a chord leaves a quarter of its error, so
   * Richardson's extrapolation removes that.
   */
  static Size ofCurve(
      Metric metric, double base, Coordinate from, Coordinate middle, Coordinate to) {
    Size whole = ofSegment(metric, base, from, to);
    Size halves = ofSegment(metric, base, from, middle).plus(ofSegment(metric, base, middle, to));
    return new Size(
        halves.area + (halves.area - whole.area) / 3,
        halves.length + (halves.length - whole.length) / 3);
  }

  public Size plus(Size other) {
    return new Size(area + other.area, length + other.length);
  }

  /** Of the same path in the other direction. */
  public Size reversed() {
    return new Size(-area, length);
  }
}
