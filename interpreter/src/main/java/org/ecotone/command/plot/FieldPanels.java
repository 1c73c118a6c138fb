package org.ecotone.command.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.command.plot.Labels.Direction;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Figure.Layer;
import org.ecotone.figure.Figure.Panel;
import org.ecotone.figure.Scale;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Parallel;

/** Draws views of fields, with the zones of their patches. */
final class FieldPanels {
  /** The values along each side of a heat map: about one for each pixel. */
  private static final int PIXELS = 300;

  /** The first intervals of a profile: about one for each pixel. */
  static final int PROFILE_INTERVALS = 400;

  /** The steps in which a zone's band is sought, so that its ends are within part of a pixel. */
  private static final int BAND_STEPS = 2000;

  /** The cells along each side in which outlines are sought; a narrower zone may be missed. */
  private static final int OUTLINE_CELLS = 160;

  private final Evaluator evaluator;
  private final Labels labels;
  private final Legend legend;

  FieldPanels(Evaluator evaluator, Labels labels, Legend legend) {
    this.evaluator = evaluator;
    this.labels = labels;
    this.legend = legend;
  }

  /** Curves along one axis, over bands for the zones if they all have the same ones. */
  Panel profiles(List<FieldView> views) {
    List<Layer> layers = new ArrayList<>();
    for (FieldView view : views) {
      Polyline line =
          AdaptiveSampling.trace(
              view.scale(Direction.X, labels),
              labels.isLog(Direction.Y),
              PROFILE_INTERVALS,
              xs -> Arrays.stream(xs).map(view::at).toArray());
      layers.add(line.curve(views.size() > 1 ? view.label() : "", layers.size()));
    }
    FieldView first = views.get(0);
    Scale up = labels.around(layers, legend.quantity(first.series()));
    Map<String, Term> zones = first.zones(evaluator);
    if (views.stream().allMatch(view -> view.zones(evaluator).equals(zones))) {
      zones.forEach(
          (name, inside) -> {
            int colour = layers.size() == views.size() ? Colours.NEUTRAL : layers.size();
            layers.add(0, new Figure.Area(name, colour, bands(first, inside, up)));
          });
    }
    return new Panel("", commonAxis(views), up, false, layers);
  }

  private Scale commonAxis(List<FieldView> views) {
    List<Scale> scales = views.stream().map(view -> view.scale(Direction.X, labels)).toList();
    return Scale.around(
        scales.get(0).label(),
        scales.stream().flatMapToDouble(scale -> DoubleStream.of(scale.low(), scale.high())),
        false,
        false);
  }

  /** A rectangle of the panel's height over each stretch of a profile that is inside a zone. */
  private List<List<double[]>> bands(FieldView view, Term zone, Scale up) {
    Scale across = view.scale(Direction.X, labels);
    List<List<double[]>> bands = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= BAND_STEPS; i++) {
      if (i == BAND_STEPS || !holds(zone, view.point(across.at((i + 0.5) / BAND_STEPS)))) {
        if (i > start) {
          double left = across.at((double) start / BAND_STEPS);
          double right = across.at((double) i / BAND_STEPS);
          bands.add(
              List.of(
                  new double[] {left, up.low()},
                  new double[] {right, up.low()},
                  new double[] {right, up.high()},
                  new double[] {left, up.high()}));
        }
        start = i + 1;
      }
    }
    return bands;
  }

  private static boolean holds(Term condition, double[] point) {
    return Cellwise.valueAt(condition, point) == 1;
  }

  /** A heat map, with the outlines of the patch and its zones. */
  Panel map(FieldView view, String caption) {
    Scale across = view.scale(Direction.X, labels);
    Scale up = view.scale(Direction.Y, labels);
    double[][] grid =
        Parallel.map(PIXELS, j -> row(across, x -> view.at(x, up.at(j / (PIXELS - 1.0)))))
            .toArray(double[][]::new);
    List<Layer> layers =
        new ArrayList<>(List.of(new Figure.Heat(legend.quantity(view.series()), grid)));
    Term patch = view.field().site().shape().contains();
    for (Term inside :
        Stream.concat(Stream.of(Term.ONE), view.zones(evaluator).values().stream()).toList()) {
      Term both = patch.and(inside);
      MarchingSquares.Outline outline =
          MarchingSquares.of(
              across,
              up,
              OUTLINE_CELLS,
              places ->
                  places.stream()
                      .map(place -> MarchingSquares.Side.of(holds(both, view.point(place))))
                      .toList());
      layers.add(outline.border().curve("", Colours.NEUTRAL));
    }
    return new Panel(caption, across, up, true, layers);
  }

  /** Place across, and time or a parameter up, with a view for each row. */
  Panel history(List<FieldView> rows, Scale up, String caption) {
    Scale across = commonAxis(rows);
    double[][] grid = rows.stream().map(view -> row(across, view::at)).toArray(double[][]::new);
    Layer heat = new Figure.Heat(legend.quantity(rows.get(0).series()), grid);
    return new Panel(caption, across, up, false, List.of(heat));
  }

  private static double[] row(Scale across, DoubleUnaryOperator value) {
    return IntStream.range(0, PIXELS)
        .mapToDouble(i -> value.applyAsDouble(across.at(i / (PIXELS - 1.0))))
        .toArray();
  }
}
