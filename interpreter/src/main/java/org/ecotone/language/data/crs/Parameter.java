package org.ecotone.language.data.crs;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The parameters of a projection, under PROJ's names, with those that WKT gives them. */
enum Parameter {
  LAT_0(
      Unit.ANGLE,
      "latitude_of_origin latitude_of_center latitude_of_natural_origin latitude_of_false_origin"
          + " latitude_of_projection_centre"),
  LON_0(
      Unit.ANGLE,
      "central_meridian longitude_of_center longitude_of_origin longitude_of_natural_origin"
          + " longitude_of_false_origin longitude_of_projection_centre"),
  LAT_1(Unit.ANGLE, "standard_parallel_1 latitude_of_1st_standard_parallel"),
  LAT_2(Unit.ANGLE, "standard_parallel_2 latitude_of_2nd_standard_parallel"),
  LAT_TS(Unit.ANGLE, "standard_parallel_1 latitude_of_standard_parallel"),
  ALPHA(
      Unit.ANGLE,
      "azimuth azimuth_of_initial_line azimuth_at_projection_centre colatitude_of_cone_axis"),
  GAMMA(Unit.ANGLE, "rectified_grid_angle xy_plane_rotation angle_from_rectified_to_skew_grid"),
  K(
      Unit.RATIO,
      "scale_factor scale_factor_at_natural_origin scale_factor_on_initial_line"
          + " scale_factor_at_projection_centre scale_factor_on_pseudo_standard_parallel"
          + " ellipsoid_scaling_factor"),
  X_0(Unit.LENGTH, "false_easting easting_at_false_origin easting_at_projection_centre"),
  Y_0(Unit.LENGTH, "false_northing northing_at_false_origin northing_at_projection_centre"),
  H_0(Unit.LENGTH, "height projection_plane_origin_height");

  /** Angles are held in degrees, and lengths in metres. */
  enum Unit {
    ANGLE,
    LENGTH,
    RATIO
  }

  private final Unit unit;
  private final String names;

  Parameter(Unit unit, String names) {
    this.unit = unit;
    this.names = names;
  }

  static Optional<Parameter> inWkt(String name) {
    String key = Names.key(name);
    return Arrays.stream(values())
        .filter(one -> one.wktNames().stream().map(Names::key).anyMatch(key::equals))
        .findFirst();
  }

  Unit unit() {
    return unit;
  }

  /** The first is the usual one. */
  List<String> wktNames() {
    return List.of(names.split(" "));
  }

  String projName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its value where a definition leaves it out. */
  double usual() {
    return this == K ? 1 : 0;
  }
}
