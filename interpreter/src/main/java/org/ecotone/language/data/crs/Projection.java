package org.ecotone.language.data.crs;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/**
 * A map projection, in one spelling for all the ways in which it can be written.
 *
 * @param figure what it is computed on: the datum's ellipsoid, or a sphere in its place
 * @param values every parameter that the method takes
 */
record Projection(Method method, Ellipsoid figure, Map<Parameter, Double> values) {
  /** Files round their parameters, but to less than this share, or this much near zero. */
  private static final double ROUNDING = 1e-9;

  /** In degrees: a centimetre on the ground. */
  private static final double ROUNDED_ANGLE = 1e-7;

  /** {@code given} may leave parameters out. */
  static Projection of(Method written, Ellipsoid ellipsoid, Map<Parameter, Double> given) {
    Map<Parameter, Double> all = new EnumMap<>(Parameter.class);
    all.putAll(given);
    Method method = written;
    if (method.takes(Parameter.LAT_TS) && all.containsKey(Parameter.LAT_1)) {
      all.putIfAbsent(Parameter.LAT_TS, all.remove(Parameter.LAT_1));
    }
    double origin = all.getOrDefault(Parameter.LAT_0, 0.0);
    if (method == Method.LAMBERT_CONIC) {
      double first = all.getOrDefault(Parameter.LAT_1, origin);
      double second = all.getOrDefault(Parameter.LAT_2, first);
      all.putIfAbsent(Parameter.LAT_0, all.containsKey(Parameter.LAT_2) ? 0 : first);
      all.put(Parameter.LAT_1, first);
      all.put(Parameter.LAT_2, second);
    } else if (method == Method.STEREOGRAPHIC && all.containsKey(Parameter.LAT_TS)) {
      all.putIfAbsent(
          Parameter.LAT_0, Math.copySign(Degrees.POLE, all.getOrDefault(Parameter.LAT_TS, 0.0)));
    } else if (method == Method.STEREOGRAPHIC) {
      all.put(Parameter.LAT_TS, origin);
    } else if (method.takes(Parameter.GAMMA)) {
      double azimuth = all.getOrDefault(Parameter.ALPHA, 0.0);
      boolean eastward =
          azimuth == Degrees.POLE && all.getOrDefault(Parameter.GAMMA, azimuth) == azimuth;
      all.putIfAbsent(Parameter.GAMMA, azimuth);
      method = eastward && method == Method.OBLIQUE_MERCATOR ? Method.SWISS : method;
    } else if (method == Method.MERCATOR
        && ellipsoid.equals(new Ellipsoid(Ellipsoid.WGS84.semiMajor(), 0))
        && all.getOrDefault(Parameter.LAT_TS, 0.0) == 0
        && all.getOrDefault(Parameter.K, 1.0) == 1) {
      method = Method.WEB_MERCATOR;
    } else if (method == Method.MERCATOR && all.getOrDefault(Parameter.LAT_TS, 0.0) != 0) {
      double parallel = Math.toRadians(all.getOrDefault(Parameter.LAT_TS, 0.0));
      all.put(Parameter.K, ellipsoid.parallelRadius(parallel) / ellipsoid.semiMajor());
      all.remove(Parameter.LAT_TS);
    }
    Map<Parameter, Double> values = new EnumMap<>(Parameter.class);
    for (Parameter parameter : Parameter.values()) {
      if (method.takes(parameter)) {
        values.put(parameter, all.getOrDefault(parameter, parameter.usual()));
      }
    }
    return new Projection(
        method,
        method == Method.WEB_MERCATOR ? new Ellipsoid(ellipsoid.semiMajor(), 0) : ellipsoid,
        Collections.unmodifiableMap(values));
  }

  double get(Parameter parameter) {
    return values.getOrDefault(parameter, parameter.usual());
  }

  double radians(Parameter parameter) {
    return Math.toRadians(get(parameter));
  }

  /** Whether the two differ only by the rounding of their numbers. */
  boolean isLike(Projection other) {
    return method == other.method
        && figure.isLike(other.figure)
        && values.keySet().stream().allMatch(parameter -> agree(parameter, other));
  }

  private boolean agree(Parameter parameter, Projection other) {
    double own = get(parameter);
    double theirs = other.get(parameter);
    return parameter.unit() == Parameter.Unit.ANGLE
        ? Math.abs(Degrees.near(theirs, own) - own) <= ROUNDED_ANGLE
        : Math.abs(theirs - own) <= ROUNDING * Math.max(1, Math.abs(own));
  }
}
