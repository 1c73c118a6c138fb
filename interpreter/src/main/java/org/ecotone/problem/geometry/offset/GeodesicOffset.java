package org.ecotone.problem.geometry.offset;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.ecotone.problem.geometry.Arc;
import org.ecotone.problem.geometry.Border.Circle;
import org.ecotone.problem.geometry.Densifier;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.Ring;
import org.ecotone.problem.geometry.Size;
import org.ecotone.problem.geometry.offset.OffsetCurve.Piece;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Digits;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.math.Vector2D;

/**
 * Offsets at a true distance on the ellipsoid. On a conformal map the points near a place fill a
 * circle, to second order in the distance, and those circles decide which pieces the offset has.
 * Where that is not close enough, each piece is then traced by following geodesics.
 */
record GeodesicOffset(Metric metric, double distance) {
  /** If the logarithm of the map's scale changes more across a circle, it is too poor a guide. */
  private static final double MAX_SCALE_CHANGE = 0.35;

  /** An edge is halved until its circles change evenly along it, to this share of their radius. */
  private static final double UNEVEN = 1e-5;

  /** A traced arc's chords pass within this share of its radius, which takes 500 for a turn. */
  private static final double ARC_SAGITTA = 2e-5;

  /** A traced edge's chords pass within this share of its length. */
  private static final double EDGE_SAGITTA = 5e-6;

  /** Newton's method starts near a corner, so it arrives in a few steps or not at all. */
  private static final int NEWTON_STEPS = 8;

  /** The step of a finite difference along a piece, as a share of the whole edge or arc. */
  private static final double DIFFERENCE = 1e-3;

  /** Ends within this share of the distance meet, since geodesics are followed no better. */
  private static final double MEETING = 1e-8;

  /**
   * A ring that was traced.
   *
   * @param gaps the summed length of the gaps at the corners that were not found
   */
  record Traced(Ring ring, Size size, double gaps) {}

  List<Neighbourhood> neighbourhoods(Ring ring) {
    List<Neighbourhood> all = new ArrayList<>();
    Ring polygon = ring.flattened();
    Circle first = circle(polygon.edge(0).from());
    for (int i = 0; i < polygon.edgeCount(); i++) {
      Request.check();
      Circle last = circle(polygon.edge(i).to());
      divide(polygon.edge(i), first, last, all);
      first = last;
    }
    return all;
  }

  private void divide(Arc edge, Circle first, Circle last, List<Neighbourhood> all) {
    Circle middle = circle(edge.at(0.5));
    if (Math.abs(first.radius() + last.radius() - 2 * middle.radius()) > UNEVEN * middle.radius()) {
      divide(edge.part(0, 0.5), first, middle, all);
      divide(edge.part(0.5, 1), middle, last, all);
    } else {
      all.add(Neighbourhood.Stadium.of(edge, first, last));
    }
  }

  /** The circle is shifted to the side on which the ground is drawn larger. */
  private Circle circle(Coordinate at) {
    double scale = metric.at(at.x, at.y);
    double radius = distance / scale;
    double east = Math.log(metric.at(at.x + radius, at.y) / scale);
    double west = Math.log(metric.at(at.x - radius, at.y) / scale);
    double north = Math.log(metric.at(at.x, at.y + radius) / scale);
    double south = Math.log(metric.at(at.x, at.y - radius) / scale);
    if (!(Arc.norm(Math.min(east, west), Math.min(north, south)) < MAX_SCALE_CHANGE)) {
      throw tooFar();
    }
    return new Circle(
        at.x - radius * (east - west) / 4, at.y - radius * (north - south) / 4, radius);
  }

  private Failure tooFar() {
    return Failure.limit(
        null,
        "A buffer of "
            + Digits.brief(distance)
            + " m reaches too far round the Earth, or too near a pole, for the model's frame.",
        "Distances on a map are in metres.");
  }

  /** The point of the true offset at a share of the way along a piece's whole edge or arc. */
  private Coordinate exact(Piece piece, double share) {
    Vector2D in = piece.before().normal(0);
    Coordinate start = piece.after().at(piece.isCorner() ? 0 : share);
    double turn = piece.isCorner() ? in.angleTo(piece.after().normal(0)) : 0;
    // An arc turns left, so half a turn that seems to go right does so by rounding.
    double angle = in.angle() + share * (turn < -Math.PI / 2 ? turn + 2 * Math.PI : turn);
    double[] end = metric.travel(start.x, start.y, angle, distance);
    return new Coordinate(end[0], end[1]);
  }

  /** The mean true distance between the paths and the true offset. */
  double deviation(List<List<Piece>> paths) {
    double sum = 0;
    double length = 0;
    for (List<Piece> path : paths) {
      for (Piece piece : path) {
        Request.check();
        Coordinate at = exact(piece, (piece.stretch().start() + piece.stretch().end()) / 2);
        Vector2D miss = new Vector2D(piece.arc().at(0.5), at);
        double across = Math.abs(miss.dot(piece.arc().normal(0.5)));
        sum += across * metric.at(at.x, at.y) * piece.arc().length();
        length += piece.arc().length();
      }
    }
    return sum / length;
  }

  /** A piece of the true offset, whose ends move as its corners are found. */
  private static final class Span {
    final Piece piece;
    double start;
    double end;

    Span(Piece piece) {
      this.piece = piece;
      start = piece.stretch().start();
      end = piece.stretch().end();
    }
  }

  Traced trace(List<Piece> path) {
    List<Span> spans = new ArrayList<>(path.stream().map(Span::new).toList());
    // A piece whose ends pass each other is no part of the true offset.
    do {
      for (int i = 0; i < spans.size(); i++) {
        Request.check();
        findCorner(spans.get(i), spans.get((i + 1) % spans.size()));
      }
    } while (spans.removeIf(span -> span.end <= span.start));
    Densifier densifier = new Densifier(metric, path.get(0).arc().from().x);
    List<Arc> edges = new ArrayList<>();
    Size size = Size.ZERO;
    double gaps = 0;
    for (int i = 0; i < spans.size(); i++) {
      Span span = spans.get(i);
      Span next = spans.get((i + 1) % spans.size());
      Coordinate corner = exact(next.piece, next.start);
      Vector2D gap = new Vector2D(exact(span.piece, span.end), corner);
      gaps += gap.length() * metric.at(corner.x, corner.y);
      Densifier.Path traced =
          flatten(
              span.piece,
              share ->
                  gap.multiply(share)
                      .translate(exact(span.piece, span.start + share * (span.end - span.start))),
              densifier);
      size = size.plus(traced.size());
      for (int k = 1; k < traced.points().size(); k++) {
        edges.add(Arc.straight(traced.points().get(k - 1), traced.points().get(k)));
      }
    }
    return new Traced(Ring.of(edges.isEmpty() ? List.of(path.get(0).arc()) : edges), size, gaps);
  }

  private Densifier.Path flatten(
      Piece piece, DoubleFunction<Coordinate> curve, Densifier densifier) {
    Circle circle = piece.arc().circle();
    Arc chord = Arc.straight(curve.apply(0), curve.apply(1));
    Coordinate middle = curve.apply(0.5);
    double tolerance =
        circle == null ? EDGE_SAGITTA * chord.chord() : ARC_SAGITTA * circle.radius();
    // A single chord loses its area, so it must be far closer.
    double single = circle == null ? MEETING * (distance + chord.chord()) : tolerance / 4;
    return chord.distance(middle.x, middle.y) <= single
        ? densifier.chord(chord.from(), middle, chord.to())
        : densifier.divide(curve, Math.max(tolerance, single)).orElseThrow(this::tooFar);
  }

  /** Moves the end of one span and the start of the next to where they cross, if that is near. */
  private void findCorner(Span before, Span after) {
    double end = before.end;
    double start = after.start;
    for (int step = 0; step < NEWTON_STEPS; step++) {
      Coordinate a = exact(before.piece, end);
      Coordinate b = exact(after.piece, start);
      Vector2D gap = new Vector2D(a, b);
      if (gap.length() <= MEETING * distance) {
        if (a.distance(exact(before.piece, before.end)) < distance) {
          before.end = end;
          after.start = start;
        }
        return;
      }
      Vector2D u = new Vector2D(a, exact(before.piece, end + DIFFERENCE));
      Vector2D v = new Vector2D(b, exact(after.piece, start + DIFFERENCE));
      double cross = u.getX() * v.getY() - u.getY() * v.getX();
      double forward = (gap.getX() * v.getY() - gap.getY() * v.getX()) / cross;
      if (!(Math.abs(forward) * u.length() < distance)) {
        return;
      }
      end += DIFFERENCE * forward;
      start += DIFFERENCE * (gap.getX() * u.getY() - gap.getY() * u.getX()) / cross;
    }
  }
}
