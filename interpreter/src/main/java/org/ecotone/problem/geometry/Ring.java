package org.ecotone.problem.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ecotone.runtime.Request;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/** A closed path of straight edges and arcs round part of a shape, or round a hole. A value. */
public final class Ring {
  /** On the ellipsoid an arc is measured in steps of this angle, which is good to 1e-11. */
  private static final double MEASURING_ANGLE = 0.01;

  /**
   * An arc is flattened in steps of this angle, which keeps its area and adds 1e-6 to its length.
   */
  private static final double FLATTENING_ANGLE = 0.005;

  /** The first is also the last. */
  private final Coordinate[] corners;

  /** The edges that are not straight, by their numbers. */
  private final Map<Integer, Arc> arcs;

  private final boolean insideOnLeft;

  private Ring(Coordinate[] corners, Map<Integer, Arc> arcs, boolean insideOnLeft) {
    this.corners = corners;
    this.arcs = arcs;
    this.insideOnLeft = insideOnLeft;
  }

  /** With the inside on the left of these corners, of which the last is joined to the first. */
  public static Ring through(List<Coordinate> corners) {
    Coordinate[] closed = corners.toArray(new Coordinate[corners.size() + 1]);
    closed[corners.size()] = closed[0];
    return new Ring(closed, Map.of(), true);
  }

  /** With the inside on the left of these edges. Each is made to end where the next starts. */
  public static Ring of(List<Arc> edges) {
    List<Coordinate> corners = new ArrayList<>();
    Map<Integer, Arc> arcs = new TreeMap<>();
    for (int i = 0; i < edges.size(); i++) {
      Arc edge = edges.get(i);
      Coordinate next = edges.get((i + 1) % edges.size()).from();
      if (!edge.from().equals2D(next)) {
        double share = next.equals2D(edge.to()) ? 1 : edge.share(next.x, next.y);
        if (edge.circle() != null && share > 0) {
          arcs.put(corners.size(), new Arc(edge.from(), next, edge.circle(), share * edge.sweep()));
        }
        corners.add(edge.from());
      }
    }
    corners.add(corners.isEmpty() ? edges.get(0).from() : corners.get(0));
    return new Ring(corners.toArray(new Coordinate[0]), arcs, true);
  }

  /** The rings of valid polygons, each in its own direction. */
  public static List<Ring> of(Geometry polygons) {
    List<Ring> rings = new ArrayList<>();
    for (int i = 0; i < polygons.getNumGeometries(); i++) {
      Polygon polygon = (Polygon) polygons.getGeometryN(i);
      for (int k = 0; k <= polygon.getNumInteriorRing(); k++) {
        Coordinate[] corners =
            (k == 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(k - 1)).getCoordinates();
        boolean anticlockwise = Area.ofRingSigned(corners) < 0;
        rings.add(new Ring(corners, Map.of(), anticlockwise == (k == 0)));
      }
    }
    return rings;
  }

  public int edgeCount() {
    return corners.length - 1;
  }

  /** Edges are numbered round and round, in either direction. */
  public Arc edge(int number) {
    int i = Math.floorMod(number, edgeCount());
    Arc arc = arcs.isEmpty() ? null : arcs.get(i);
    return arc == null ? Arc.straight(corners[i], corners[i + 1]) : arc;
  }

  public List<Arc> edges() {
    return IntStream.range(0, edgeCount()).mapToObj(this::edge).toList();
  }

  /** The array is the ring's own, and must not be changed. */
  Coordinate[] corners() {
    return corners;
  }

  Collection<Arc> arcs() {
    return arcs.values();
  }

  /** The same ring, in the direction that has the inside on its left. */
  public Ring oriented() {
    if (insideOnLeft) {
      return this;
    }
    return of(IntStream.range(0, edgeCount()).mapToObj(i -> edge(-1 - i).reversed()).toList());
  }

  /** With the inside on its other side, and oriented. */
  public Ring inverted() {
    return new Ring(corners, arcs, !insideOnLeft).oriented();
  }

  /** The area is negative for a hole. */
  public Size size(Metric metric) {
    Request.check();
    double base = corners[0].x;
    Size size = Size.ZERO;
    for (int i = 0; i < edgeCount(); i++) {
      size = size.plus(size(edge(i), metric, base));
    }
    return insideOnLeft ? size : size.reversed();
  }

  private static Size size(Arc edge, Metric metric, double base) {
    Border.Circle circle = edge.circle();
    if (circle == null) {
      return Size.ofSegment(metric, base, edge.from(), edge.to());
    } else if (metric.isFlat()) {
      double bulge =
          circle.radius() * circle.radius() * (edge.sweep() - Math.sin(edge.sweep())) / 2;
      return new Size(
          Size.ofSegment(metric, base, edge.from(), edge.to()).area() + bulge, edge.length());
    }
    double steps = Math.ceil(Math.abs(edge.sweep()) / MEASURING_ANGLE);
    Size size = Size.ZERO;
    for (int k = 0; k < steps; k++) {
      Coordinate middle = edge.at((k + 0.5) / steps);
      size =
          size.plus(
              Size.ofCurve(metric, base, edge.at(k / steps), middle, edge.at((k + 1) / steps)));
    }
    return size;
  }

  /** With each arc replaced by short straight edges that keep its area. */
  public Ring flattened() {
    if (arcs.isEmpty()) {
      return this;
    }
    Densifier densifier = new Densifier(Metric.FLAT, 0);
    List<Coordinate> points = new ArrayList<>(List.of(corners[0]));
    for (Arc edge : edges()) {
      Border.Circle circle = edge.circle();
      List<Coordinate> path = List.of(edge.from(), edge.to());
      if (circle != null) {
        double sagitta = circle.radius() * (1 - Math.cos(FLATTENING_ANGLE / 2));
        path = densifier.divide(edge::at, sagitta).map(Densifier.Path::points).orElse(path);
      }
      points.addAll(path.subList(1, path.size()));
    }
    return new Ring(points.toArray(new Coordinate[0]), Map.of(), insideOnLeft);
  }

  /** With each point moved, and each radius changed to match. */
  Ring mapped(UnaryOperator<Coordinate> move, DoubleUnaryOperator radius) {
    Coordinate[] moved = Arrays.stream(corners).map(move).toArray(Coordinate[]::new);
    Map<Integer, Arc> curved = new TreeMap<>();
    arcs.forEach(
        (i, arc) -> {
          Border.Circle circle = Objects.requireNonNull(arc.circle());
          Coordinate centre = move.apply(new Coordinate(circle.x(), circle.y()));
          Border.Circle image =
              new Border.Circle(centre.x, centre.y, radius.applyAsDouble(circle.radius()));
          curved.put(i, new Arc(moved[i], moved[i + 1], image, Coordinates.rounded(arc.sweep())));
        });
    return new Ring(moved, curved, insideOnLeft);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Ring that
        && insideOnLeft == that.insideOnLeft
        && Arrays.equals(corners, that.corners)
        && arcs.equals(that.arcs);
  }

  @Override
  public int hashCode() {
    // Zero is added because coordinates count -0 as equal to 0, but hash it apart.
    return Double.hashCode(corners[0].x + 0.0) + Double.hashCode(corners[0].y + 0.0) + edgeCount();
  }
}
