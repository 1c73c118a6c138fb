package org.ecotone.language.data.crs;

/**
 * Hotine's oblique Mercator projection, which Proj4J gets wrong (IOGP Guidance Note 7-2). It maps
 * the ellipsoid conformally to a sphere, and turns that so that the central line is its equator.
 */
final class ObliqueMercator implements Projector {
  private final Ellipsoid figure;

  /** The sphere's radius, and its longitudes over the ellipsoid's. */
  private final double radius;

  private final double power;

  /** What the sphere adds to the isometric latitude. */
  private final double lift;

  /** The central line's azimuth and longitude where it crosses the sphere's equator. */
  private final double azimuth;

  private final double node;

  /** The distance along that line from there to the origin. */
  private final double start;

  private final double rotation;

  ObliqueMercator(Projection projection) {
    figure = projection.figure();
    double centre = projection.radians(Parameter.LAT_0);
    double e2 = figure.eccentricitySquared();
    double alpha = projection.radians(Parameter.ALPHA);
    power = Math.sqrt(1 + e2 * Math.pow(Math.cos(centre), 4) / (1 - e2));
    double mean = Math.sqrt(figure.meridianRadius(centre) * figure.normalRadius(centre));
    radius = projection.get(Parameter.K) * mean;
    double secant = Math.max(1, power * mean / figure.parallelRadius(centre));
    double tangent = Math.copySign(Math.sqrt(secant * secant - 1), centre);
    lift = Math.log(secant + tangent) - power * figure.isometric(centre);
    azimuth = Math.asin(Math.sin(alpha) / secant);
    node = -Math.asin(Math.max(-1, Math.min(1, tangent * Math.tan(azimuth)))) / power;
    start =
        projection.method() == Method.OBLIQUE_MERCATOR
            ? radius * Math.atan2(tangent, Math.abs(Math.cos(alpha)))
            : 0;
    rotation = projection.radians(Parameter.GAMMA);
  }

  @Override
  public Pair forward(double longitude, double latitude) {
    double psi = lift + power * figure.isometric(latitude);
    double angle = power * (longitude - node);
    double sine = Math.sin(angle);
    double off = (Math.sinh(psi) * Math.sin(azimuth) - sine * Math.cos(azimuth)) / Math.cosh(psi);
    double across = radius * Math.log((1 - off) / (1 + off)) / 2;
    double along =
        radius
                * Math.atan2(
                    Math.sinh(psi) * Math.cos(azimuth) + sine * Math.sin(azimuth), Math.cos(angle))
            - start;
    return new Pair(
        across * Math.cos(rotation) + along * Math.sin(rotation),
        along * Math.cos(rotation) - across * Math.sin(rotation));
  }

  @Override
  public Pair estimate(double x, double y) {
    double across = (x * Math.cos(rotation) - y * Math.sin(rotation)) / radius;
    double along = (y * Math.cos(rotation) + x * Math.sin(rotation) + start) / radius;
    double height = -Math.sinh(across);
    double sine =
        (Math.sin(along) * Math.cos(azimuth) + height * Math.sin(azimuth)) / Math.cosh(across);
    double psi = Math.log((1 + sine) / (1 - sine)) / 2;
    double angle =
        Math.atan2(
            height * Math.cos(azimuth) - Math.sin(along) * Math.sin(azimuth), Math.cos(along));
    return new Pair(node - angle / power, figure.latitudeOfIsometric((psi - lift) / power));
  }
}
