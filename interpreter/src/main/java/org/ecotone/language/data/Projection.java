package org.ecotone.language.data;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Shape;

/**
 * Longitude and latitude as metres east and north of a centre, true to scale there on the WGS 84
 * ellipsoid. Meridians and parallels stay straight, so a grid in degrees stays a grid.
 */
record Projection(double[] centre, Shape.Box degrees) {
  private static final double SEMI_MAJOR = 6_378_137;
  private static final double FLATTENING = 1 / 298.257_223_563;

  /** Things within this many degrees of a patch share its projection. */
  private static final double REACH = 0.5;

  static Projection about(Outline outline) {
    return new Projection(outline.centroid(), outline.bounds().orElseThrow());
  }

  /** Metres to a degree, from the two radii of curvature. */
  double[] factors() {
    double eccentricity = FLATTENING * (2 - FLATTENING);
    double latitude = Math.toRadians(centre[1]);
    double w = 1 - eccentricity * Math.pow(Math.sin(latitude), 2);
    return new double[] {
      Math.toRadians(SEMI_MAJOR / Math.sqrt(w) * Math.cos(latitude)),
      Math.toRadians(SEMI_MAJOR * (1 - eccentricity) / Math.pow(w, 1.5))
    };
  }

  boolean isNear(Shape.Box other) {
    return IntStream.range(0, 2)
        .allMatch(
            d ->
                other.low().get(d) < degrees.high().get(d) + REACH
                    && other.high().get(d) > degrees.low().get(d) - REACH);
  }

  /** The largest relative error of an east-west length within a box. */
  double distortion(Shape.Box box) {
    return DoubleStream.of(box.low().get(1), box.high().get(1))
        .map(
            latitude ->
                Math.abs(
                    Math.cos(Math.toRadians(centre[1])) / Math.cos(Math.toRadians(latitude)) - 1))
        .max()
        .orElse(0);
  }
}
