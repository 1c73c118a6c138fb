package org.ecotone.command.plot;

import static org.ecotone.command.plot.Loci.last;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.command.plot.Loci.Locus;
import org.ecotone.command.plot.Loci.Point;
import org.ecotone.figure.Scale;
import org.ecotone.numerics.continuation.BifurcationPoint;
import org.ecotone.numerics.linear.Vectors;

/**
 * Makes one set of curves from two views of them. The first view is kept whole, the second adds the
 * stretches that it lacks, and pieces that meet end to end become one. The rule is our own.
 */
final class LocusMerger {
  /** Chords of one curve from the two views stay within this share of the figure. */
  private static final double NEAR = 0.01;

  /** The widest gap between two pieces in which every point is near one of them. */
  private static final double GAP = 2 * NEAR;

  /** The cosine of 45°. Lines that meet at a wider angle cross, and do not continue each other. */
  private static final double ALIGNED = Math.sqrt(0.5);

  private final Scale across;
  private final Scale up;

  LocusMerger(Scale across, Scale up) {
    this.across = across;
    this.up = up;
  }

  List<Locus> merge(List<Locus> first, List<Locus> second) {
    List<Locus> all = new ArrayList<>();
    for (BifurcationPoint.Kind kind : BifurcationPoint.Kind.values()) {
      List<List<Point>> kept = curves(first, kind);
      List<List<Point>> pieces = new ArrayList<>(kept);
      curves(second, kind).forEach(curve -> pieces.addAll(lacking(curve, kept)));
      chained(pieces).forEach(curve -> all.add(new Locus(kind, curve)));
    }
    // A lone point on a curve adds nothing, or comes from a slice that ran along another curve.
    for (List<Locus> view : List.of(first, second)) {
      for (Locus locus : view) {
        if (locus.points().size() == 1
            && all.stream().noneMatch(other -> isNear(locus.points().get(0), other.points()))) {
          all.add(locus);
        }
      }
    }
    return all;
  }

  private static List<List<Point>> curves(List<Locus> loci, BifurcationPoint.Kind kind) {
    return loci.stream()
        .filter(locus -> locus.kind() == kind && locus.points().size() > 1)
        .map(Locus::points)
        .toList();
  }

  /** The stretches of a curve that the others lack, each made to start and end where they stop. */
  private List<List<Point>> lacking(List<Point> curve, List<List<Point>> others) {
    List<List<Point>> stretches = new ArrayList<>();
    int start = 0;
    for (int i = 1; i <= curve.size(); i++) {
      if (i == curve.size() || isCovered(curve.get(i - 1), curve.get(i), others)) {
        if (i - start > 1) {
          stretches.add(
              reversed(trimmed(reversed(trimmed(curve.subList(start, i), others)), others)));
        }
        start = i;
      }
    }
    return stretches;
  }

  /** If a stretch begins by retracing the end of another curve, it begins at that end instead. */
  private List<Point> trimmed(List<Point> stretch, List<List<Point>> others) {
    List<Point> result = new ArrayList<>(stretch);
    others.stream()
        .flatMap(other -> Stream.of(other, reversed(other)))
        .filter(
            other ->
                continues(other, stretch)
                    && distance(last(other), stretch.get(0), stretch.get(1)) <= NEAR)
        .min(
            Comparator.comparingDouble(
                other -> distance(last(other), stretch.get(1), stretch.get(1))))
        .ifPresent(other -> result.set(0, last(other)));
    return result;
  }

  /** Whether one curve runs beside the whole of a segment. */
  private boolean isCovered(Point from, Point to, List<List<Point>> curves) {
    Point middle =
        new Point(
            from.first().plus(to.first()).times(0.5), from.second().plus(to.second()).times(0.5));
    return curves.stream()
        .anyMatch(
            curve -> Stream.of(from, middle, to).allMatch(point -> runsBy(curve, point, from, to)));
  }

  /** Whether a curve passes near a point, in either sense of the direction of a segment. */
  private boolean runsBy(List<Point> curve, Point point, Point from, Point to) {
    return IntStream.range(1, curve.size())
        .anyMatch(
            i ->
                distance(point, curve.get(i - 1), curve.get(i)) <= NEAR
                    && Math.abs(cosine(from, to, curve.get(i - 1), curve.get(i))) >= ALIGNED);
  }

  private boolean isNear(Point point, List<Point> curve) {
    return IntStream.range(0, curve.size())
        .anyMatch(i -> distance(point, curve.get(Math.max(0, i - 1)), curve.get(i)) <= NEAR);
  }

  private List<List<Point>> chained(List<List<Point>> pieces) {
    List<List<Point>> left = new ArrayList<>(pieces);
    List<List<Point>> chains = new ArrayList<>();
    while (!left.isEmpty()) {
      List<Point> first = left.remove(0);
      chains.add(reversed(extended(reversed(extended(first, left)), left)));
    }
    return chains;
  }

  /** Takes from {@code left} the pieces that carry a curve on from its last point. */
  private List<Point> extended(List<Point> curve, List<List<Point>> left) {
    List<Point> chain = new ArrayList<>(curve);
    while (true) {
      Point end = last(chain);
      Optional<List<Point>> next =
          left.stream()
              .flatMap(piece -> Stream.of(piece, reversed(piece)))
              .filter(piece -> distance(piece.get(0), end, end) <= GAP && continues(chain, piece))
              .min(Comparator.comparingDouble(piece -> distance(piece.get(0), end, end)));
      if (next.isEmpty()) {
        return chain;
      }
      List<Point> piece = next.get();
      left.removeAll(List.of(piece, reversed(piece)));
      chain.addAll(piece.subList(piece.get(0).equals(end) ? 1 : 0, piece.size()));
    }
  }

  private boolean continues(List<Point> curve, List<Point> next) {
    return cosine(curve.get(curve.size() - 2), last(curve), next.get(0), next.get(1)) >= ALIGNED;
  }

  /** From one point to another, in shares of the axes. */
  private double[] offset(Point from, Point to) {
    return new double[] {
      across.share(to.first().value()) - across.share(from.first().value()),
      up.share(to.second().value()) - up.share(from.second().value())
    };
  }

  private double cosine(Point from, Point to, Point otherFrom, Point otherTo) {
    double[] a = offset(from, to);
    double[] b = offset(otherFrom, otherTo);
    return Vectors.dot(a, b) / (Vectors.norm(a) * Vectors.norm(b));
  }

  /** From a point to a segment. */
  private double distance(Point point, Point from, Point to) {
    double[] segment = offset(from, to);
    double[] away = offset(from, point);
    double square = Vectors.dot(segment, segment);
    double share = square == 0 ? 0 : Math.max(0, Math.min(1, Vectors.dot(away, segment) / square));
    return Vectors.norm(Vectors.sum(away, -share, segment));
  }

  private static List<Point> reversed(List<Point> curve) {
    List<Point> copy = new ArrayList<>(curve);
    Collections.reverse(copy);
    return copy;
  }
}
