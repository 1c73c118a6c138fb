package org.ecotone.language.data.crs;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ecotone.language.data.crs.Projector.Pair;
import org.jspecify.annotations.Nullable;

/**
 * A geographic or projected coordinate system, as a value. Points are (x, y), with longitude or
 * easting first, as GIS files hold them. Each factory throws a failure that names a system that is
 * unknown.
 */
public final class CoordinateSystem implements Chart {
  static final int WGS84_CODE = 4326;
  static final int WEB_MERCATOR_CODE = 3857;
  private static final int NAD83_CODE = 4269;
  private static final int NAD27_CODE = 4267;

  /** The codes that Google and ESRI gave Web Mercator before it had one. */
  private static final Set<Integer> WEB_MERCATOR_ALIASES = Set.of(900_913, 102_100, 102_113);

  private static final CoordinateSystem WGS84 =
      geographic("WGS 84", Datum.WGS84, 1).named("WGS 84", Optional.of(WGS84_CODE));

  /** The first code in "EPSG:n", a URN or a URL, after any version of the dataset. */
  private static final String CODE =
      "(?i)(?:EPSG|ESRI)(?:\\.xml#|[:/]+(?:[\\d.]+[:/])?| )?(\\d{1,9})(?![\\d.:/])";

  /** Units that agree to this share are one unit, rounded differently. */
  private static final double SAME_UNIT = 1e-9;

  /** Prime meridians that agree to this many degrees, a millimetre, are the same. */
  private static final double SAME_MERIDIAN = 1e-8;

  /** The directions in which x and y rise. */
  enum Axes {
    EAST_NORTH,
    WEST_SOUTH,
    SOUTH_WEST;

    /** To eastings and northings, and equally from them. */
    Pair turn(double x, double y) {
      return switch (this) {
        case EAST_NORTH -> new Pair(x, y);
        case WEST_SOUTH -> new Pair(-x, -y);
        case SOUTH_WEST -> new Pair(-y, -x);
      };
    }
  }

  private final String name;
  private final Optional<Integer> code;
  private final Datum datum;
  private final Optional<Projection> projection;
  private final double unit;
  private final Axes axes;
  private final List<Object> identity;

  /** Made when first needed, since a file in the frame's own system needs none. */
  private volatile @Nullable Projector projector;

  private CoordinateSystem(
      String name,
      Optional<Integer> code,
      Datum datum,
      Optional<Projection> projection,
      double unit,
      Axes axes) {
    this.name = name;
    this.code = code;
    this.datum = datum;
    this.projection = projection;
    this.unit = unit;
    this.axes = axes;
    identity = List.of(name, code, datum, projection, unit, axes);
    Ellipsoid ellipsoid = datum.ellipsoid();
    if (!(unit > 0 && ellipsoid.semiMajor() > 0)
        || !(ellipsoid.flattening() >= 0 && ellipsoid.flattening() < 1)) {
      throw Names.unusable(name, "has a unit or an ellipsoid that is impossible");
    }
  }

  /** {@code unit} is in degrees. */
  static CoordinateSystem geographic(String name, Datum datum, double unit) {
    double whole = Math.abs(unit - 1) < SAME_UNIT ? 1 : unit;
    return new CoordinateSystem(
        name, Optional.empty(), datum, Optional.empty(), whole, Axes.EAST_NORTH);
  }

  /** {@code unit} is in metres. */
  static CoordinateSystem projected(
      String name, Datum datum, Projection projection, double unit, Axes axes) {
    return new CoordinateSystem(name, Optional.empty(), datum, Optional.of(projection), unit, axes);
  }

  CoordinateSystem named(String other, Optional<Integer> otherCode) {
    return new CoordinateSystem(other, otherCode, datum, projection, unit, axes);
  }

  CoordinateSystem stating(Optional<Helmert> shift) {
    return new CoordinateSystem(name, code, datum.stating(shift), projection, unit, axes);
  }

  public static CoordinateSystem wgs84() {
    return WGS84;
  }

  public static CoordinateSystem ofEpsg(int code) {
    return code == WGS84_CODE
        ? WGS84
        : EpsgTables.system(WEB_MERCATOR_ALIASES.contains(code) ? WEB_MERCATOR_CODE : code)
            .orElseThrow(() -> Names.unknown("EPSG:" + code));
  }

  /** From WKT 1 or 2, or from whatever else a .prj file may hold. */
  public static CoordinateSystem ofWkt(String text) {
    String bare = text.strip();
    if (ArcInfoProjection.isOne(bare)) {
      return ArcInfoProjection.read(bare);
    }
    return Wkt.isOne(bare) ? WktReader.read(Wkt.parse(bare)) : ofName(bare);
  }

  /** From a URN, a URL, "EPSG:n" or "CRS84"; also from WKT or PROJ's parameters. */
  public static CoordinateSystem ofName(String name) {
    String key = Names.key(name);
    if (Wkt.isOne(name.strip())) {
      return ofWkt(name);
    } else if (name.contains("proj=")) {
      return ofProj(name);
    } else if (key.endsWith("crs84") || key.endsWith("crs84h") || key.equals("wgs84")) {
      return WGS84;
    } else if (key.endsWith("crs83") || key.endsWith("crs27")) {
      return ofEpsg(key.endsWith("crs83") ? NAD83_CODE : NAD27_CODE);
    }
    Matcher coded = Pattern.compile(CODE).matcher(name);
    if (!coded.find()) {
      throw Names.unknown(name);
    }
    int number = Integer.parseInt(coded.group(1));
    if (Names.key(coded.group()).startsWith("esri") && !WEB_MERCATOR_ALIASES.contains(number)) {
      throw Names.unknown(name);
    }
    return ofEpsg(number);
  }

  /** From PROJ's parameters, such as "+proj=utm +zone=33 +datum=WGS84". */
  public static CoordinateSystem ofProj(String parameters) {
    ProjString words = new ProjString(parameters, parameters);
    return words.on(words.datum());
  }

  public String name() {
    return name;
  }

  public boolean isGeographic() {
    return projection.isEmpty();
  }

  /** The size of a unit of x or y: in degrees if it is geographic, and else in metres. */
  public double unit() {
    return unit;
  }

  /** The code that it has, or else that of a system that is the same but for its spelling. */
  public OptionalInt epsg() {
    if (code.isPresent() || datum.code().isEmpty()) {
      return code.map(OptionalInt::of).orElse(OptionalInt.empty());
    } else if (isLike(WGS84)) {
      return WGS84.epsg();
    } else if (isWebMercator() && isLike(ofEpsg(WEB_MERCATOR_CODE))) {
      return OptionalInt.of(WEB_MERCATOR_CODE);
    }
    String method = projection.map(known -> known.method().projName()).orElse("longlat");
    return EpsgTables.systemsOn(
            datum.code().get(), method.equals("tmerc") ? List.of(method, "utm") : List.of(method))
        .mapToInt(Integer::intValue)
        .filter(other -> isLike(ofEpsg(other)))
        .findFirst();
  }

  /** As WKT 1, for a .prj file. */
  public String wkt() {
    return WktWriter.write(this, code);
  }

  /** Whether the two are one system, spelt differently. */
  boolean isLike(CoordinateSystem other) {
    return differsOnlyInUnit(other) && Math.abs(unit / other.unit - 1) < SAME_UNIT;
  }

  boolean differsOnlyInUnit(CoordinateSystem other) {
    return datum.isSame(other.datum) && hasMapOf(other);
  }

  /** Whether the two agree in all but their datums and units. */
  boolean hasMapOf(CoordinateSystem other) {
    return axes == other.axes
        && Math.abs(datum.meridian() - other.datum.meridian()) < SAME_MERIDIAN
        && isGeographic() == other.isGeographic()
        && (isGeographic() || projection.orElseThrow().isLike(other.projection.orElseThrow()));
  }

  boolean isWebMercator() {
    return projection.filter(known -> known.method() == Method.WEB_MERCATOR).isPresent();
  }

  Optional<Projection> projection() {
    return projection;
  }

  Axes axes() {
    return axes;
  }

  @Override
  public Datum datum() {
    return datum;
  }

  @Override
  public boolean isCylindrical() {
    return axes == Axes.EAST_NORTH && projection.map(p -> p.method().isCylindrical()).orElse(true);
  }

  /** East of Greenwich. */
  double centralMeridian() {
    return datum.meridian() + projection.map(known -> known.get(Parameter.LON_0)).orElse(0.0);
  }

  @Override
  public double[] point(Degrees place) {
    double longitude = place.longitude() - centralMeridian();
    if (projection.isEmpty()) {
      return new double[] {longitude / unit, place.latitude() / unit};
    }
    Pair image =
        place.exists()
            ? projector()
                .forward(
                    Math.toRadians(isCylindrical() ? longitude : Degrees.near(longitude, 0)),
                    Math.toRadians(place.latitude()))
            : Pair.NONE;
    Pair point =
        axes.turn(
            image.x() + projection.get().get(Parameter.X_0),
            image.y() + projection.get().get(Parameter.Y_0));
    return Double.isFinite(point.x() + point.y())
        ? new double[] {point.x() / unit, point.y() / unit}
        : new double[] {Double.NaN, Double.NaN};
  }

  /** A grid in degrees may overhang a pole, where all is the pole. */
  @Override
  public Degrees place(double x, double y) {
    if (!Double.isFinite(x + y)) {
      return Degrees.NOWHERE;
    } else if (projection.isEmpty()) {
      return new Degrees(
          x * unit + centralMeridian(), Math.max(-Degrees.POLE, Math.min(Degrees.POLE, y * unit)));
    }
    Pair image = axes.turn(x * unit, y * unit);
    Pair place =
        Inversion.of(
            projector(),
            image.x() - projection.get().get(Parameter.X_0),
            image.y() - projection.get().get(Parameter.Y_0));
    return new Degrees(Math.toDegrees(place.x()) + centralMeridian(), Math.toDegrees(place.y()));
  }

  private Projector projector() {
    Projector known = projector;
    if (known == null) {
      known = Projector.of(projection.orElseThrow(), name);
      projector = known;
    }
    return known;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CoordinateSystem that && identity.equals(that.identity);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return Names.brief(name) + code.map(known -> " (EPSG:" + known + ")").orElse("");
  }
}
