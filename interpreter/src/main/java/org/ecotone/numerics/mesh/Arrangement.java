package org.ecotone.numerics.mesh;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.geometry.Border;
import org.ecotone.runtime.Request;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.noding.NodedSegmentString;
import org.locationtech.jts.noding.SegmentString;
import org.locationtech.jts.noding.snap.SnappingNoder;

/**
 * Cuts borders where they meet, into straight pieces and short arcs that cross nowhere. Coordinates
 * are of order 1. Crossings with circles are computed here; JTS's snapping noder finds those of the
 * chords, and joins points that differ by rounding.
 */
final class Arrangement {
  /** Points nearer than this are one. It is far above the rounding error of a crossing. */
  private static final double SNAP = 1e-9;

  /** The noder's tolerance must cover points that were each moved by {@link #SNAP}. */
  private static final double NODING = 10 * SNAP;

  /** The widest angle of one arc, so that it stays close to its chord and to a polynomial. */
  private static final double WIDEST_ARC = Math.PI / 6;

  /** The longest arc, so that a circle much larger than the shape is cut finely enough too. */
  private static final double LONGEST_ARC = 0.3;

  /** A count of arcs that exceeds a whole number by no more than this does so by rounding. */
  private static final double COUNT_ROUNDING = 1e-9;

  /** A cap on the arcs between two crossings, for a circle that is vast beside the shape. */
  private static final int MAX_ARCS = 10_000;

  /** Borders that touch crowd each other at every scale, so the halving must be capped. */
  private static final int MAX_HALVINGS = 10;

  /** A point this near an end of a chord, as a share of it, is where two pieces meet. */
  private static final double NEAR_END = 0.01;

  /**
   * An arc stands s·(1 − s)·chord²/(2·radius) off its chord at the share s. This factor, in place
   * of the half, keeps three times that clear.
   */
  private static final double CLEARANCE = 1.5;

  /** A piece of a border; {@code source} numbers the border that it came from. */
  record Piece(double[] from, double[] to, Border.@Nullable Circle circle, int source) {
    double[] middle() {
      return Triangulation.between(from, to, circle, 0.5);
    }
  }

  /** A circle with the borders that lie on it, and the points at which they must be cut. */
  private static final class Round {
    final Border.Circle circle;
    final int source;
    final List<Border.Circle> parts = new ArrayList<>();
    final List<double[]> stops = new ArrayList<>();

    /** The ends of arcs by their angles. Rounding may have left them a little off the circle. */
    final Map<Double, double[]> ends = new HashMap<>();

    Round(Border.Circle circle, int source) {
      this.circle = circle;
      this.source = source;
    }

    void add(Border.Circle part) {
      parts.add(part);
      Border.Span span = part.span();
      if (span != null) {
        Border.Segment chord = span.ends();
        for (double[] end : new double[][] {{chord.x1(), chord.y1()}, {chord.x2(), chord.y2()}}) {
          stops.add(end);
          ends.put(angle(end), end);
        }
      }
    }

    double angle(double[] point) {
      return Math.atan2(point[1] - circle.y(), point[0] - circle.x());
    }

    double[] at(double angle) {
      return new double[] {
        circle.x() + circle.radius() * Math.cos(angle),
        circle.y() + circle.radius() * Math.sin(angle)
      };
    }

    boolean reaches(double[] point) {
      return reaches(angle(point), SNAP / circle.radius());
    }

    boolean reaches(double angle, double slack) {
      return parts.stream().anyMatch(part -> part.reaches(angle, slack));
    }
  }

  private Arrangement() {}

  private static List<Round> rounds(List<Border> borders) {
    Map<Border.Circle, Round> rounds = new LinkedHashMap<>();
    for (int b = 0; b < borders.size(); b++) {
      if (borders.get(b) instanceof Border.Circle part) {
        int source = b;
        rounds.computeIfAbsent(part.whole(), circle -> new Round(circle, source)).add(part);
      }
    }
    return List.copyOf(rounds.values());
  }

  static List<Piece> of(List<Border> borders) {
    List<Round> rounds = rounds(borders);
    List<Piece> pieces = new ArrayList<>();
    for (int b = 0; b < borders.size(); b++) {
      if (borders.get(b) instanceof Border.Segment segment) {
        double[] from = {segment.x1(), segment.y1()};
        double[] to = {segment.x2(), segment.y2()};
        TreeSet<Double> shares = new TreeSet<>(List.of(0.0, 1.0));
        for (Round round : rounds) {
          for (double share : crossings(from, to, round.circle)) {
            double[] point = Triangulation.between(from, to, null, share);
            if (round.reaches(point)) {
              shares.add(share);
              round.stops.add(point);
            }
          }
        }
        for (double share : shares.headSet(1.0)) {
          pieces.add(
              new Piece(
                  Triangulation.between(from, to, null, share),
                  Triangulation.between(from, to, null, requireNonNull(shares.higher(share))),
                  null,
                  b));
        }
      }
    }
    for (Round round : rounds) {
      Request.check();
      for (Round other : rounds) {
        crossings(round.circle, other.circle).stream()
            .filter(point -> round.reaches(point) && other.reaches(point))
            .forEach(round.stops::add);
      }
      pieces.addAll(arcs(round));
    }
    return noded(cleared(pieces));
  }

  /** The shares of the way along a segment at which it meets a circle. */
  private static List<Double> crossings(double[] from, double[] to, Border.Circle circle) {
    double length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    double along =
        ((circle.x() - from[0]) * (to[0] - from[0]) + (circle.y() - from[1]) * (to[1] - from[1]))
            / length;
    double aside =
        Math.abs(
                (circle.x() - from[0]) * (to[1] - from[1])
                    - (circle.y() - from[1]) * (to[0] - from[0]))
            / length;
    double half =
        aside > circle.radius() - SNAP
            ? 0
            : Math.sqrt(circle.radius() * circle.radius() - aside * aside);
    return DoubleStream.of(along - half, along + half)
        .filter(at -> aside < circle.radius() + SNAP && at > -SNAP && at < length + SNAP)
        .mapToObj(at -> Math.max(0, Math.min(1, at / length)))
        .toList();
  }

  private static List<double[]> crossings(Border.Circle a, Border.Circle b) {
    double d = Math.hypot(b.x() - a.x(), b.y() - a.y());
    double gap = Math.max(d - a.radius() - b.radius(), Math.abs(a.radius() - b.radius()) - d);
    if (d < SNAP || gap > SNAP) {
      return List.of();
    }
    double along = (d * d + a.radius() * a.radius() - b.radius() * b.radius()) / (2 * d);
    double aside = gap > -SNAP ? 0 : Math.sqrt(a.radius() * a.radius() - along * along);
    return DoubleStream.of(aside, -aside)
        .mapToObj(
            h ->
                new double[] {
                  a.x() + (along * (b.x() - a.x()) - h * (b.y() - a.y())) / d,
                  a.y() + (along * (b.y() - a.y()) + h * (b.x() - a.x())) / d
                })
        .toList();
  }

  private static List<Piece> arcs(Round round) {
    Border.Circle circle = round.circle;
    double[] angles =
        round.stops.isEmpty()
            ? new double[] {0}
            : round.stops.stream().mapToDouble(round::angle).sorted().toArray();
    List<Piece> arcs = new ArrayList<>();
    for (int i = 0; i < angles.length; i++) {
      double start = angles[i];
      double sweep = (i + 1 < angles.length ? angles[i + 1] : angles[0] + 2 * Math.PI) - start;
      if (sweep * circle.radius() < SNAP || !round.reaches(start + sweep / 2, 0)) {
        continue;
      }
      double widest = Math.min(WIDEST_ARC, LONGEST_ARC / circle.radius());
      int count = (int) Math.max(1, Math.ceil(sweep / widest - COUNT_ROUNDING));
      double[] from = round.ends.getOrDefault(start, round.at(start));
      for (int k = 1; k <= Math.min(count, MAX_ARCS); k++) {
        double[] to = round.at(start + sweep * k / count);
        to = k < count ? to : round.ends.getOrDefault(angles[(i + 1) % angles.length], to);
        arcs.add(new Piece(from, to, circle, round.source));
        from = to;
      }
    }
    return arcs;
  }

  /** Halves arcs until no other piece comes near the sliver between an arc and its chord. */
  private static List<Piece> cleared(List<Piece> first) {
    List<Piece> pieces = first;
    for (int round = 0; round < MAX_HALVINGS; round++) {
      List<Piece> all = pieces;
      pieces =
          all.stream()
              .flatMap(piece -> isCrowded(piece, all) ? halves(piece) : Stream.of(piece))
              .toList();
      if (pieces.size() == all.size()) {
        break;
      }
    }
    return pieces;
  }

  private static Stream<Piece> halves(Piece piece) {
    double[] middle = piece.middle();
    return Stream.of(
        new Piece(piece.from(), middle, piece.circle(), piece.source()),
        new Piece(middle, piece.to(), piece.circle(), piece.source()));
  }

  private static boolean isCrowded(Piece piece, List<Piece> all) {
    return piece.circle() != null
        && all.stream().anyMatch(other -> other.source() != piece.source() && crowds(other, piece));
  }

  private static boolean crowds(Piece other, Piece arc) {
    double[] chord = {arc.to()[0] - arc.from()[0], arc.to()[1] - arc.from()[1]};
    double square = Vectors.dot(chord, chord);
    double radius = requireNonNull(arc.circle()).radius();
    for (double[] point : List.of(other.from(), other.to(), other.middle())) {
      double share = Vectors.dot(Vectors.sum(point, -1, arc.from()), chord) / square;
      double aside =
          Math.abs((point[0] - arc.from()[0]) * chord[1] - (point[1] - arc.from()[1]) * chord[0])
              / Math.sqrt(square);
      if (share > NEAR_END
          && share < 1 - NEAR_END
          && aside < CLEARANCE * share * (1 - share) * square / radius) {
        return true;
      }
    }
    return false;
  }

  private static List<Piece> noded(List<Piece> pieces) {
    SnappingNoder noder = new SnappingNoder(NODING);
    noder.computeNodes(
        pieces.stream()
            .map(
                piece ->
                    new NodedSegmentString(
                        new Coordinate[] {
                          new Coordinate(piece.from()[0], piece.from()[1]),
                          new Coordinate(piece.to()[0], piece.to()[1])
                        },
                        piece))
            .toList());
    List<Piece> result = new ArrayList<>();
    for (Object found : noder.getNodedSubstrings()) {
      SegmentString string = (SegmentString) found;
      Piece parent = (Piece) string.getData();
      for (int i = 0; i + 1 < string.size(); i++) {
        result.add(
            new Piece(
                new double[] {string.getCoordinate(i).x, string.getCoordinate(i).y},
                new double[] {string.getCoordinate(i + 1).x, string.getCoordinate(i + 1).y},
                parent.circle(),
                parent.source()));
      }
    }
    return result;
  }
}
