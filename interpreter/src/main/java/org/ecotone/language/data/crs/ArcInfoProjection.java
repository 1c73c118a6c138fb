package org.ecotone.language.data.crs;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Reads the older .prj file, of one keyword a line, that ArcGIS writes beside an ASCII grid. */
final class ArcInfoProjection {
  private static final String FIRST_WORD = "projection ";

  private ArcInfoProjection() {}

  static boolean isOne(String text) {
    return text.replace('\t', ' ').regionMatches(true, 0, FIRST_WORD, 0, FIRST_WORD.length());
  }

  /** Only degrees and UTM zones in metres, which need no list of parameters. */
  static CoordinateSystem read(String text) {
    Map<String, String> lines = new HashMap<>();
    text.lines()
        .map(line -> line.strip().toUpperCase(Locale.ROOT).split("\\s+", -1))
        .filter(words -> words.length > 1)
        .forEach(words -> lines.put(words[0], words[1]));
    String method = lines.getOrDefault("PROJECTION", "");
    String name = (method + " " + lines.getOrDefault("ZONE", "")).strip();
    boolean degrees = method.equals("GEOGRAPHIC");
    if (!degrees && !method.equals("UTM")) {
      throw Names.unusable(
          name, "is in ArcInfo's old form, which is read for UTM and degrees only");
    }
    String unit = degrees ? "DD" : "METERS";
    double shift = number(lines.getOrDefault("YSHIFT", "0"));
    boolean south = lines.getOrDefault("ZONE", "").startsWith("-") || shift != 0;
    if (!lines.getOrDefault("UNITS", unit).equals(unit)
        || number(lines.getOrDefault("XSHIFT", "0")) != 0
        || (shift != 0 && shift != ProjString.UTM_SOUTH_NORTHING)) {
      throw Names.unusable(name, "has units or shifts that are not supported");
    }
    String datum = lines.getOrDefault("DATUM", lines.getOrDefault("SPHEROID", ""));
    ProjString words =
        new ProjString(
            name,
            degrees
                ? "proj=longlat"
                : "proj=utm zone="
                    + lines.getOrDefault("ZONE", "").replace("-", "")
                    + (south ? " south" : ""));
    return words.on(
        (datum.equals("WGS84") ? EpsgTables.datum(Datum.WGS84_CODE) : EpsgTables.datumNamed(datum))
            .orElseThrow(() -> Names.unusable(name, "has no known datum")));
  }

  private static double number(String text) {
    return text.matches("[-+]?\\d+(\\.\\d*)?") ? Double.parseDouble(text) : Double.NaN;
  }
}
