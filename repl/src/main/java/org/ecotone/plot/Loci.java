package org.ecotone.plot;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ecotone.branch.Special;
import org.ecotone.figure.Scale;
import org.ecotone.query.Bifurcations.Mark;

/**
 * The curves of special points in a plane of two parameters, linked up from slices that crowd where
 * the curves turn.
 */
public final class Loci {
  private static final int SLICES = 20;
  private static final double CLOSEST = 1.0 / 1000;

  /** A curve of one kind; each point is the first parameter, then the second. */
  public record Locus(Special.Kind kind, List<double[]> points) {}

  private Loci() {}

  /**
   * {@code slices} gives, for each value of the second parameter, the special points along the
   * first.
   */
  public static List<Locus> of(
      Scale across, Scale up, Function<List<Double>, List<List<Mark>>> slices) {
    TreeMap<Double, List<Mark>> found = new TreeMap<>();
    List<Double> wanted =
        IntStream.rangeClosed(0, SLICES).mapToObj(i -> (double) i / SLICES).toList();
    while (!wanted.isEmpty() && found.size() < 10 * SLICES) {
      List<List<Mark>> results = slices.apply(wanted.stream().map(up::at).toList());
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
    for (Special.Kind kind : Special.Kind.values()) {
      link(kind, found, across, up).forEach(points -> loci.add(new Locus(kind, points)));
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
                        > 0.05);
  }

  private static List<List<double[]>> link(
      Special.Kind kind, Map<Double, List<Mark>> slices, Scale across, Scale up) {
    List<List<double[]>> all = new ArrayList<>();
    List<List<double[]>> open = List.of();
    for (Map.Entry<Double, List<Mark>> slice : slices.entrySet()) {
      List<double[]> points =
          slice.getValue().stream()
              .filter(mark -> mark.kind() == kind)
              .map(mark -> new double[] {mark.parameter().value(), up.at(slice.getKey())})
              .toList();
      ToDoubleFunction<double[]> place = point -> across.share(point[0]);
      List<List<double[]>> ended = new ArrayList<>(open);
      List<List<double[]>> next = new ArrayList<>();
      List<double[]> born = new ArrayList<>(points);
      while (!ended.isEmpty() && !born.isEmpty()) {
        int[] pair =
            points.size() == open.size()
                ? new int[2]
                : nearest(ended.stream().map(Loci::last).toList(), born, place);
        next.add(ended.remove(pair[0]));
        next.get(next.size() - 1).add(born.remove(pair[1]));
      }
      // Two curves that end or begin together are one that turns.
      if (ended.size() == 2
          && Math.abs(
                  place.applyAsDouble(last(ended.get(0))) - place.applyAsDouble(last(ended.get(1))))
              < 0.15) {
        ended.get(0).add(last(ended.get(1)));
      }
      boolean turning =
          born.size() == 2
              && slice.getKey() > 0
              && Math.abs(place.applyAsDouble(born.get(0)) - place.applyAsDouble(born.get(1)))
                  < 0.15;
      for (int i = 0; i < born.size(); i++) {
        all.add(
            new ArrayList<>(
                turning && i == 0 ? List.of(born.get(1), born.get(0)) : List.of(born.get(i))));
        next.add(all.get(all.size() - 1));
      }
      next.sort(Comparator.comparingDouble(curve -> last(curve)[0]));
      open = next;
    }
    return all;
  }

  private static double[] last(List<double[]> curve) {
    return curve.get(curve.size() - 1);
  }

  private static int[] nearest(
      List<double[]> ends, List<double[]> points, ToDoubleFunction<double[]> place) {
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
