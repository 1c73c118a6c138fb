package org.ecotone.language.data.vector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * Undoes the cut at longitude ±180° in a system whose x goes round the Earth.
 *
 * @param turn the change of x in one turn
 * @param hasPoles whether y is a latitude, with a pole at a quarter of the turn
 */
record Longitudes(double turn, boolean hasPoles) {
  static final Longitudes DEGREES = new Longitudes(360, true);

  /** The length of the equator on the sphere of Web Mercator. */
  private static final double WEB_MERCATOR_TURN = 2 * Math.PI * 6_378_137;

  /**
   * Files round the cut and the poles to six decimals of a degree, which is this share of a turn.
   */
  private static final double ROUNDING = 1.01e-6 / 360;

  static Optional<Longitudes> of(Optional<CoordinateSystem> system) {
    return system.flatMap(
        known ->
            known.isGeographic()
                ? Optional.of(DEGREES)
                : known.epsg().equals(OptionalInt.of(3857))
                    ? Optional.of(new Longitudes(WEB_MERCATOR_TURN, false))
                    : Optional.empty());
  }

  boolean isOnEarth(Coordinate point) {
    return !hasPoles
        || (Math.abs(point.x) <= turn * (1 + ROUNDING)
            && Math.abs(point.y) <= turn * (0.25 + ROUNDING));
  }

  boolean isPole(Coordinate point) {
    return hasPoles && Math.abs(point.y) == turn / 4;
  }

  private double snapped(double value, double mark) {
    return Math.abs(Math.abs(value) - mark) <= ROUNDING * turn ? Math.copySign(mark, value) : value;
  }

  /**
   * A closed ring without jumps. An edge of more than half a turn goes the short way, unless it
   * spans the whole map and the ring is sound as drawn. A ring round a pole is closed through it.
   */
  Coordinate[] unwrapped(Coordinate[] given) {
    Coordinate[] ring = given.clone();
    boolean jumps = false;
    boolean spans = false;
    for (int i = 0; i < ring.length; i++) {
      double x = snapped(ring[i].x, turn / 2);
      double y = hasPoles ? snapped(ring[i].y, turn / 4) : ring[i].y;
      ring[i] = x == ring[i].x && y == ring[i].y ? ring[i] : new Coordinate(x, y);
      double step = i == 0 ? 0 : Math.abs(x - ring[i - 1].x);
      boolean alongPole = i > 0 && isPole(ring[i]) && y == ring[i - 1].y;
      jumps |= step > turn / 2 && step != turn && !alongPole;
      spans |= step == turn && !alongPole;
    }
    if (!jumps && (!spans || new GeometryFactory().createLinearRing(ring).isSimple())) {
      return ring;
    }
    Coordinate[] joined = ring.clone();
    int turns = 0;
    for (int i = 1; i < ring.length; i++) {
      turns -= (int) Math.rint((ring[i].x - ring[i - 1].x) / turn);
      joined[i] = moved(ring[i], turns);
    }
    return turns == 0 ? joined : hasPoles ? throughPole(joined, turns) : ring;
  }

  private Coordinate moved(Coordinate point, int turns) {
    return turns == 0 ? point : new Coordinate(point.x + turns * turn, point.y);
  }

  /** From the vertex nearest to the nearer pole, the way there crosses no edge. */
  private Coordinate[] throughPole(Coordinate[] open, int turns) {
    double side = Arrays.stream(open).mapToDouble(point -> point.y).sum() < 0 ? -1 : 1;
    int count = open.length - 1;
    int first = 0;
    for (int i = 0; i < count; i++) {
      first = side * open[i].y > side * open[first].y ? i : first;
    }
    List<Coordinate> ring = new ArrayList<>();
    for (int i = first; i <= first + count; i++) {
      ring.add(moved(open[i % count], i < count ? 0 : turns));
    }
    ring.add(new Coordinate(ring.get(count).x, side * turn / 4));
    ring.add(new Coordinate(ring.get(0).x, side * turn / 4));
    ring.add(ring.get(0));
    return ring.toArray(new Coordinate[0]);
  }

  /**
   * The west end of the turn in which things with these boxes lie closest together. It is empty if
   * they do so where they are.
   */
  OptionalDouble west(List<Envelope> boxes) {
    Envelope all = new Envelope();
    boxes.forEach(all::expandToInclude);
    if (all.getWidth() <= turn / 2) {
      return OptionalDouble.empty();
    }
    List<Envelope> sorted =
        boxes.stream().sorted(Comparator.comparingDouble(box -> wrapped(box.getMinX()))).toList();
    double reached =
        sorted.stream()
                .mapToDouble(box -> wrapped(box.getMinX()) + box.getWidth())
                .max()
                .orElseThrow()
            - turn;
    double widestGap = 0;
    double west = Collections.max(boxes, Comparator.comparingDouble(Envelope::getWidth)).getMinX();
    for (Envelope box : sorted) {
      double start = wrapped(box.getMinX());
      if (start - reached > widestGap) {
        widestGap = start - reached;
        west = start;
      }
      reached = Math.max(reached, start + box.getWidth());
    }
    return Math.abs(all.getWidth() + widestGap - turn) <= ROUNDING * turn
        ? OptionalDouble.empty()
        : OptionalDouble.of(west);
  }

  private double wrapped(double x) {
    return x - turn * Math.floor(x / turn + 0.5);
  }

  /** The whole turns that move the middle of a box into the turn that starts at {@code west}. */
  int turnsTo(double west, Envelope box) {
    return (int) -Math.floor((box.centre().x - west) / turn);
  }

  Coordinate[] moved(Coordinate[] ring, int turns) {
    return turns == 0
        ? ring
        : Arrays.stream(ring).map(point -> moved(point, turns)).toArray(Coordinate[]::new);
  }
}
