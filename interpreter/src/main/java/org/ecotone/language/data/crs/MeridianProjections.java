package org.ecotone.language.data.crs;

/**
 * The projections that measure along the central meridian, which Proj4J gets wrong on an ellipsoid.
 * The formulas are those of IOGP Guidance Note 7-2 and Snyder (1987).
 */
final class MeridianProjections {
  private MeridianProjections() {}

  /** {@code origin} is the length of the meridian from the equator to the origin. */
  record Cassini(Ellipsoid figure, double origin) implements Projector {
    @Override
    @SuppressWarnings("checkstyle:MagicNumber") // The coefficients of the series.
    public Pair forward(double longitude, double latitude) {
      double a = longitude * Math.cos(latitude);
      double t = Math.pow(Math.tan(latitude), 2);
      double e2 = figure.eccentricitySquared();
      double c = e2 * Math.pow(Math.cos(latitude), 2) / (1 - e2);
      double normal = figure.normalRadius(latitude);
      return new Pair(
          normal * a * (1 - t * a * a * (1.0 / 6 + (8 - t + 8 * c) * a * a / 120)),
          figure.meridianArc(latitude)
              - origin
              + normal * Math.tan(latitude) * a * a * (0.5 + (5 - t + 6 * c) * a * a / 24));
    }

    @Override
    public Pair estimate(double x, double y) {
      return alongParallel(figure, x, y + origin);
    }
  }

  record Polyconic(Ellipsoid figure, double origin) implements Projector {
    @Override
    public Pair forward(double longitude, double latitude) {
      double angle = longitude * Math.sin(latitude);
      double along = figure.parallelRadius(latitude) * longitude;
      double north = figure.meridianArc(latitude) - origin;
      return angle == 0
          ? new Pair(along, north)
          : new Pair(
              along * Math.sin(angle) / angle,
              north + along * 2 * Math.pow(Math.sin(angle / 2), 2) / angle);
    }

    @Override
    public Pair estimate(double x, double y) {
      return alongParallel(figure, x, y + origin);
    }
  }

  record Sinusoidal(Ellipsoid figure) implements Projector {
    @Override
    public Pair forward(double longitude, double latitude) {
      return Math.abs(longitude) > Math.toRadians(Degrees.TURN / 2 + Degrees.OVERHANG)
          ? Pair.NONE
          : new Pair(figure.parallelRadius(latitude) * longitude, figure.meridianArc(latitude));
    }

    @Override
    public Pair estimate(double x, double y) {
      return alongParallel(figure, x, y);
    }
  }

  /** The place at these distances along the meridian from the equator, and then its parallel. */
  private static Projector.Pair alongParallel(Ellipsoid figure, double east, double north) {
    double latitude = north / figure.semiMajor();
    for (int round = 0; round < 3; round++) {
      latitude += (north - figure.meridianArc(latitude)) / figure.meridianRadius(latitude);
    }
    return Math.abs(latitude) > Math.PI / 2
        ? Projector.Pair.NONE
        : new Projector.Pair(east / figure.parallelRadius(latitude), latitude);
  }
}
