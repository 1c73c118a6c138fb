package org.ecotone.language.data.crs;

/** An ellipsoid of revolution. Latitudes are in radians. The formulas are Snyder's (1987). */
record Ellipsoid(double semiMajor, double flattening) {
  static final Ellipsoid WGS84 = of(6_378_137, 298.257_223_563);

  /** Each round gains a factor of e², so this many reach rounding. */
  private static final int ROUNDS = 8;

  /** Axes that agree to this many metres are the same, as those of GRS 80 and WGS 84 are. */
  private static final double SAME_AXIS = 1e-3;

  /** An inverse flattening of 0 stands for a sphere, as in WKT. */
  static Ellipsoid of(double semiMajor, double inverseFlattening) {
    return new Ellipsoid(semiMajor, inverseFlattening == 0 ? 0 : 1 / inverseFlattening);
  }

  double semiMinor() {
    return semiMajor * (1 - flattening);
  }

  boolean isSphere() {
    return flattening == 0;
  }

  boolean isLike(Ellipsoid other) {
    return Math.abs(semiMajor - other.semiMajor) < SAME_AXIS
        && Math.abs(semiMinor() - other.semiMinor()) < SAME_AXIS;
  }

  double eccentricitySquared() {
    return flattening * (2 - flattening);
  }

  /** The radius of curvature across the meridian. */
  double normalRadius(double latitude) {
    return semiMajor / Math.sqrt(1 - eccentricitySquared() * Math.pow(Math.sin(latitude), 2));
  }

  double meridianRadius(double latitude) {
    return Math.pow(normalRadius(latitude), 3)
        * (1 - eccentricitySquared())
        / semiMajor
        / semiMajor;
  }

  double parallelRadius(double latitude) {
    return normalRadius(latitude) * Math.cos(latitude);
  }

  /** The isometric latitude ψ, which is Mercator's northing in units of the equator's radius. */
  double isometric(double latitude) {
    double tangent = Math.abs(Math.tan(latitude));
    return Math.copySign(Math.log(tangent + Math.sqrt(1 + tangent * tangent)), latitude)
        - eccentricPart(Math.sin(latitude));
  }

  double latitudeOfIsometric(double isometric) {
    double spherical = isometric;
    for (int round = 0; round < ROUNDS && !isSphere(); round++) {
      spherical = isometric + eccentricPart(Math.tanh(spherical));
    }
    return Math.atan(Math.sinh(spherical));
  }

  /** e·artanh(e sin φ). */
  private double eccentricPart(double sine) {
    double e = Math.sqrt(eccentricitySquared());
    return e * Math.log1p(2 * e * sine / (1 - e * sine)) / 2;
  }

  /** The length of the meridian from the equator, by Helmert's series in the third flattening. */
  @SuppressWarnings("checkstyle:MagicNumber") // The coefficients of the series.
  double meridianArc(double latitude) {
    double n = flattening / (2 - flattening);
    double n2 = n * n;
    return semiMajor
        / (1 + n)
        * ((1 + n2 / 4 + n2 * n2 / 64) * latitude
            - 1.5 * n * (1 - n2 / 8) * Math.sin(2 * latitude)
            + 15 * n2 / 16 * (1 - n2 / 4) * Math.sin(4 * latitude)
            - 35 * n * n2 / 48 * Math.sin(6 * latitude)
            + 315 * n2 * n2 / 512 * Math.sin(8 * latitude));
  }

  /** The area between the equator and a parallel, for each radian of longitude. */
  double zoneArea(double latitude) {
    double sine = Math.sin(latitude);
    double e2 = eccentricitySquared();
    return isSphere()
        ? semiMajor * semiMajor * sine
        : Math.pow(semiMinor(), 2) * (sine / (1 - e2 * sine * sine) + eccentricPart(sine) / e2) / 2;
  }

  /** The radius of the sphere with the same area. */
  double authalicRadius() {
    return Math.sqrt(zoneArea(Math.PI / 2));
  }

  /** The point on the surface, from the Earth's centre. */
  Helmert.Vector geocentric(Degrees place) {
    double latitude = Math.toRadians(place.latitude());
    double longitude = Math.toRadians(place.longitude());
    double radius = parallelRadius(latitude);
    return new Helmert.Vector(
        radius * Math.cos(longitude),
        radius * Math.sin(longitude),
        normalRadius(latitude) * (1 - eccentricitySquared()) * Math.sin(latitude));
  }

  /** The place under a point near the surface, by Bowring's (1976) formula. */
  Degrees geodetic(Helmert.Vector point) {
    double across = Math.hypot(point.x(), point.y());
    double reduced = Math.atan2(point.z() * semiMajor, across * semiMinor());
    double focal = eccentricitySquared() * semiMajor;
    double latitude =
        Math.atan2(
            point.z() + focal / (1 - flattening) * Math.pow(Math.sin(reduced), 3),
            across - focal * Math.pow(Math.cos(reduced), 3));
    return new Degrees(Math.toDegrees(Math.atan2(point.y(), point.x())), Math.toDegrees(latitude));
  }
}
