package org.ecotone.language.data.crs;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.Transform;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.jspecify.annotations.Nullable;

/** The plane in which all the maps of a model lie, in metres. It is a value. */
public final class Frame {
  /** The frame of a model whose files state no system. */
  public static final Frame LOCAL = new Frame(null, Degrees.NOWHERE, List.of());

  /** A file with no system is in degrees if it is within this many of an outline that is. */
  private static final double NEARBY_DEGREES = 0.5;

  /** A grid in degrees may overhang a pole by part of a cell; one that goes further is not one. */
  private static final double MAX_GRID_LATITUDE = 91;

  /** A seam within this share of a grid's width from its edge is on the edge. */
  private static final double ON_EDGE = 1e-9;

  /** The centre is named to this many digits. */
  private static final int CENTRE_DIGITS = 6;

  private final @Nullable Chart chart;
  private final Degrees centre;
  private final List<Footprint> inDegrees;
  private final Metric metric;
  private final List<Object> identity;

  private Frame(@Nullable Chart chart, Degrees centre, List<Footprint> inDegrees) {
    this.chart = chart;
    this.centre = centre;
    this.inDegrees = inDegrees;
    metric = chart instanceof ConformalMap map ? map.metric() : Metric.FLAT;
    identity = List.of(Optional.ofNullable(chart), centre, inDegrees);
  }

  /** The frame for these files, in the order in which they are named. */
  public static Frame of(List<Footprint> files) {
    return of(files, files);
  }

  /**
   * The same, where {@code declared} are those of them that place the model: the first outline
   * gives the centre, and a file with no system that lies near one in degrees is in degrees too.
   */
  public static Frame of(List<Footprint> files, List<Footprint> declared) {
    List<Coverage> placed = placed(files);
    if (placed.isEmpty()) {
      return LOCAL;
    }
    Degrees centre =
        Stream.of(placed(declared), placed)
            .flatMap(list -> list.stream().sorted(Comparator.comparing(Coverage::isGrid)))
            .findFirst()
            .orElseThrow()
            .centre();
    Chart chart =
        placed.stream()
            .sorted(Comparator.comparing(one -> !one.isGrid()))
            .filter(one -> serves(one, placed))
            .<Chart>map(Coverage::system)
            .findFirst()
            .orElseGet(() -> conformal(centre, placed));
    List<Footprint> inDegrees =
        placed(declared).stream()
            .filter(one -> !one.isGrid() && one.system().isGeographic())
            .map(Coverage::file)
            .toList();
    return new Frame(chart, centre, inDegrees);
  }

  /** Those that state a system and have a place in it. The others fail when they are read. */
  private static List<Coverage> placed(List<Footprint> files) {
    return files.stream()
        .flatMap(file -> file.system().map(system -> new Coverage(file, system)).stream())
        .filter(one -> isPossible(one) && one.centre().exists())
        .toList();
  }

  private static boolean isPossible(Coverage one) {
    Shape.Box box = one.file().bounds();
    return !one.system().isGeographic()
        || (Math.max(-box.low().get(1), box.high().get(1)) * one.system().unit()
                <= (one.isGrid() ? Degrees.POLE + box.length(1) / 2 : MAX_GRID_LATITUDE)
            && Math.abs(one.file().centreX()) * one.system().unit() <= 2 * Degrees.TURN);
  }

  /**
   * Whether a file's system is true to scale over it and over the other files. A grid that covers
   * the file, as one of the whole world does, is taken to be read only there.
   */
  private static boolean serves(Coverage candidate, List<Coverage> all) {
    CoordinateSystem system = candidate.system();
    return !system.isGeographic()
        && !system.isWebMercator()
        && Coverage.isTrueToScale(system, candidate.samples())
        && all.stream()
            .allMatch(
                other ->
                    other.isGrid()
                        ? other.covers(candidate.centre())
                            || Coverage.isTrueToScale(system, List.of(other.centre()))
                        : Coverage.isTrueToScale(system, other.samples()));
  }

  /** Only a grid whose cells Mercator's map would not keep rectangular gains by a polar one. */
  private static ConformalMap conformal(Degrees centre, List<Coverage> all) {
    boolean outlined = all.stream().anyMatch(one -> !one.isGrid());
    for (Coverage one : all) {
      for (int side : List.of(-1, 1)) {
        if ((!one.isGrid() || !(outlined || one.system().isCylindrical()))
            && one.reachesPole(side)
            && !one.reachesPole(-side)) {
          return ConformalMap.Polar.about(centre, side);
        }
      }
    }
    return ConformalMap.Mercator.about(centre);
  }

  /** From the coordinates of a file to the frame. It is a value, fit for a key of the cache. */
  public Transform transform(Footprint file) {
    Optional<CoordinateSystem> system = systemOf(file);
    if (system.isEmpty()) {
      return new Scaling(1);
    }
    Coverage own = new Coverage(file, system.get());
    if (!isPossible(own) || !own.centre().exists()) {
      throw Failure.invalid(
          null,
          "The coordinates of `"
              + file.name()
              + "`, around ("
              + Digits.coordinate(file.centreX())
              + ", "
              + Digits.coordinate(file.centreY())
              + "), are no place in its system, "
              + own.system()
              + ".",
          "Give the file its right system in a GIS.");
    } else if (chart == null) {
      throw Failure.invalid(
          null,
          "`" + file.name() + "` has a place on the Earth, but the model's frame has none.",
          "Write the file's name in the model, so that the frame is chosen with it.");
    }
    requireImage(own);
    return transform(chart, own);
  }

  /** The stated system; for a file without one, that of an outline in degrees near it. */
  private Optional<CoordinateSystem> systemOf(Footprint file) {
    Shape.Box box = file.bounds();
    if (file.system().isPresent()
        || Math.max(-box.low().get(1), box.high().get(1)) > MAX_GRID_LATITUDE) {
      return file.system();
    }
    return inDegrees.stream()
        .filter(outline -> isNear(outline.bounds(), box))
        .findFirst()
        .flatMap(Footprint::system);
  }

  /** Either may count its longitudes from 0 to 360. */
  private static boolean isNear(Shape.Box outline, Shape.Box grid) {
    boolean longitudes =
        grid.low().get(0) >= -Degrees.TURN && grid.high().get(0) <= Degrees.TURN + 1;
    return (longitudes ? IntStream.of(0, -1, 1) : IntStream.of(0))
            .anyMatch(turns -> meets(outline, grid, 0, turns * Degrees.TURN))
        && meets(outline, grid, 1, 0);
  }

  private static boolean meets(Shape.Box outline, Shape.Box grid, int axis, double shift) {
    return grid.low().get(axis) + shift < outline.high().get(axis) + NEARBY_DEGREES
        && grid.high().get(axis) + shift > outline.low().get(axis) - NEARBY_DEGREES;
  }

  private void requireImage(Coverage own) {
    for (int side : List.of(-1, 1)) {
      if (!own.isGrid()
          && chart instanceof ConformalMap map
          && !(map instanceof ConformalMap.Polar polar && polar.side() == side)
          && own.reachesPole(side)
          && !(map.isCylindrical() && own.reachesPole(-side))) {
        throw Failure.invalid(
            null,
            "This shape of `"
                + own.file().name()
                + "` reaches the "
                + (side > 0 ? "north" : "south")
                + " pole, which is not on the model's map.",
            "Use it in a model of its own.");
      }
    }
  }

  private Transform transform(Chart target, Coverage own) {
    CoordinateSystem source = own.system();
    Optional<DatumShift> shift = DatumShift.between(source.datum(), target.datum(), centre);
    if (target instanceof CoordinateSystem system && shift.isEmpty() && source.hasMapOf(system)) {
      return new Scaling(source.isLike(system) ? system.unit() : source.unit());
    }
    // On a projected frame the files lie where the system puts them, whatever their longitudes.
    double meridian =
        target instanceof CoordinateSystem system
            ? Degrees.near(centre.longitude(), system.centralMeridian())
            : centre.longitude();
    double middle = own.middle();
    OptionalDouble seam = seam(own, meridian, target);
    return new Reprojection(
        source,
        shift,
        target,
        target instanceof CoordinateSystem system ? system.unit() : 1,
        middle,
        seam.isPresent() ? meridian : Degrees.near(middle, meridian),
        seam,
        metric);
  }

  /** The x in a grid of the meridian opposite to the frame's. */
  private static OptionalDouble seam(Coverage own, double meridian, Chart target) {
    if (!own.isGrid() || !own.system().isCylindrical() || !target.isCylindrical()) {
      return OptionalDouble.empty();
    }
    Shape.Box box = own.file().bounds();
    double x =
        own.system().point(new Degrees(meridian + Degrees.TURN / 2, 0).near(own.middle()))[0];
    double margin = ON_EDGE * box.length(0);
    return x > box.low().get(0) + margin && x < box.high().get(0) - margin
        ? OptionalDouble.of(x)
        : OptionalDouble.empty();
  }

  /** What the user should know of the way in which a file lies in the frame. */
  public List<String> doubts(Footprint file) {
    if (chart == null || file.system().isEmpty()) {
      return List.of();
    }
    List<String> doubts = new ArrayList<>();
    Coverage own = new Coverage(file, file.system().get());
    Datum datum = own.system().datum();
    Stream.of(datum, chart.datum())
        .filter(one -> !datum.isSame(chart.datum()) && one.shiftAt(centre).isEmpty())
        .findFirst()
        .ifPresent(
            one ->
                doubts.add(
                    "No shift is known from the datum `"
                        + Names.brief(one.name())
                        + "` to WGS 84, so `"
                        + file.name()
                        + "` may lie some hundreds of metres from its place."));
    if (chart instanceof CoordinateSystem system
        && !own.isGrid()
        && !Coverage.isTrueToScale(system, own.samples())) {
      doubts.add(
          "The model's frame, "
              + system
              + ", is out of scale by more than 1% at this shape. Name it in the model's file, so"
              + " that the frame is chosen with it.");
    }
    return doubts;
  }

  /** Whether it has a place on the Earth. */
  public boolean isPlaced() {
    return chart != null;
  }

  /** Whether a place has the same x and y in both. */
  public boolean agreesWith(Frame other) {
    return (chart instanceof CoordinateSystem own && other.chart instanceof CoordinateSystem theirs)
        ? own.differsOnlyInUnit(theirs)
        : Optional.ofNullable(chart).equals(Optional.ofNullable(other.chart));
  }

  /** The projected system whose coordinates, in metres, are x and y; empty on the ellipsoid. */
  public Optional<CoordinateSystem> system() {
    return chart instanceof CoordinateSystem system ? Optional.of(system) : Optional.empty();
  }

  /**
   * From the coordinates of {@link #system}, in its own unit, or else from degrees, to the frame.
   * Grids are written in those coordinates.
   */
  public Transform fromSystem() {
    return system()
        .<Transform>map(system -> new Scaling(system.unit()))
        .or(this::fromDegrees)
        .orElse(new Scaling(1));
  }

  /** From longitude and latitude on WGS 84; empty if the frame has no place on the Earth. */
  public Optional<Transform> fromDegrees() {
    List<Double> place = List.of(Degrees.near(centre.longitude(), 0), centre.latitude());
    Footprint point =
        Footprint.ofOutline(
            "", Optional.empty(), new Shape.Box(place, place), place.get(0), place.get(1));
    return Optional.ofNullable(chart)
        .map(target -> transform(target, new Coverage(point, CoordinateSystem.wgs84())));
  }

  public Metric metric() {
    return metric;
  }

  /** A few words for the user, such as "WGS 84 / UTM zone 33N (EPSG:32633)". */
  public String name() {
    if (!(chart instanceof ConformalMap map)) {
      return chart == null ? "the files' own coordinates" : chart.toString();
    }
    double longitude = Degrees.near(centre.longitude(), 0);
    return "the WGS 84 ellipsoid, on "
        + (map.isCylindrical() ? "Mercator's map" : "a polar stereographic map")
        + " centred at "
        + Digits.significant(Math.abs(centre.latitude()), CENTRE_DIGITS)
        + (centre.latitude() < 0 ? "° S, " : "° N, ")
        + Digits.significant(Math.abs(longitude), CENTRE_DIGITS)
        + (longitude < 0 ? "° W" : "° E");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other || (other instanceof Frame that && identity.equals(that.identity));
  }

  @Override
  public int hashCode() {
    return Double.hashCode(centre.longitude());
  }
}
