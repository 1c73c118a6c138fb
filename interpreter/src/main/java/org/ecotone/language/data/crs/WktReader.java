package org.ecotone.language.data.crs;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ecotone.language.data.crs.CoordinateSystem.Axes;
import org.ecotone.runtime.Failure;

/**
 * Reads a system from WKT 1, as OGC and ESRI write it, or WKT 2. The parameters decide, and not an
 * EPSG code beside them, which an edit may have left behind.
 */
final class WktReader {
  private static final double DEGREE = Math.PI / 180;

  /** A unit within this share of a degree is one; programs round π/180 to as few as six digits. */
  private static final double ROUNDED_DEGREE = 1e-5;

  /** Parameters that are read elsewhere, that are always the same, or that concern heights. */
  private static final Set<String> PASSED_OVER =
      Set.of(
          "xscale",
          "yscale",
          "pseudostandardparallel1",
          "latitudeofpseudostandardparallel",
          "auxiliaryspheretype",
          "verticalshift",
          "direction",
          "semimajor",
          "semiminor");

  private final Wkt root;
  private final String name;

  private WktReader(Wkt root) {
    this.root = root;
    name = root.name();
  }

  static CoordinateSystem read(Wkt node) {
    WktReader reader = new WktReader(node);
    return switch (node.keyword()) {
      case "COMPD_CS", "COMPOUNDCRS", "SOURCECRS" ->
          read(node.nodes().stream().findFirst().orElseThrow(() -> reader.lacks("parts")));
      case "BOUNDCRS" ->
          read(reader.part(node, "SOURCECRS"))
              .stating(node.first("ABRIDGEDTRANSFORMATION").flatMap(WktReader::abridged));
      case "GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS" ->
          reader.identified(reader.geographic());
      case "PROJCS", "PROJCRS", "PROJECTEDCRS" -> reader.identified(reader.projected());
      default -> throw Names.unusable(node.name(), "is neither geographic nor projected");
    };
  }

  private Failure lacks(String what) {
    return Names.unusable(name, "has no " + what);
  }

  private Wkt part(Wkt node, String... keywords) {
    return node.first(keywords).orElseThrow(() -> lacks(keywords[0]));
  }

  private double number(Wkt node, int index) {
    if (index >= node.numbers().size()) {
      throw lacks("number in its " + node.keyword());
    }
    return node.numbers().get(index);
  }

  /** The size of a node's own unit, or of its first axis's, in metres or radians. */
  private Optional<Double> unit(Wkt node) {
    return node.first("UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT")
        .map(unit -> number(unit, 0))
        .or(() -> node.first("AXIS").flatMap(this::unit));
  }

  private Optional<Double> degrees(Wkt node) {
    return unit(node).map(size -> Math.abs(size / DEGREE - 1) < ROUNDED_DEGREE ? 1 : size / DEGREE);
  }

  /** With its code, if that does name this system. */
  private CoordinateSystem identified(CoordinateSystem system) {
    return system.named(name, coded().filter(system::isLike).flatMap(same -> root.code()));
  }

  /** The system that its code names. */
  private Optional<CoordinateSystem> coded() {
    try {
      return root.code().map(CoordinateSystem::ofEpsg);
    } catch (Failure unknown) {
      // The code may be newer than the table; the parameters are enough.
      return Optional.empty();
    }
  }

  private CoordinateSystem geographic() {
    if (root.first("DERIVINGCONVERSION").isPresent()
        || root.first("CS")
            .filter(axes -> !axes.name().equalsIgnoreCase("ellipsoidal"))
            .isPresent()) {
      throw Names.unusable(name, "is neither geographic nor projected");
    }
    return CoordinateSystem.geographic(name, datum(root), degrees(root).orElse(1.0));
  }

  /** WKT 1 gives the prime meridian in degrees, whatever the unit beside it. */
  private Datum datum(Wkt base) {
    Wkt datum = part(base, "DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE");
    Wkt figure = part(datum, "SPHEROID", "ELLIPSOID");
    double meridian =
        base.first("PRIMEM", "PRIMEMERIDIAN")
            .map(
                prime ->
                    number(prime, 0)
                        * (base.is("GEOGCS")
                            ? 1
                            : degrees(prime).or(() -> degrees(base)).orElse(1.0)))
            .orElse(0.0);
    Optional<List<Double>> shift = datum.first("TOWGS84").map(Wkt::numbers);
    if (shift.isPresent() && !Helmert.fits(shift.get())) {
      throw Names.unusable(name, "has a TOWGS84 without three or seven numbers");
    }
    return Datum.described(
        datum.name(),
        datum.code(),
        Ellipsoid.of(number(figure, 0) * unit(figure).orElse(1.0), number(figure, 1)),
        meridian,
        shift.map(Helmert::of));
  }

  /** WKT 2's form of TOWGS84, whose last number is a ratio. A grid of shifts is passed over. */
  private static Optional<Helmert> abridged(Wkt shift) {
    List<Double> numbers = new ArrayList<>();
    shift.all("PARAMETER").forEach(parameter -> numbers.addAll(parameter.numbers()));
    if (!Helmert.fits(numbers)) {
      return Optional.empty();
    } else if (numbers.size() > 3) {
      int last = numbers.size() - 1;
      boolean reversed =
          Names.key(shift.first("METHOD").map(Wkt::name).orElse("")).startsWith("coordinateframe");
      for (int i = 3; i < last && reversed; i++) {
        numbers.set(i, -numbers.get(i));
      }
      numbers.set(last, (numbers.get(last) - 1) / Helmert.PER_MILLION);
    }
    return Optional.of(Helmert.of(numbers));
  }

  private CoordinateSystem projected() {
    Wkt base = part(root, "GEOGCS", "BASEGEOGCRS", "BASEGEODCRS");
    Wkt conversion = root.first("CONVERSION").orElse(root);
    String written = part(conversion, "PROJECTION", "METHOD").name();
    Datum datum = datum(base);
    Optional<String> extension =
        root.all("EXTENSION")
            .filter(node -> node.name().equals("PROJ4") && node.words().size() > 1)
            .map(node -> node.words().get(1))
            .findFirst();
    Optional<Method> known = Method.inWkt(written);
    if (extension.isPresent() && (known.isEmpty() || extension.get().contains("nadgrids=@null"))) {
      ProjString words = new ProjString(name, extension.get());
      return words.on(words.datum());
    }
    if (known.isEmpty()) {
      return coded().orElseThrow(() -> Names.unsupported(name, written)).stating(datum.stated());
    }
    Method method = known.get();
    double unit = unit(root).orElseThrow(() -> lacks("UNIT"));
    Map<Parameter, Double> values = parameters(conversion, degrees(base).orElse(1.0), unit);
    String key = Names.key(written);
    double origin = values.getOrDefault(Parameter.LAT_0, 0.0);
    if (key.equals("polarstereographic") && Math.abs(origin) != Degrees.POLE) {
      values.put(Parameter.LAT_TS, origin);
      values.remove(Parameter.LAT_0);
    }
    // ESRI turns a map round by a negative scale.
    boolean turned = values.getOrDefault(Parameter.K, 1.0) < 0 || key.endsWith("southorientated");
    values.computeIfPresent(Parameter.K, (unused, scale) -> Math.abs(scale));
    Projection projection =
        Projection.of(isWeb(method) ? Method.WEB_MERCATOR : method, figure(datum, key), values);
    boolean web = projection.method() == Method.WEB_MERCATOR && datum.ellipsoid().isSphere();
    return CoordinateSystem.projected(
        name, web ? Datum.WGS84 : datum, projection, unit, turned ? Axes.WEST_SOUTH : axes());
  }

  /** WKT 1 has no name for Web Mercator, which only its own name or code tells from Mercator. */
  private boolean isWeb(Method method) {
    return method == Method.MERCATOR
        && (Names.key(name).matches(".*(pseudo|web|google|googlemapsglobal)mercator.*")
            || coded().filter(CoordinateSystem::isWebMercator).isPresent());
  }

  /** WKT 1 does not say that a method is computed on the sphere of equal area, but a code does. */
  private Ellipsoid figure(Datum datum, String method) {
    Ellipsoid sphere = new Ellipsoid(datum.ellipsoid().authalicRadius(), 0);
    boolean spherical =
        method.endsWith("equalareaspherical")
            || (method.endsWith("equalarea")
                && coded()
                    .flatMap(CoordinateSystem::projection)
                    .filter(listed -> listed.figure().isLike(sphere))
                    .isPresent());
    return spherical ? sphere : datum.ellipsoid();
  }

  private Map<Parameter, Double> parameters(Wkt conversion, double degrees, double metres) {
    Map<Parameter, Double> values = new EnumMap<>(Parameter.class);
    for (Wkt node : conversion.all("PARAMETER").toList()) {
      if (!PASSED_OVER.contains(Names.key(node.name()))) {
        Parameter parameter =
            Parameter.inWkt(node.name())
                .orElseThrow(
                    () ->
                        Names.unusable(
                            name,
                            "has the parameter `"
                                + Names.brief(node.name())
                                + "`, which is unknown"));
        double size =
            switch (parameter.unit()) {
              case ANGLE -> degrees(node).orElse(degrees);
              case LENGTH -> unit(node).orElse(metres);
              case RATIO -> unit(node).orElse(1.0);
            };
        values.put(parameter, number(node, 0) * size);
      }
    }
    return values;
  }

  /**
   * Files put eastings first whatever a system says. ESRI's Krovak has a scale in place of axes.
   */
  private Axes axes() {
    List<String> directions =
        root.all("AXIS")
            .limit(2)
            .map(axis -> axis.words().size() > 1 ? Names.key(axis.words().get(1)) : "")
            .toList();
    if (directions.equals(List.of("south", "west"))
        || root.all("PARAMETER")
            .anyMatch(node -> Names.key(node.name()).equals("xscale") && number(node, 0) > 0)) {
      return Axes.SOUTH_WEST;
    } else if (directions.equals(List.of("west", "south"))) {
      return Axes.WEST_SOUTH;
    } else if (directions.contains("west")) {
      throw Names.unusable(name, "has axes in directions that are not supported");
    }
    // GDAL leaves out axes that WKT 1 cannot put in their order.
    return coded()
        .filter(system -> directions.isEmpty())
        .map(CoordinateSystem::axes)
        .orElse(Axes.EAST_NORTH);
  }
}
