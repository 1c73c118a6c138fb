package org.ecotone.language.data.crs;

import java.util.function.DoubleUnaryOperator;

/** The projections that Proj4J lacks or gets wrong, from IOGP Guidance Note 7-2. */
final class ClosedForms {
  /** The coefficients of Equal Earth's northing, of θ, θ³, θ⁵, θ⁷ and θ⁹ (Šavrič et al. 2019). */
  private static final double[] EQUAL_EARTH = {1.340264, -0.081106, 0, 0.000893, 0.003796};

  private ClosedForms() {}

  /** {@code northing} is of the latitude, and {@code latitude} is its inverse or close to it. */
  private record Cylinder(double radius, DoubleUnaryOperator northing, DoubleUnaryOperator latitude)
      implements Projector {
    @Override
    public Pair forward(double longitude, double phi) {
      return new Pair(radius * longitude, northing.applyAsDouble(phi));
    }

    @Override
    public Pair estimate(double x, double y) {
      return new Pair(x / radius, latitude.applyAsDouble(y));
    }
  }

  static Projector mercator(Projection projection) {
    Ellipsoid figure = projection.figure();
    double radius = projection.get(Parameter.K) * figure.semiMajor();
    return new Cylinder(
        radius, phi -> radius * figure.isometric(phi), y -> figure.latitudeOfIsometric(y / radius));
  }

  static Projector equalArea(Projection projection) {
    Ellipsoid figure = projection.figure();
    double radius = figure.parallelRadius(projection.radians(Parameter.LAT_TS));
    double top = figure.zoneArea(Math.PI / 2) / radius;
    return new Cylinder(radius, phi -> figure.zoneArea(phi) / radius, y -> arcsine(y / top));
  }

  /** On the sphere of the equator's radius, as PROJ and so GDAL compute it. */
  static Projector equirectangular(Projection projection) {
    double a = projection.figure().semiMajor();
    double origin = projection.radians(Parameter.LAT_0);
    return new Cylinder(
        a * Math.cos(projection.radians(Parameter.LAT_TS)),
        phi -> a * (phi - origin),
        y -> y / a + origin);
  }

  static Projector sphericalTransverse(Projection projection) {
    double radius = projection.get(Parameter.K) * projection.figure().semiMajor();
    double origin = projection.radians(Parameter.LAT_0);
    return new Projector() {
      @Override
      public Pair forward(double longitude, double latitude) {
        double off = Math.cos(latitude) * Math.sin(longitude);
        double along = Math.atan2(Math.sin(latitude), Math.cos(latitude) * Math.cos(longitude));
        return new Pair(radius * Math.log((1 + off) / (1 - off)) / 2, radius * (along - origin));
      }

      @Override
      public Pair estimate(double x, double y) {
        double along = y / radius + origin;
        return new Pair(
            Math.atan2(Math.sinh(x / radius), Math.cos(along)),
            arcsine(Math.sin(along) / Math.cosh(x / radius)));
      }
    };
  }

  static Projector equalEarth(Projection projection) {
    Ellipsoid figure = projection.figure();
    double radius = figure.authalicRadius();
    double flattened = Math.sqrt(3) / 2;
    return new Projector() {
      @Override
      public Pair forward(double longitude, double latitude) {
        double theta = arcsine(flattened * figure.zoneArea(latitude) / (radius * radius));
        return new Pair(longitude * width(theta), radius * series(theta, false));
      }

      @Override
      public Pair estimate(double x, double y) {
        double theta = y / (radius * EQUAL_EARTH[0]);
        for (int round = 0; round < 4; round++) {
          theta -= (series(theta, false) - y / radius) / series(theta, true);
        }
        return new Pair(x / width(theta), arcsine(Math.sin(theta) / flattened));
      }

      private double width(double theta) {
        return radius * Math.cos(theta) / (flattened * series(theta, true));
      }
    };
  }

  private static double series(double theta, boolean slope) {
    double sum = 0;
    for (int k = 0; k < EQUAL_EARTH.length; k++) {
      sum += EQUAL_EARTH[k] * Math.pow(theta, 2 * k) * (slope ? 2 * k + 1 : theta);
    }
    return sum;
  }

  static Projector colombiaUrban(Projection projection) {
    Ellipsoid figure = projection.figure();
    double origin = projection.radians(Parameter.LAT_0);
    double height = projection.get(Parameter.H_0);
    double meridian = figure.meridianRadius(origin);
    double normal = figure.normalRadius(origin);
    return new Projector() {
      @Override
      public Pair forward(double longitude, double latitude) {
        double east = figure.parallelRadius(latitude) * longitude;
        double raised = 1 + height / figure.meridianRadius((origin + latitude) / 2);
        double bend = Math.tan(origin) * east * east / (2 * meridian * normal);
        return new Pair(
            (1 + height / normal) * east, raised * meridian * (latitude - origin + bend));
      }

      @Override
      public Pair estimate(double x, double y) {
        return new Pair(x / figure.parallelRadius(origin), origin + y / meridian);
      }
    };
  }

  private static double arcsine(double sine) {
    return Math.asin(Math.max(-1, Math.min(1, sine)));
  }
}
