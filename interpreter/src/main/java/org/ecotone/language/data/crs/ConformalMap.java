package org.ecotone.language.data.crs;

import org.ecotone.problem.geometry.Metric;

/**
 * A conformal map of the WGS 84 ellipsoid, in metres east and north of a centre where it is true to
 * scale (Snyder 1987, chapters 7 and 21).
 */
sealed interface ConformalMap extends Chart {
  Degrees centre();

  Metric metric();

  @Override
  default Datum datum() {
    return Datum.WGS84;
  }

  /**
   * Mercator's map, on which a grid in degrees stays rectangular.
   *
   * @param unit metres to a radian of longitude
   * @param equator its y
   */
  record Mercator(Degrees centre, double unit, double equator) implements ConformalMap {
    /** A pole is infinitely far, so a grid that reaches one ends here, eleven metres short. */
    private static final double LAST_LATITUDE = 89.9999;

    static Mercator about(Degrees centre) {
      double unit = Ellipsoid.WGS84.parallelRadius(radians(centre.latitude()));
      return new Mercator(
          centre, unit, -unit * Ellipsoid.WGS84.isometric(radians(centre.latitude())));
    }

    private static double radians(double latitude) {
      return Math.toRadians(Math.max(-LAST_LATITUDE, Math.min(LAST_LATITUDE, latitude)));
    }

    @Override
    public double[] point(Degrees place) {
      return new double[] {
        unit * Math.toRadians(place.longitude() - centre.longitude()),
        unit * Ellipsoid.WGS84.isometric(radians(place.latitude())) + equator
      };
    }

    @Override
    public Degrees place(double x, double y) {
      return new Degrees(
          centre.longitude() + Math.toDegrees(x / unit),
          Math.toDegrees(Ellipsoid.WGS84.latitudeOfIsometric((y - equator) / unit)));
    }

    @Override
    public boolean isCylindrical() {
      return true;
    }

    @Override
    public Metric metric() {
      return Metric.mercator(equator, unit, Ellipsoid.WGS84.semiMajor());
    }
  }

  /**
   * The stereographic map about a pole, for shapes that reach it.
   *
   * @param side 1 for the north pole and −1 for the south
   * @param unit the distance on the map from the pole to the equator
   * @param pole its y
   */
  record Polar(Degrees centre, int side, double unit, double pole) implements ConformalMap {
    static Polar about(Degrees centre, int side) {
      double share = share(centre.latitude(), side);
      double semiMajor = Ellipsoid.WGS84.semiMajor();
      double unit = Metric.polar(0, 0, 1, semiMajor).at(0, share);
      return new Polar(centre, side, unit, side * unit * share);
    }

    /** The distance of a parallel from the pole, over that of the equator. */
    private static double share(double latitude, int side) {
      return side * latitude == Degrees.POLE
          ? 0
          : Math.exp(-Ellipsoid.WGS84.isometric(Math.toRadians(side * latitude)));
    }

    /** The angle is reduced first, so that the two ends of a whole turn give one point. */
    @Override
    public double[] point(Degrees place) {
      double radius = unit * share(place.latitude(), side);
      double longitude =
          place.longitude() - Degrees.TURN * Math.floor(place.longitude() / Degrees.TURN);
      double angle = Math.toRadians(longitude - centre.longitude());
      return new double[] {radius * Math.sin(angle), pole - side * radius * Math.cos(angle)};
    }

    @Override
    public Degrees place(double x, double y) {
      double down = side * (pole - y);
      double isometric = -Math.log(Math.hypot(x, down) / unit);
      return new Degrees(
          centre.longitude() + Math.toDegrees(Math.atan2(x, down)),
          side * Math.toDegrees(Ellipsoid.WGS84.latitudeOfIsometric(isometric)));
    }

    @Override
    public boolean isCylindrical() {
      return false;
    }

    @Override
    public Metric metric() {
      return Metric.polar(0, pole, unit, Ellipsoid.WGS84.semiMajor());
    }
  }
}
