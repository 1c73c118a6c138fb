package org.ecotone.language.data.crs;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Writes a system as WKT 1, in the dialect that GDAL writes. */
final class WktWriter {
  /** GDAL names the origin of these methods their centre. */
  private static final Set<Method> CENTRED =
      Set.of(
          Method.ALBERS,
          Method.AZIMUTHAL_EQUAL_AREA,
          Method.OBLIQUE_MERCATOR,
          Method.NATURAL_OBLIQUE_MERCATOR,
          Method.SWISS,
          Method.KROVAK,
          Method.COLOMBIA_URBAN,
          Method.SINUSOIDAL);

  /** The latitude that Krovak's projection always has for its cone's standard parallel. */
  private static final double KROVAK_PARALLEL = 78.5;

  private WktWriter() {}

  static String write(CoordinateSystem system, Optional<Integer> code) {
    List<String> parts =
        system.isGeographic()
            ? geographic(system.datum(), system.unit())
            : projected(system, system.projection().orElseThrow());
    code.ifPresent(known -> parts.add(node("AUTHORITY", "EPSG", "\"" + known + "\"")));
    return node(
        system.isGeographic() ? "GEOGCS" : "PROJCS", system.name(), String.join(",", parts));
  }

  private static List<String> geographic(Datum datum, double degrees) {
    Ellipsoid figure = datum.ellipsoid();
    String spheroid =
        node(
            "SPHEROID",
            figure.equals(Ellipsoid.WGS84) ? "WGS 84" : "unnamed",
            numbers(List.of(figure.semiMajor(), figure.isSphere() ? 0 : 1 / figure.flattening())));
    String shift = datum.stated().map(s -> ",TOWGS84[" + numbers(s.parameters()) + "]").orElse("");
    String code =
        datum
            .code()
            .filter(known -> datum.meridian() == 0)
            .map(known -> "," + node("AUTHORITY", "EPSG", "\"" + known + "\""))
            .orElse("");
    return new ArrayList<>(
        List.of(
            node("DATUM", datum.name(), spheroid + shift + code),
            node("PRIMEM", datum.meridian() == 0 ? "Greenwich" : "unnamed", datum.meridian()),
            node("UNIT", degrees == 1 ? "degree" : "unnamed", Math.toRadians(degrees))));
  }

  private static List<String> projected(CoordinateSystem system, Projection projection) {
    Map<Parameter, Double> values = new EnumMap<>(projection.values());
    List<String> parts = new ArrayList<>();
    parts.add(
        node("GEOGCS", system.datum().name(), String.join(",", geographic(system.datum(), 1))));
    parts.add("PROJECTION[\"" + variant(system, projection, values) + "\"]");
    values.forEach(
        (parameter, value) -> {
          boolean centred =
              CENTRED.contains(projection.method())
                  && (parameter == Parameter.LAT_0 || parameter == Parameter.LON_0);
          parts.add(
              node(
                  "PARAMETER",
                  parameter.wktNames().get(centred ? 1 : 0),
                  parameter.unit() == Parameter.Unit.LENGTH ? value / system.unit() : value));
        });
    if (projection.method() == Method.KROVAK) {
      parts.add(node("PARAMETER", "pseudo_standard_parallel_1", KROVAK_PARALLEL));
    }
    parts.add(node("UNIT", system.unit() == 1 ? "metre" : "unnamed", system.unit()));
    parts.add(
        switch (system.axes()) {
          case EAST_NORTH -> "AXIS[\"Easting\",EAST],AXIS[\"Northing\",NORTH]";
          case WEST_SOUTH -> "AXIS[\"Westing\",WEST],AXIS[\"Southing\",SOUTH]";
          case SOUTH_WEST -> "AXIS[\"Southing\",SOUTH],AXIS[\"Westing\",WEST]";
        });
    return parts;
  }

  /** The method's name, which for some depends on the parameters; these are changed to suit. */
  private static String variant(
      CoordinateSystem system, Projection projection, Map<Parameter, Double> values) {
    Method method = projection.method();
    double origin = projection.get(Parameter.LAT_0);
    if (method == Method.LAMBERT_CONIC) {
      if (projection.get(Parameter.LAT_1) == origin && projection.get(Parameter.LAT_2) == origin) {
        values.keySet().removeAll(List.of(Parameter.LAT_1, Parameter.LAT_2));
        return "Lambert_Conformal_Conic_1SP";
      } else if (projection.get(Parameter.K) != 1) {
        return "Lambert_Conformal_Conic";
      }
      values.remove(Parameter.K);
    } else if (method == Method.STEREOGRAPHIC) {
      values.remove(Parameter.LAT_TS);
      if (Math.abs(origin) == Degrees.POLE) {
        values.put(Parameter.LAT_0, Math.copySign(projection.get(Parameter.LAT_TS), origin));
        return "Polar_Stereographic";
      }
    } else if (method == Method.MERCATOR) {
      values.remove(Parameter.LAT_TS);
    } else if (method == Method.SWISS) {
      values.putAll(Map.of(Parameter.ALPHA, Degrees.POLE, Parameter.GAMMA, Degrees.POLE));
      return Method.OBLIQUE_MERCATOR.wktName();
    } else if (method == Method.TRANSVERSE_MERCATOR
        && system.axes() == CoordinateSystem.Axes.WEST_SOUTH) {
      return "Transverse_Mercator_South_Orientated";
    }
    return method.wktName();
  }

  private static String node(String keyword, String name, double value) {
    return node(keyword, name, numbers(List.of(value)));
  }

  private static String node(String keyword, String name, String rest) {
    return keyword + "[\"" + name.replace('"', '\'') + "\"," + rest + "]";
  }

  private static String numbers(List<Double> values) {
    return values.stream()
        .map(value -> BigDecimal.valueOf(value).stripTrailingZeros().toPlainString())
        .collect(Collectors.joining(","));
  }
}
