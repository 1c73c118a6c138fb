package org.ecotone.command.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ecotone.command.plot.Labels.Direction;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Figure.Layer;
import org.ecotone.figure.Figure.Panel;
import org.ecotone.figure.Scale;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.runtime.Meter;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Loop;

/**
 * Figures over the plane of two ranges: heat maps of numbers, and regions where conditions hold.
 */
final class PlanePlot {
  /** The cells along each side where points cost little: a few pixels each. */
  private static final int CHEAP_CELLS = 120;

  /** Where each point solves the model, some 800 points in all. */
  private static final int COSTLY_CELLS = 28;

  /** Where it does so in two dimensions or three, some 300. */
  private static final int DEAREST_CELLS = 16;

  /** More points along a side than this would be finer than the pixels. */
  private static final int MAX_SIDE = 1000;

  /** The points of a heat map that are held at once: all of one that chooses its own. */
  private static final int BATCH = 20_000;

  private final PointEvaluator points;
  private final Evaluator evaluator;
  private final Legend legend;
  private final List<Series> series;
  private final Loop first;
  private final Loop second;
  private final Scale across;
  private final Scale up;
  private final int columns;
  private final int rows;

  /** The first of the two {@code ranges} runs across, and the second up. */
  PlanePlot(
      PointEvaluator points,
      Labels labels,
      Legend legend,
      List<Series> series,
      List<Loop> ranges,
      Context context) {
    this.points = points;
    this.evaluator = points.evaluator();
    this.legend = legend;
    this.series = series;
    first = ranges.get(0);
    second = ranges.get(1);
    across =
        labels.along(Direction.X, first, evaluator.loops().range(first, series.get(0).context()));
    up =
        labels.along(Direction.Y, second, evaluator.loops().range(second, series.get(0).context()));
    int cells =
        points.isCheap()
            ? CHEAP_CELLS
            : evaluator.model().dimension() >= 2 ? DEAREST_CELLS : COSTLY_CELLS;
    columns = side(Sweeps.givenPoints(evaluator, first, context).length, cells);
    rows = side(Sweeps.givenPoints(evaluator, second, context).length, cells);
  }

  private static int side(int given, int cells) {
    return given > 1 ? Math.min(MAX_SIDE, given) : cells + 1;
  }

  private long gridPoints() {
    return (long) series.size() * columns * rows;
  }

  private List<Context> contexts(Series one, List<double[]> places) {
    return places.stream()
        .map(
            place ->
                Sweeps.at(
                    evaluator,
                    second,
                    place[1],
                    Sweeps.at(evaluator, first, place[0], one.context())))
        .toList();
  }

  /** All the areas, and over them their borders. */
  Panel regions() {
    List<Layer> layers = new ArrayList<>();
    // For the progress line, the borders take about half as many points again.
    try (Meter meter = Request.meter(gridPoints() * 3 / 2)) {
      for (int i = 0; i < series.size(); i++) {
        Series one = series.get(i);
        MarchingSquares.Outline outline =
            MarchingSquares.of(
                across,
                up,
                Math.max(columns, rows) - 1,
                places -> points.sides(one.expr(), contexts(one, places), meter));
        if (outline.undecided()) {
          points.undecidedArea(one.expr());
        }
        layers.add(i, new Figure.Area(legend.label(one), i, outline.polygons()));
        layers.add(outline.border().curve("", i));
      }
    }
    return new Panel("", across, up, false, layers);
  }

  List<Panel> heatMaps() {
    List<Panel> panels = new ArrayList<>();
    try (Meter meter = Request.meter(gridPoints())) {
      for (Series one : series) {
        Layer heat = new Figure.Heat(legend.quantity(one), grid(one, meter));
        panels.add(
            new Panel(
                series.size() > 1 ? legend.label(one) : "", across, up, false, List.of(heat)));
      }
    }
    return panels;
  }

  /** Rows are taken in large batches, since errors are judged against the values so far. */
  private double[][] grid(Series one, Meter meter) {
    double[][] grid = new double[rows][];
    int batchRows = Math.max(1, BATCH / columns);
    for (int start = 0; start < rows; start += batchRows) {
      int end = Math.min(rows, start + batchRows);
      List<double[]> places =
          IntStream.range(start * columns, end * columns)
              .mapToObj(
                  k ->
                      new double[] {
                        across.at(k % columns / (columns - 1.0)),
                        up.at(Math.floorDiv(k, columns) / (rows - 1.0))
                      })
              .toList();
      double[] found =
          points.values(one.expr(), contexts(one, places), PointEvaluator.Use.LINEAR, meter);
      for (int j = start; j < end; j++) {
        grid[j] = Arrays.copyOfRange(found, (j - start) * columns, (j - start + 1) * columns);
      }
    }
    return grid;
  }
}
