package org.ecotone.language.data.crs;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ecotone.language.data.crs.CoordinateSystem.Axes;
import org.locationtech.proj4j.Registry;

/** Reads PROJ's parameters. One that is not understood is an error, since it may move the map. */
final class ProjString {
  private static final int UTM_ZONES = 60;
  private static final double UTM_SCALE = 0.9996;
  private static final double UTM_EASTING = 500_000;
  static final double UTM_SOUTH_NORTHING = 10_000_000;

  private static final Map<String, Double> METRES =
      Map.of("m", 1.0, "km", 1000.0, "ft", 0.3048, "us-ft", 1200.0 / 3937);

  private static final Map<String, Integer> DATUM_CODES =
      Map.of(
          "wgs84", Datum.WGS84_CODE,
          "nad83", 6269,
          "nad27", 6267,
          "osgb36", 6277,
          "potsdam", 6314,
          "ggrs87", 6121,
          "nzgd49", 6272,
          "ire65", 6300,
          "hermannskogel", 6312,
          "carthage", 6223);

  private static final Map<String, Double> MERIDIANS =
      Map.of("greenwich", 0.0, "paris", 2.33722917, "ferro", -17 - 2.0 / 3);

  private static final Set<String> UNDERSTOOD =
      Set.of(
          ("proj zone south no_uoff lonc k_0 axis units to_meter to_degree datum ellps a b rf f R"
                  + " R_A pm towgs84 nadgrids no_defs type wktext vunits geoidgrids over")
              .split(" "));

  private final String name;
  private final Map<String, String> words = new HashMap<>();

  ProjString(String name, String text) {
    this.name = name;
    for (String word : text.strip().split("\\s+", -1)) {
      String[] sides = word.substring(word.startsWith("+") ? 1 : 0).split("=", 2);
      words.put(sides[0], sides.length > 1 ? sides[1] : "");
    }
  }

  private double parsed(String text) {
    try {
      double value = Double.parseDouble(text);
      if (Double.isFinite(value)) {
        return value;
      }
    } catch (NumberFormatException e) {
      // Reported below, as an infinite one is.
    }
    throw Names.unusable(name, "has `" + Names.brief(text) + "` in place of a number");
  }

  private Optional<Double> number(String key) {
    return Optional.ofNullable(words.get(key)).map(this::parsed);
  }

  private <T> Optional<T> listed(String key, Map<String, T> table, String text) {
    return Optional.ofNullable(words.get(key))
        .map(
            value ->
                Optional.ofNullable(table.get(text))
                    .orElseThrow(() -> Names.unusable(name, "has an unknown `" + key + "`")));
  }

  /** The datum that the words describe; WGS 84 if they describe none. */
  Datum datum() {
    Optional<Datum> named =
        listed("datum", DATUM_CODES, Names.key(words.getOrDefault("datum", "")))
            .flatMap(EpsgTables::datum);
    Ellipsoid ellipsoid = ellipsoid().orElse(named.orElse(Datum.WGS84).ellipsoid());
    String meridian = words.getOrDefault("pm", "greenwich");
    Optional<Helmert> shift = Optional.ofNullable(words.get("towgs84")).map(this::shift);
    boolean plain = named.isEmpty() && shift.isEmpty() && ellipsoid.equals(Ellipsoid.WGS84);
    Optional<Datum> known = plain ? Optional.of(Datum.WGS84) : named;
    return new Datum(
        known.map(Datum::name).orElse("unknown"),
        known.flatMap(Datum::code),
        ellipsoid,
        Optional.ofNullable(MERIDIANS.get(meridian)).orElseGet(() -> parsed(meridian)),
        shift);
  }

  private Helmert shift(String text) {
    List<Double> numbers = new ArrayList<>();
    for (String number : text.split(",", -1)) {
      numbers.add(parsed(number));
    }
    if (!Helmert.fits(numbers)) {
      throw Names.unusable(name, "has a `towgs84` without three or seven numbers");
    }
    return Helmert.of(numbers);
  }

  private Optional<Ellipsoid> ellipsoid() {
    if (words.containsKey("R") || words.containsKey("a")) {
      double a = number("R").or(() -> number("a")).orElseThrow();
      return number("rf")
          .map(inverse -> Ellipsoid.of(a, inverse))
          .or(() -> number("b").map(b -> new Ellipsoid(a, 1 - b / a)))
          .or(() -> Optional.of(new Ellipsoid(a, number("f").orElse(0.0))));
    }
    return Optional.ofNullable(words.get("ellps")).map(this::ellipsoidNamed);
  }

  private Ellipsoid ellipsoidNamed(String key) {
    if (key.equals("WGS84")) {
      return Ellipsoid.WGS84;
    }
    org.locationtech.proj4j.datum.Ellipsoid known = new Registry().getEllipsoid(key);
    // Its `sphere` is not that of PROJ.
    if (known == null || key.equals("sphere")) {
      throw Names.unusable(name, "has an unknown `ellps`");
    }
    return new Ellipsoid(known.getA(), 1 - known.getB() / known.getA());
  }

  /** The system that the words describe, on this datum. */
  CoordinateSystem on(Datum datum) {
    String written = words.getOrDefault("proj", "");
    if (Set.of("longlat", "latlong", "lonlat", "latlon").contains(written)) {
      requireUnderstood();
      return CoordinateSystem.geographic(name, datum, number("to_degree").orElse(1.0));
    }
    boolean utm = written.equals("utm");
    Method method =
        Method.inProj(utm || written.equals("etmerc") ? "tmerc" : written)
            .orElseThrow(() -> Names.unsupported(name, written));
    requireUnderstood();
    Ellipsoid ellipsoid = datum.ellipsoid();
    Projection projection =
        Projection.of(
            method == Method.OBLIQUE_MERCATOR && words.containsKey("no_uoff")
                ? Method.NATURAL_OBLIQUE_MERCATOR
                : method,
            words.containsKey("R_A") ? new Ellipsoid(ellipsoid.authalicRadius(), 0) : ellipsoid,
            utm ? zone() : parameters());
    double unit =
        number("to_meter")
            .or(() -> listed("units", METRES, words.getOrDefault("units", "")))
            .orElse(1.0);
    Map<String, Axes> axes =
        Map.of(
            "enu", Axes.EAST_NORTH,
            "neu", Axes.EAST_NORTH,
            "wsu", Axes.WEST_SOUTH,
            "swu", Axes.SOUTH_WEST);
    return CoordinateSystem.projected(
        name,
        projection.method() == Method.WEB_MERCATOR && ellipsoid.isSphere() ? Datum.WGS84 : datum,
        projection,
        unit,
        listed("axis", axes, words.getOrDefault("axis", "")).orElse(Axes.EAST_NORTH));
  }

  private void requireUnderstood() {
    for (String key : words.keySet().stream().sorted().toList()) {
      if (!UNDERSTOOD.contains(key)
          && List.of(Parameter.values()).stream().noneMatch(one -> one.projName().equals(key))) {
        throw Names.unusable(
            name, "has the parameter `" + Names.brief(key) + "`, which is unknown");
      }
    }
  }

  private Map<Parameter, Double> parameters() {
    Map<Parameter, Double> values = new EnumMap<>(Parameter.class);
    for (Parameter parameter : Parameter.values()) {
      number(parameter.projName()).ifPresent(value -> values.put(parameter, value));
    }
    number("lonc").ifPresent(value -> values.put(Parameter.LON_0, value));
    number("k_0").ifPresent(value -> values.put(Parameter.K, value));
    return values;
  }

  private Map<Parameter, Double> zone() {
    double zone = number("zone").orElse(0.0);
    if (zone < 1 || zone > UTM_ZONES || zone % 1 != 0) {
      throw Names.unusable(name, "has no UTM zone from 1 to " + UTM_ZONES);
    }
    double width = Degrees.TURN / UTM_ZONES;
    return Map.of(
        Parameter.LON_0,
        width * zone - (width + Degrees.TURN) / 2,
        Parameter.K,
        UTM_SCALE,
        Parameter.X_0,
        UTM_EASTING,
        Parameter.Y_0,
        words.containsKey("south") ? UTM_SOUTH_NORTHING : 0);
  }
}
