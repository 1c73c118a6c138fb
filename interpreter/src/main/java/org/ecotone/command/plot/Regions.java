package org.ecotone.command.plot;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ecotone.figure.Scale;
import org.jspecify.annotations.Nullable;

/**
 * The area where a condition holds, by marching squares. Each crossing is found by bisection, and
 * so is a point half way along each segment, which rounds the border.
 */
final class Regions {
  private static final int BISECTIONS = 7;

  /**
   * Polygons that tile the area, and its border as a line with gaps between its pieces. It is
   * {@code undecided} if the condition is unsure at all corners of some cell.
   */
  record Outline(List<List<double[]>> polygons, double[] x, double[] y, boolean undecided) {}

  /**
   * A point inside and one outside, as shares of the axes, closing in on the border between them.
   */
  private record Bracket(double[][] ends) {
    double[] middle() {
      return new double[] {(ends[0][0] + ends[1][0]) / 2, (ends[0][1] + ends[1][1]) / 2};
    }

    static Bracket of(double[] inside, double[] outside) {
      return new Bracket(new double[][] {inside, outside});
    }
  }

  private final Scale across;
  private final Scale up;
  private final Function<List<double[]>, double[]> holds;

  private Regions(Scale across, Scale up, Function<List<double[]>, double[]> holds) {
    this.across = across;
    this.up = up;
    this.holds = holds;
  }

  /** {@code holds} evaluates a batch of points to 1, 0, {@link Points#UNSURE} or NaN. */
  static Outline of(Scale across, Scale up, int cells, Function<List<double[]>, double[]> holds) {
    return new Regions(across, up, holds).outline(cells);
  }

  private double[] placed(double[] share) {
    return new double[] {
      across.at(Math.max(0, Math.min(1, share[0]))), up.at(Math.max(0, Math.min(1, share[1])))
    };
  }

  private void narrow(List<Bracket> brackets, int rounds) {
    for (int round = 0; round < rounds; round++) {
      double[] found =
          holds.apply(brackets.stream().map(bracket -> placed(bracket.middle())).toList());
      for (int i = 0; i < found.length; i++) {
        brackets.get(i).ends()[found[i] == 1 ? 0 : 1] = brackets.get(i).middle();
      }
    }
  }

  private Outline outline(int cells) {
    int n = cells + 1;
    List<double[]> nodes =
        IntStream.range(0, n * n)
            .mapToObj(
                k -> new double[] {(double) (k % n) / cells, Math.floorDiv(k, n) / (double) cells})
            .toList();
    double[] inside = holds.apply(nodes.stream().map(this::placed).toList());
    Map<Set<Integer>, Bracket> crossings = new LinkedHashMap<>();
    for (int k = 0; k < n * n; k++) {
      for (int other : new int[] {k % n < cells ? k + 1 : k, k + n < n * n ? k + n : k}) {
        if ((inside[k] == 1) != (inside[other] == 1)) {
          crossings.put(
              Set.of(k, other),
              Bracket.of(
                  nodes.get(inside[k] == 1 ? k : other), nodes.get(inside[k] == 1 ? other : k)));
        }
      }
    }
    narrow(List.copyOf(crossings.values()), BISECTIONS);
    List<List<Bracket>> polygons = new ArrayList<>();
    List<List<Bracket>> arcs = new ArrayList<>();
    boolean undecided = false;
    for (int cell = 0; cell < cells * cells; cell++) {
      int first = cell / cells * n + cell % cells;
      int[] corners = {first, first + 1, first + n + 1, first + n};
      undecided |= IntStream.of(corners).allMatch(corner -> inside[corner] == Points.UNSURE);
      IntFunction<@Nullable Bracket> crossing =
          c -> crossings.get(Set.of(corners[c % 4], corners[(c + 1) % 4]));
      List<Bracket> polygon = new ArrayList<>();
      for (int c = 0; c < 4; c++) {
        Bracket here = crossing.apply(c);
        if (inside[corners[c]] == 1) {
          polygon.add(Bracket.of(nodes.get(corners[c]), nodes.get(corners[c])));
        }
        Optional.ofNullable(here).ifPresent(polygon::add);
        if (here != null && inside[corners[c]] == 1) {
          Bracket back =
              IntStream.range(c + 1, c + 4)
                  .mapToObj(crossing)
                  .filter(Objects::nonNull)
                  .findFirst()
                  .orElseThrow();
          polygon.add(bulge(here.middle(), back.middle()));
          arcs.add(List.of(here, polygon.get(polygon.size() - 1), back));
        }
      }
      polygons.add(polygon);
    }
    narrow(arcs.stream().map(arc -> arc.get(1)).toList(), BISECTIONS - 2);
    IntFunction<double[]> border =
        axis ->
            arcs.stream()
                .flatMapToDouble(
                    arc ->
                        DoubleStream.concat(
                            arc.stream().mapToDouble(point -> placed(point.middle())[axis]),
                            DoubleStream.of(Double.NaN)))
                .toArray();
    return new Outline(
        polygons.stream()
            .filter(polygon -> !polygon.isEmpty())
            .map(polygon -> polygon.stream().map(point -> placed(point.middle())).toList())
            .toList(),
        border.apply(0),
        border.apply(1),
        undecided);
  }

  /** Across the middle of a segment that has the area on its left. */
  private static Bracket bulge(double[] from, double[] to) {
    DoubleFunction<double[]> aside =
        share ->
            new double[] {
              (from[0] + to[0]) / 2 - share * (to[1] - from[1]),
              (from[1] + to[1]) / 2 + share * (to[0] - from[0])
            };
    return Bracket.of(aside.apply(0.2), aside.apply(-0.2));
  }
}
