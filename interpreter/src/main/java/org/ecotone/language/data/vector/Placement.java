package org.ecotone.language.data.vector;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ecotone.problem.geometry.Arc;
import org.ecotone.problem.geometry.Densifier;
import org.ecotone.problem.geometry.Linker;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Ring;
import org.ecotone.problem.geometry.Size;
import org.ecotone.problem.geometry.Transform;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Digits;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Geometry;

/**
 * Lays a region in the frame, where its straight edges become curves. How an edge is divided
 * depends on that edge alone, so two outlines that share it still meet without a crack.
 */
final class Placement {
  /** An edge that bows by less than this, in metres, stays whole: one of up to 100 m or so. */
  private static final double STRAIGHT = 2e-4;

  /**
   * The pieces of any other edge pass within this share of its length. As they keep its area, that
   * leaves an error of under 1e-6 in an eigenvalue.
   */
  private static final double BOW = 5e-6;

  /** Only an edge longer than this, in metres, can bow both ways and hide that at its middle. */
  private static final double MAY_INFLECT = 5000;

  /** Points of the frame that are nearer than this, in metres, are images of one place. */
  private static final double SAME_PLACE = 1e-3;

  private final String name;
  private final Region region;
  private final Transform transform;
  private final Densifier densifier;
  private Size size = Size.ZERO;

  private Placement(String name, Region region, Transform transform) {
    this.name = name;
    this.region = region;
    this.transform = transform;
    densifier = new Densifier(transform.metric(), image(region.polygons().getCoordinate()).x);
  }

  static Outline of(String name, Region region, Transform transform) {
    return new Placement(name, region, transform).outline();
  }

  private Outline outline() {
    Optional<Seam> seam = Seam.of(region);
    if (transform.isAffine() && transform.metric().isFlat() && seam.isEmpty()) {
      Geometry moved = region.polygons().copy();
      moved.apply((CoordinateFilter) corner -> corner.setCoordinate(image(corner)));
      moved.geometryChanged();
      return Outline.of(Ring.of(moved), Metric.FLAT);
    }
    List<Ring> rings =
        seam.isEmpty()
            ? Ring.of(region.polygons()).stream().map(ring -> placed(ring.oriented())).toList()
            : sewn(seam.orElseThrow());
    // A system whose axes point south and west, or are swapped, may be a mirror image.
    boolean mirrored = size.area() < 0;
    if (!(Math.abs(size.area()) > 0 && Double.isFinite(size.area()))) {
      throw unplaceable(region.polygons().getCoordinate());
    }
    return new Outline(
        rings.stream()
            .filter(ring -> ring.edgeCount() > 2)
            .map(ring -> mirrored ? ring.inverted() : ring)
            .toList(),
        transform.metric(),
        mirrored ? size.reversed() : size);
  }

  private Ring placed(Ring ring) {
    List<Coordinate> corners = new ArrayList<>();
    Coordinate from = image(ring.edge(0).from());
    for (int i = 0; i < ring.edgeCount(); i++) {
      Coordinate to = image(ring.edge(i).to());
      List<Coordinate> points = trace(ring.edge(i), from, to);
      corners.addAll(points.subList(0, points.size() - 1));
      from = to;
    }
    return Ring.through(corners.isEmpty() ? List.of(from) : corners);
  }

  /** The rings of a region that goes all the way round, without the cut that its file needs. */
  private List<Ring> sewn(Seam seam) {
    Coordinate west = seam.pointOnWest();
    if (image(west).distance(image(seam.pointOnEast())) > SAME_PLACE) {
      throw Failure.invalid(
          null,
          "The outline in `"
              + name
              + "` goes all the way round the Earth, but the model's frame has two ends.",
          "Pick the features of one region, or project them in a GIS.");
    }
    List<Arc> edges = new ArrayList<>();
    for (Arc edge : seam.edges()) {
      List<Coordinate> points = trace(edge, image(edge.from()), image(edge.to()));
      for (int i = 1; i < points.size(); i++) {
        edges.add(Arc.straight(points.get(i - 1), points.get(i)));
      }
    }
    return Linker.link(edges, edge -> edge, SAME_PLACE)
        .orElseThrow(() -> unplaceable(west))
        .stream()
        .map(Ring::of)
        .toList();
  }

  /** The points of an edge in the frame, with both ends. Its true size is added to the sum. */
  private List<Coordinate> trace(Arc edge, Coordinate from, Coordinate to) {
    boolean alongPole =
        region.longitudes().filter(round -> round.isPole(edge.from())).isPresent()
            && edge.from().y == edge.to().y;
    if (alongPole || edge.from().equals2D(edge.to())) {
      return List.of(from);
    }
    Densifier.Path path =
        edge.from().compareTo(edge.to()) < 0
            ? divided(edge, from, to)
            : divided(edge.reversed(), to, from).reversed();
    size = size.plus(path.size());
    return path.points();
  }

  private Densifier.Path divided(Arc edge, Coordinate from, Coordinate to) {
    Request.check();
    Arc chord = Arc.straight(from, to);
    Coordinate middle = image(edge.at(0.5));
    double length = from.distance(middle) + middle.distance(to);
    double bow = chord.distance(middle.x, middle.y);
    if (length > MAY_INFLECT) {
      Coordinate quarter = image(edge.at(0.25));
      bow = Math.max(bow, chord.distance(quarter.x, quarter.y));
    }
    return bow <= STRAIGHT
        ? densifier.chord(from, middle, to)
        : densifier
            .divide(share -> image(edge.at(share)), Math.max(STRAIGHT, BOW * length))
            .orElseThrow(() -> unplaceable(edge.from()));
  }

  private Coordinate image(Coordinate point) {
    double[] image = transform.toFrame(point.x, point.y);
    if (!Double.isFinite(image[0] + image[1])) {
      throw unplaceable(point);
    }
    return new Coordinate(image[0], image[1]);
  }

  private Failure unplaceable(Coordinate near) {
    return Failure.invalid(
        null,
        "The outline in `"
            + name
            + "` cannot be drawn in the model's frame near ("
            + Digits.coordinate(near.x)
            + ", "
            + Digits.coordinate(near.y)
            + ").",
        "It is too far from the model's other maps, or its coordinates do not fit its system.");
  }
}
