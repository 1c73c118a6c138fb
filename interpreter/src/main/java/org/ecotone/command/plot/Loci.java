package org.ecotone.command.plot;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ecotone.figure.Scale;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.continuation.BifurcationPoint;
import org.ecotone.query.Bifurcations.Mark;

/**
 * The curves of special points in a plane of two parameters, linked up from slices that crowd where
 * the curves turn. A curve that runs along the slices lies between them, so they run both ways.
 */
public final class Loci {
  private static final int SLICES = 20;
  private static final double CLOSEST = 1.0 / 1000;

  /** Points of neighbouring slices that are further apart than this share are not one curve. */
  private static final double JUMP = 0.05;

  /** A point of the plane. One parameter is that of its slice, and exact. */
  public record Point(Num first, Num second) {
    Point transposed() {
      return new Point(/* first= */ second, /* second= */ first);
    }
  }

  /** A curve of one kind. */
  public record Locus(BifurcationPoint.Kind kind, List<Point> points) {}

  /** Gives, for each value of one parameter, the special points along the other. */
  public interface Slices {
    List<List<Mark>> at(List<Double> values);
  }

  private Loci() {}

  /** {@code rows} run along the first parameter, and {@code columns} along the second. */
  public static List<Locus> of(Scale across, Scale up, Slices rows, Slices columns) {
    List<Locus> steep = along(across, up, rows);
    List<Locus> flat =
        along(up, across, columns).stream()
            .map(
                locus ->
                    new Locus(
                        locus.kind(), locus.points().stream().map(Point::transposed).toList()))
            .toList();
    return new Joining(across, up).of(steep, flat);
  }

  private static List<Locus> along(Scale across, Scale up, Slices slices) {
    TreeMap<Double, List<Mark>> found = new TreeMap<>();
    List<Double> wanted =
        IntStream.rangeClosed(0, SLICES).mapToObj(i -> (double) i / SLICES).toList();
    while (!wanted.isEmpty() && found.size() < 10 * SLICES) {
      List<List<Mark>> results = slices.at(wanted.stream().map(up::at).toList());
      for (int i = 0; i < wanted.size(); i++) {
        found.put(wanted.get(i), results.get(i));
      }
      wanted =
          found.keySet().stream()
              .skip(1)
              .filter(
                  share ->
                      share - found.lowerKey(share) > CLOSEST
                          && differ(
                              requireNonNull(found.get(share)),
                              found.lowerEntry(share).getValue(),
                              across))
              .map(share -> (share + found.lowerKey(share)) / 2)
              .toList();
    }
    List<Locus> loci = new ArrayList<>();
    for (BifurcationPoint.Kind kind : BifurcationPoint.Kind.values()) {
      for (List<Point> curve : link(kind, found, across, up)) {
        int start = 0;
        for (int i = 1; i <= curve.size(); i++) {
          if (i == curve.size()
              || Math.abs(
                      across.share(curve.get(i).first().value())
                          - across.share(curve.get(i - 1).first().value()))
                  > JUMP) {
            loci.add(new Locus(kind, curve.subList(start, i)));
            start = i;
          }
        }
      }
    }
    return loci;
  }

  private static boolean differ(List<Mark> a, List<Mark> b, Scale across) {
    return a.size() != b.size()
        || IntStream.range(0, a.size())
            .anyMatch(
                i ->
                    Math.abs(
                            across.share(a.get(i).parameter().value())
                                - across.share(b.get(i).parameter().value()))
                        > JUMP);
  }

  private static List<List<Point>> link(
      BifurcationPoint.Kind kind, Map<Double, List<Mark>> slices, Scale across, Scale up) {
    List<List<Point>> all = new ArrayList<>();
    List<List<Point>> open = List.of();
    for (Map.Entry<Double, List<Mark>> slice : slices.entrySet()) {
      List<Point> points =
          slice.getValue().stream()
              .filter(mark -> mark.kind() == kind)
              .map(mark -> new Point(mark.parameter(), Num.exact(up.at(slice.getKey()))))
              .toList();
      ToDoubleFunction<Point> place = point -> across.share(point.first().value());
      List<List<Point>> ended = new ArrayList<>(open);
      List<List<Point>> next = new ArrayList<>();
      List<Point> born = new ArrayList<>(points);
      while (!ended.isEmpty() && !born.isEmpty()) {
        int[] pair =
            points.size() == open.size()
                ? new int[2]
                : nearest(ended.stream().map(Loci::last).toList(), born, place);
        next.add(ended.remove(pair[0]));
        next.get(next.size() - 1).add(born.remove(pair[1]));
      }
      for (Point point : born) {
        all.add(new ArrayList<>(List.of(point)));
        next.add(all.get(all.size() - 1));
      }
      next.sort(Comparator.comparingDouble(curve -> last(curve).first().value()));
      open = next;
    }
    return all;
  }

  private static Point last(List<Point> curve) {
    return curve.get(curve.size() - 1);
  }

  private static int[] nearest(
      List<Point> ends, List<Point> points, ToDoubleFunction<Point> place) {
    return IntStream.range(0, ends.size() * points.size())
        .mapToObj(k -> new int[] {k / points.size(), k % points.size()})
        .min(
            Comparator.comparingDouble(
                pair ->
                    Math.abs(
                        place.applyAsDouble(ends.get(pair[0]))
                            - place.applyAsDouble(points.get(pair[1])))))
        .orElseThrow();
  }
}
