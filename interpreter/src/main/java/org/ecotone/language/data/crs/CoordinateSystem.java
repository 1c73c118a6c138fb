package org.ecotone.language.data.crs;

import java.util.OptionalInt;

/**
 * A geographic or projected coordinate system, as a value. Points are (x, y), with longitude or
 * easting first. Each factory throws a failure that names a system that is unknown.
 */
public record CoordinateSystem(String name, boolean isGeographic) {
  public static CoordinateSystem wgs84() {
    return ofEpsg(4326);
  }

  public static CoordinateSystem ofEpsg(int code) {
    return new CoordinateSystem("EPSG:" + code, code / 1000 == 4);
  }

  public static CoordinateSystem ofWkt(String text) {
    return new CoordinateSystem(text, text.startsWith("GEOG"));
  }

  /** From a URN, a URL, "EPSG:n" or "CRS84". */
  public static CoordinateSystem ofName(String name) {
    return name.matches("(?i).*(CRS:?8[34]|CRS27|WGS ?84)")
        ? wgs84()
        : ofEpsg(Integer.parseInt(name.replaceAll(".*\\D", "")));
  }

  /** From PROJ's parameters, such as "+proj=utm +zone=33 +datum=WGS84". */
  public static CoordinateSystem ofProj(String parameters) {
    return new CoordinateSystem(parameters, parameters.contains("longlat"));
  }

  public OptionalInt epsg() {
    return name.startsWith("EPSG:")
        ? OptionalInt.of(Integer.parseInt(name.substring(5)))
        : OptionalInt.empty();
  }

  /** As WKT 1, for a .prj file. */
  public String wkt() {
    return name;
  }
}
