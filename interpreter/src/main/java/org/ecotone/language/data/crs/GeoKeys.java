package org.ecotone.language.data.crs;

import static java.util.Map.entry;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ecotone.language.data.crs.CoordinateSystem.Axes;
import org.ecotone.runtime.Failure;

/** The keys by which a GeoTIFF file states its system (OGC GeoTIFF 1.1, and libgeotiff's own). */
public record GeoKeys(Map<Integer, List<Double>> numbers, Map<Integer, String> texts) {
  /** The longest key that is read is a shift of seven parameters. */
  public static final int MAX_NUMBERS = 7;

  private static final int MODEL_TYPE = 1024;
  private static final int RASTER_TYPE = 1025;
  private static final int CITATION = 1026;
  private static final int GEOGRAPHIC = 2048;
  private static final int GEOGRAPHIC_CITATION = 2049;
  private static final int DATUM = 2050;
  private static final int MERIDIAN = 2051;
  private static final int ANGULAR_UNIT = 2054;
  private static final int ANGULAR_UNIT_SIZE = 2055;
  private static final int ELLIPSOID = 2056;
  private static final int SEMI_MAJOR = 2057;
  private static final int SEMI_MINOR = 2058;
  private static final int INVERSE_FLATTENING = 2059;
  private static final int MERIDIAN_LONGITUDE = 2061;
  private static final int TO_WGS84 = 2062;
  private static final int PROJECTED = 3072;
  private static final int PROJECTED_CITATION = 3073;
  private static final int CONVERSION = 3074;
  private static final int METHOD = 3075;
  private static final int LINEAR_UNIT = 3076;
  private static final int LINEAR_UNIT_SIZE = 3077;
  private static final int LAST_PARAMETER = 3096;

  private static final int USER_DEFINED = 32_767;
  private static final int MODEL_PROJECTED = 1;
  private static final int MODEL_GEOGRAPHIC = 2;
  private static final int MODEL_GEOCENTRIC = 3;
  private static final int PIXEL_IS_POINT = 2;
  private static final int GREENWICH = 8901;
  private static final int POLAR_STEREOGRAPHIC = 15;
  private static final int SOUTH_ORIENTATED = 27;

  /** The code of a UTM zone's conversion is this plus the zone, and 100 more in the south. */
  private static final int UTM_CONVERSIONS = 16_000;

  /** The same for its system on WGS 84. */
  private static final int UTM_SYSTEMS = 32_600;

  private static final int UTM_SOUTH = 100;
  private static final int UTM_ZONES = 60;

  /** Units that agree to this share are the same; the two feet differ by twenty times as much. */
  private static final double SAME_UNIT = 1e-7;

  private static final String ESRI = "ESRI PE String = ";

  private static final Map<Integer, Double> METRES =
      Map.of(9001, 1.0, 9002, 0.3048, 9003, 1200.0 / 3937, 9005, 0.304_797_265_4, 9036, 1000.0);

  private static final Map<Integer, Double> DEGREES =
      Map.of(
          9101, 180 / Math.PI, 9102, 1.0, 9122, 1.0, 9103, 1.0 / 60, 9104, 1.0 / 3600, 9105, 0.9);

  /** For each common ellipsoid's code, that of a datum on it. */
  private static final Map<Integer, Integer> ELLIPSOIDS =
      Map.of(7030, 6326, 7019, 6269, 7008, 6267, 7022, 6230, 7004, 6314, 7001, 6277, 7024, 6284);

  private static final Map<Integer, Method> METHODS =
      Map.ofEntries(
          entry(1, Method.TRANSVERSE_MERCATOR),
          entry(3, Method.NATURAL_OBLIQUE_MERCATOR),
          entry(7, Method.MERCATOR),
          entry(8, Method.LAMBERT_CONIC),
          entry(9, Method.LAMBERT_CONIC),
          entry(10, Method.AZIMUTHAL_EQUAL_AREA),
          entry(11, Method.ALBERS),
          entry(14, Method.STEREOGRAPHIC),
          entry(POLAR_STEREOGRAPHIC, Method.STEREOGRAPHIC),
          entry(16, Method.DOUBLE_STEREOGRAPHIC),
          entry(17, Method.EQUIRECTANGULAR),
          entry(18, Method.CASSINI),
          entry(22, Method.POLYCONIC),
          entry(24, Method.SINUSOIDAL),
          entry(26, Method.NEW_ZEALAND),
          entry(SOUTH_ORIENTATED, Method.TRANSVERSE_MERCATOR),
          entry(28, Method.CYLINDRICAL_EQUAL_AREA),
          entry(9815, Method.OBLIQUE_MERCATOR));

  private static final Map<Integer, String> OTHER_METHODS =
      Map.of(
          12, "Azimuthal Equidistant",
          13, "Equidistant Conic",
          19, "Gnomonic",
          20, "Miller",
          21, "Orthographic",
          23, "Robinson",
          25, "Van der Grinten");

  /** Writers differ in which of the keys for an origin they use, so any is taken. */
  private static final Map<Parameter, List<Integer>> PARAMETERS =
      Map.of(
          Parameter.LAT_1, List.of(3078),
          Parameter.LAT_2, List.of(3079),
          Parameter.LON_0, List.of(3095, 3080, 3084, 3088),
          Parameter.LAT_0, List.of(3081, 3085, 3089),
          Parameter.X_0, List.of(3082, 3090, 3086),
          Parameter.Y_0, List.of(3083, 3091, 3087),
          Parameter.K, List.of(3092, 3093),
          Parameter.ALPHA, List.of(3094),
          Parameter.GAMMA, List.of(LAST_PARAMETER));

  /** Whether a key concerns the horizontal system. */
  public static boolean isRead(int key) {
    return (key >= MODEL_TYPE && key <= CITATION)
        || (key >= GEOGRAPHIC && key <= TO_WGS84)
        || (key >= PROJECTED && key <= LAST_PARAMETER);
  }

  /** Whether the file places the middle of a cell, and not its corner. */
  public boolean isPixelPoint() {
    return code(RASTER_TYPE).equals(Optional.of(PIXEL_IS_POINT));
  }

  /** Empty if the keys give no place on the Earth. */
  public Optional<CoordinateSystem> system() {
    int model = code(MODEL_TYPE).orElse(0);
    if (!numbers.values().stream().flatMap(List::stream).allMatch(Double::isFinite)) {
      throw Names.unusable(name(), "has a parameter that is no number");
    } else if (model == MODEL_GEOCENTRIC) {
      throw Names.unusable(name(), "is neither geographic nor projected");
    } else if (model == MODEL_GEOGRAPHIC) {
      return Optional.of(esri().filter(unused -> !hasBase()).orElseGet(this::geographic));
    }
    return code(PROJECTED)
        .map(this::coded)
        .or(this::esri)
        .or(() -> projection().map(this::projected))
        .or(
            () -> {
              if (hasBase() && (model == MODEL_PROJECTED || numbers.containsKey(PROJECTED))) {
                throw Names.unusable(name(), "does not say which projection it uses");
              }
              return hasBase() ? Optional.of(geographic()) : Optional.empty();
            });
  }

  private Optional<Double> number(int key) {
    return Optional.ofNullable(numbers.get(key)).map(values -> values.get(0));
  }

  private Optional<Integer> code(int key) {
    return number(key).map(Double::intValue).filter(code -> code != 0 && code != USER_DEFINED);
  }

  /** A citation's parts, which bars divide. */
  private List<String> parts(int key) {
    return Arrays.stream(texts.getOrDefault(key, "").split("\\|", -1))
        .map(String::trim)
        .filter(part -> !part.isEmpty())
        .toList();
  }

  private Optional<String> labelled(int key, String label) {
    return parts(key).stream()
        .filter(part -> part.startsWith(label))
        .map(part -> part.substring(label.length()))
        .findFirst();
  }

  private String name() {
    return List.of(CITATION, PROJECTED_CITATION, GEOGRAPHIC_CITATION).stream()
        .flatMap(key -> parts(key).stream())
        .map(part -> Names.brief(part.replaceFirst("^[PG]CS Name = ", "")))
        .findFirst()
        .orElse("unnamed");
  }

  /** ArcGIS, and GDAL for a method that has no code, write the WKT into a citation. */
  private Optional<CoordinateSystem> esri() {
    return labelled(PROJECTED_CITATION, ESRI)
        .or(() -> labelled(GEOGRAPHIC_CITATION, ESRI))
        .or(() -> labelled(CITATION, ESRI))
        .filter(text -> !text.startsWith("LOCAL_CS"))
        .map(CoordinateSystem::ofWkt);
  }

  /** A unit beside the code overrides the code's own, as it does in GDAL. */
  private CoordinateSystem coded(int code) {
    CoordinateSystem listed;
    try {
      listed = CoordinateSystem.ofEpsg(code).stating(shift());
    } catch (Failure unknown) {
      return esri().or(() -> projection().map(this::projected)).orElseThrow(() -> unknown);
    }
    double unit = code(LINEAR_UNIT).map(METRES::get).or(this::ownLinearUnit).orElse(listed.unit());
    return listed.isGeographic() || Math.abs(unit / listed.unit() - 1) < SAME_UNIT
        ? listed
        : CoordinateSystem.projected(
            listed.name(), listed.datum(), listed.projection().orElseThrow(), unit, listed.axes());
  }

  private Optional<Double> ownLinearUnit() {
    return code(LINEAR_UNIT).isPresent() ? Optional.empty() : number(LINEAR_UNIT_SIZE);
  }

  private boolean hasBase() {
    return List.of(GEOGRAPHIC, DATUM, ELLIPSOID).stream().anyMatch(key -> code(key).isPresent())
        || numbers.containsKey(SEMI_MAJOR);
  }

  private CoordinateSystem geographic() {
    return code(GEOGRAPHIC)
        .map(code -> CoordinateSystem.ofEpsg(code).stating(shift()))
        .orElseGet(() -> CoordinateSystem.geographic(name(), datum(), angularUnit()));
  }

  private double angularUnit() {
    return code(ANGULAR_UNIT)
        .map(code -> listed(DEGREES, code, "unit"))
        .or(() -> number(ANGULAR_UNIT_SIZE).map(Math::toDegrees))
        .orElse(1.0);
  }

  private double linearUnit() {
    return ownLinearUnit()
        .or(() -> code(LINEAR_UNIT).map(code -> listed(METRES, code, "unit")))
        .orElse(1.0);
  }

  private <T> T listed(Map<Integer, T> table, int code, String what) {
    return Optional.ofNullable(table.get(code)).orElseThrow(() -> unknown(what, code));
  }

  private Failure unknown(String what, int code) {
    return Names.unusable(name(), "has the " + what + " EPSG:" + code + ", which is unknown");
  }

  private Optional<Helmert> shift() {
    List<Double> shift = numbers.get(TO_WGS84);
    if (shift != null && !Helmert.fits(shift)) {
      throw Names.unusable(name(), "has a TOWGS84 without three or seven numbers");
    }
    return Optional.ofNullable(shift).map(Helmert::of);
  }

  private Datum datum() {
    if (code(GEOGRAPHIC).isPresent()) {
      return geographic().datum();
    }
    Optional<Datum> known = code(DATUM).flatMap(EpsgTables::datum);
    Ellipsoid ellipsoid =
        number(SEMI_MAJOR)
            .map(this::ellipsoid)
            .or(() -> known.map(Datum::ellipsoid))
            .or(
                () ->
                    code(ELLIPSOID)
                        .flatMap(code -> EpsgTables.datum(listed(ELLIPSOIDS, code, "ellipsoid")))
                        .map(Datum::ellipsoid))
            .orElseThrow(() -> Names.unusable(name(), "has no datum or ellipsoid that is known"));
    int prime = code(MERIDIAN).orElse(GREENWICH);
    double meridian =
        number(MERIDIAN_LONGITUDE)
            .map(longitude -> longitude * angularUnit())
            .or(() -> known.map(Datum::meridian).filter(east -> east != 0))
            .orElseGet(() -> listed(Map.of(GREENWICH, 0.0), prime, "prime meridian"));
    String name =
        known
            .map(Datum::name)
            .or(() -> labelled(GEOGRAPHIC_CITATION, "Datum = "))
            .orElse("unknown");
    return Datum.described(name, code(DATUM), ellipsoid, meridian, shift());
  }

  private Ellipsoid ellipsoid(double semiMajor) {
    return number(INVERSE_FLATTENING)
        .map(inverse -> Ellipsoid.of(semiMajor, inverse))
        .orElseGet(
            () -> new Ellipsoid(semiMajor, 1 - number(SEMI_MINOR).orElse(semiMajor) / semiMajor));
  }

  private CoordinateSystem projected(Projection projection) {
    boolean web = projection.method() == Method.WEB_MERCATOR && datum().ellipsoid().isSphere();
    return CoordinateSystem.projected(
        name(),
        web ? Datum.WGS84 : datum(),
        projection,
        linearUnit(),
        code(METHOD).equals(Optional.of(SOUTH_ORIENTATED)) ? Axes.WEST_SOUTH : Axes.EAST_NORTH);
  }

  private Optional<Projection> projection() {
    return code(METHOD).map(this::described).or(() -> code(CONVERSION).map(this::zone));
  }

  private Projection zone(int conversion) {
    int step = conversion - UTM_CONVERSIONS;
    if (step < 0 || step >= 2 * UTM_SOUTH || step % UTM_SOUTH < 1 || step % UTM_SOUTH > UTM_ZONES) {
      throw unknown("projection", conversion);
    }
    Projection zone = CoordinateSystem.ofEpsg(UTM_SYSTEMS + step).projection().orElseThrow();
    return Projection.of(zone.method(), datum().ellipsoid(), zone.values());
  }

  private Projection described(int code) {
    Method method = METHODS.get(code);
    if (method == null) {
      throw Names.unsupported(name(), OTHER_METHODS.getOrDefault(code, "number " + code));
    }
    Map<Parameter, Double> values = new EnumMap<>(Parameter.class);
    PARAMETERS.forEach(
        (parameter, keys) ->
            keys.stream()
                .flatMap(key -> number(key).stream())
                .reduce((first, second) -> first == 0 ? second : first)
                .ifPresent(value -> values.put(parameter, value * size(parameter.unit()))));
    double origin = values.getOrDefault(Parameter.LAT_0, 0.0);
    if (code == POLAR_STEREOGRAPHIC && Math.abs(origin) != Degrees.POLE) {
      values.put(Parameter.LAT_TS, origin);
      values.remove(Parameter.LAT_0);
    }
    // As in WKT 1, only its name tells Web Mercator from Mercator.
    boolean web =
        method == Method.MERCATOR && Names.key(name()).matches(".*(pseudo|web|google)mercator.*");
    return Projection.of(web ? Method.WEB_MERCATOR : method, datum().ellipsoid(), values);
  }

  private double size(Parameter.Unit unit) {
    return switch (unit) {
      case ANGLE -> angularUnit();
      case LENGTH -> linearUnit();
      case RATIO -> 1;
    };
  }
}
