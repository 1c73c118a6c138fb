package org.ecotone.language.data;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Shape;

/**
 * Longitude and latitude as metres east and north of a centre: the equirectangular projection, true
 * to scale at the centre on the WGS 84 ellipsoid (Snyder 1987). Meridians and parallels stay
 * straight, so a grid in degrees stays a grid.
 *
 * @param degrees the bounds of the outline that it was made for
 */
record Projection(double longitude, double latitude, Shape.Box degrees) {
  private static final double SEMI_MAJOR = 6_378_137;
  private static final double FLATTENING = 1 / 298.257_223_563;

  /** Things within this many degrees of a patch share its projection; chosen by judgement. */
  private static final double NEARBY_DEGREES = 0.5;

  /** The power of 1 − e² sin² φ that divides a(1 − e²) in the meridian's radius of curvature. */
  private static final double MERIDIAN_EXPONENT = 1.5;

  static Projection about(Outline outline) {
    double[] centroid = outline.centroid();
    return new Projection(centroid[0], centroid[1], outline.bounds().orElseThrow());
  }

  double[] centre() {
    return new double[] {longitude, latitude};
  }

  /** Metres to a degree, from the two radii of curvature. */
  double[] factors() {
    double squaredEccentricity = FLATTENING * (2 - FLATTENING);
    double phi = Math.toRadians(latitude);
    double w = 1 - squaredEccentricity * Math.pow(Math.sin(phi), 2);
    return new double[] {
      Math.toRadians(SEMI_MAJOR / Math.sqrt(w) * Math.cos(phi)),
      Math.toRadians(SEMI_MAJOR * (1 - squaredEccentricity) / Math.pow(w, MERIDIAN_EXPONENT))
    };
  }

  boolean isNear(Shape.Box other) {
    return IntStream.range(0, 2)
        .allMatch(
            d ->
                other.low().get(d) < degrees.high().get(d) + NEARBY_DEGREES
                    && other.high().get(d) > degrees.low().get(d) - NEARBY_DEGREES);
  }

  /** The largest relative error of an east-west length within a box. */
  double distortion(Shape.Box box) {
    return DoubleStream.of(box.low().get(1), box.high().get(1))
        .map(
            edge ->
                Math.abs(Math.cos(Math.toRadians(latitude)) / Math.cos(Math.toRadians(edge)) - 1))
        .max()
        .orElse(0);
  }
}
