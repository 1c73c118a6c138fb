package org.ecotone.plot;

import java.util.ArrayList;
import java.util.Collections;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ecotone.figure.Scale;
import java.util.function.UnaryOperator;
/** The area where a condition holds, by marching squares with each crossing found by bisection. */
final class Regions {
  private static final int BISECTIONS = 7;

  /** Polygons that tile the area, and its border as a line with gaps between its segments. */
  record Outline(List<List<double[]>> polygons, double[] x, double[] y) {}

  private Regions() {}

  /** {@code holds} evaluates a batch of points to 1, 0 or NaN. */
  static Outline of(Scale across, Scale up, int cells, Function<List<double[]>, double[]> holds) {
    int n = cells + 1;
    List<double[]> nodes = IntStream.range(0, n * n).mapToObj(k -> new double[] {(double) (k % n) / cells, Math.floorDiv(k, n) / (double) cells}).toList();
    UnaryOperator<double[]> placed = share -> new double[] {across.at(share[0]), up.at(share[1])};
    double[] inside = holds.apply(nodes.stream().map(placed).toList());
    Map<List<Integer>, double[][]> crossings = new LinkedHashMap<>();
    for (int k = 0; k < n * n; k++) {
      for (int other : new int[] {k % n < cells ? k + 1 : k, k + n < n * n ? k + n : k}) {
        if ((inside[k] == 1) != (inside[other] == 1)) {
          crossings.put(List.of(k, other), inside[k] == 1 ? new double[][] {nodes.get(k), nodes.get(other)} : new double[][] {nodes.get(other), nodes.get(k)});
        }
      }
    }
    List<double[][]> brackets = List.copyOf(crossings.values());
    for (int round = 0; round < BISECTIONS; round++) {
      double[] found = holds.apply(brackets.stream().map(Regions::middle).map(placed).toList());
      for (int i = 0; i < found.length; i++) {
        brackets.get(i)[found[i] == 1 ? 0 : 1] = middle(brackets.get(i));
      }
    }
    List<List<double[]>> polygons = new ArrayList<>();
    List<double[]> border = new ArrayList<>();
    for (int cell = 0; cell < cells * cells; cell++) {
      int first = cell / cells * n + cell % cells;
      int[] corners = {first, first + 1, first + n + 1, first + n};
      List<double[]> polygon = new ArrayList<>();
      List<double[]> cuts = new ArrayList<>();
      for (int c = 0; c < 4; c++) {
        double[][] bracket = crossings.get(List.of(Math.min(corners[c], corners[(c + 1) % 4]), Math.max(corners[c], corners[(c + 1) % 4])));
        if (inside[corners[c]] == 1) {
          polygon.add(placed.apply(nodes.get(corners[c])));
        }
        if (bracket != null) {
          polygon.add(placed.apply(middle(bracket)));
          cuts.add(placed.apply(middle(bracket)));
        }
      }
      Collections.rotate(cuts, inside[first] == 1 ? 0 : -1);
      for (int i = 0; i < cuts.size(); i += 2) {
        border.addAll(List.of(cuts.get(i), cuts.get(i + 1), new double[] {Double.NaN, Double.NaN}));
      }
      polygons.add(polygon);
    }
    polygons.removeIf(List::isEmpty);
    return new Outline(polygons, border.stream().mapToDouble(point -> point[0]).toArray(), border.stream().mapToDouble(point -> point[1]).toArray());
  }

  private static double[] middle(double[][] ends) {
    return new double[] {(ends[0][0] + ends[1][0]) / 2, (ends[0][1] + ends[1][1]) / 2};
  }
}
