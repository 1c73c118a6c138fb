package org.ecotone.language.data.crs;

import static org.ecotone.language.data.crs.Parameter.ALPHA;
import static org.ecotone.language.data.crs.Parameter.GAMMA;
import static org.ecotone.language.data.crs.Parameter.H_0;
import static org.ecotone.language.data.crs.Parameter.K;
import static org.ecotone.language.data.crs.Parameter.LAT_0;
import static org.ecotone.language.data.crs.Parameter.LAT_1;
import static org.ecotone.language.data.crs.Parameter.LAT_2;
import static org.ecotone.language.data.crs.Parameter.LAT_TS;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The projections that have been checked against PROJ, each with its name there, its names in WKT,
 * and its parameters besides the central meridian and the false origin.
 */
enum Method {
  TRANSVERSE_MERCATOR(
      "tmerc",
      "Transverse_Mercator Gauss_Kruger Transverse_Mercator_South_Orientated"
          + " Transverse_Mercator_3D Transverse_Mercator_Complex",
      LAT_0,
      K),
  LAMBERT_CONIC(
      "lcc",
      "Lambert_Conformal_Conic_2SP Lambert_Conformal_Conic_1SP Lambert_Conformal_Conic"
          + " Lambert_Conic_Conformal_2SP Lambert_Conic_Conformal_1SP"
          + " Lambert_Conic_Conformal_2SP_Michigan",
      LAT_0,
      LAT_1,
      LAT_2,
      K),
  ALBERS("aea", "Albers_Conic_Equal_Area Albers Albers_Equal_Area", LAT_0, LAT_1, LAT_2),
  CASSINI("cass", "Cassini_Soldner Cassini", LAT_0),
  STEREOGRAPHIC(
      "stere",
      "Stereographic Polar_Stereographic Stereographic_North_Pole Stereographic_South_Pole"
          + " Polar_Stereographic_variant_A Polar_Stereographic_variant_B",
      LAT_0,
      LAT_TS,
      K),
  DOUBLE_STEREOGRAPHIC("sterea", "Oblique_Stereographic Double_Stereographic", LAT_0, K),
  /** With coordinates from the centre of the projection. */
  OBLIQUE_MERCATOR(
      "omerc",
      "Hotine_Oblique_Mercator_Azimuth_Center Hotine_Oblique_Mercator_variant_B"
          + " Rectified_Skew_Orthomorphic_Center Oblique_Mercator",
      LAT_0,
      ALPHA,
      GAMMA,
      K),
  /** With coordinates from the natural origin, near the equator. */
  NATURAL_OBLIQUE_MERCATOR(
      "omerc",
      "Hotine_Oblique_Mercator Hotine_Oblique_Mercator_variant_A"
          + " Hotine_Oblique_Mercator_Azimuth_Natural_Origin"
          + " Rectified_Skew_Orthomorphic_Natural_Origin",
      LAT_0,
      ALPHA,
      GAMMA,
      K),
  SWISS("somerc", "Swiss_Oblique_Cylindrical", LAT_0, K),
  AZIMUTHAL_EQUAL_AREA(
      "laea", "Lambert_Azimuthal_Equal_Area Lambert_Azimuthal_Equal_Area_Spherical", LAT_0),
  POLYCONIC("poly", "Polyconic American_Polyconic", LAT_0),
  KROVAK("krovak", "Krovak Krovak_North_Orientated", LAT_0, ALPHA, K),
  NEW_ZEALAND("nzmg", "New_Zealand_Map_Grid", LAT_0),
  COLOMBIA_URBAN("col_urban", "IGAC_Plano_Cartesiano Colombia_Urban", LAT_0, H_0),
  MERCATOR(
      "merc",
      "Mercator_1SP Mercator_2SP Mercator Mercator_variant_A Mercator_variant_B",
      LAT_TS,
      K),
  WEB_MERCATOR(
      "webmerc",
      "Mercator_Auxiliary_Sphere Popular_Visualisation_Pseudo_Mercator Mercator_1SP_Spherical"),
  CYLINDRICAL_EQUAL_AREA(
      "cea",
      "Cylindrical_Equal_Area Behrmann Lambert_Cylindrical_Equal_Area"
          + " Lambert_Cylindrical_Equal_Area_Spherical",
      LAT_TS),
  EQUIRECTANGULAR(
      "eqc",
      "Equirectangular Equidistant_Cylindrical Equidistant_Cylindrical_Spherical Plate_Carree",
      LAT_0,
      LAT_TS),
  SINUSOIDAL("sinu", "Sinusoidal"),
  MOLLWEIDE("moll", "Mollweide"),
  EQUAL_EARTH("eqearth", "Equal_Earth");

  private final String projName;
  private final String names;

  @SuppressWarnings("ImmutableEnumChecker") // It is never changed.
  private final Set<Parameter> parameters;

  Method(String projName, String names, Parameter... own) {
    this.projName = projName;
    this.names = names;
    parameters = EnumSet.of(Parameter.LON_0, Parameter.X_0, Parameter.Y_0);
    parameters.addAll(List.of(own));
  }

  static Optional<Method> inProj(String name) {
    return Arrays.stream(values()).filter(method -> method.projName.equals(name)).findFirst();
  }

  static Optional<Method> inWkt(String name) {
    String key = Names.key(name);
    return Arrays.stream(values())
        .filter(
            method -> Arrays.stream(method.names.split(" ")).map(Names::key).anyMatch(key::equals))
        .findFirst();
  }

  String projName() {
    return projName;
  }

  String wktName() {
    return names.split(" ", 2)[0];
  }

  boolean takes(Parameter parameter) {
    return parameters.contains(parameter);
  }

  /** Whether x depends on longitude alone, and y on latitude alone. */
  boolean isCylindrical() {
    return this == MERCATOR
        || this == WEB_MERCATOR
        || this == CYLINDRICAL_EQUAL_AREA
        || this == EQUIRECTANGULAR;
  }
}
