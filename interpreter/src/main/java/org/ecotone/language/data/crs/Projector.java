package org.ecotone.language.data.crs;

/**
 * Computes a projection. Angles are in radians, longitudes from the central meridian, and lengths
 * in metres from the true origin. Threads may share it.
 */
interface Projector {
  /** A point on a map, or a longitude and a latitude. */
  record Pair(double x, double y) {
    static final Pair NONE = new Pair(Double.NaN, Double.NaN);
  }

  /** NaN for a place that has no image. */
  Pair forward(double longitude, double latitude);

  /** A place near that whose image this is. */
  Pair estimate(double x, double y);

  /** {@code system} is the name to give if the parameters make no map. */
  static Projector of(Projection projection, String system) {
    Ellipsoid figure = projection.figure();
    double origin = figure.meridianArc(projection.radians(Parameter.LAT_0));
    return switch (projection.method()) {
      case TRANSVERSE_MERCATOR ->
          figure.isSphere()
              ? ClosedForms.sphericalTransverse(projection)
              : new Proj4jProjector(projection, system);
      case LAMBERT_CONIC,
          ALBERS,
          STEREOGRAPHIC,
          DOUBLE_STEREOGRAPHIC,
          SWISS,
          AZIMUTHAL_EQUAL_AREA,
          KROVAK,
          NEW_ZEALAND,
          MOLLWEIDE ->
          new Proj4jProjector(projection, system);
      case OBLIQUE_MERCATOR, NATURAL_OBLIQUE_MERCATOR -> new ObliqueMercator(projection);
      case CASSINI -> new MeridianProjections.Cassini(figure, origin);
      case POLYCONIC -> new MeridianProjections.Polyconic(figure, origin);
      case SINUSOIDAL -> new MeridianProjections.Sinusoidal(figure);
      case MERCATOR, WEB_MERCATOR -> ClosedForms.mercator(projection);
      case CYLINDRICAL_EQUAL_AREA -> ClosedForms.equalArea(projection);
      case EQUIRECTANGULAR -> ClosedForms.equirectangular(projection);
      case EQUAL_EARTH -> ClosedForms.equalEarth(projection);
      case COLOMBIA_URBAN -> ClosedForms.colombiaUrban(projection);
    };
  }
}
