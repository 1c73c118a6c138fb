package org.ecotone.command.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.command.plot.PlotCommand.Series;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Figure.Layer;
import org.ecotone.figure.Figure.Panel;
import org.ecotone.figure.Scale;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Operands;
import org.ecotone.language.eval.Value;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.query.SampledField;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Meter;
import org.ecotone.runtime.Parallel;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Span;

/**
 * Figures of things that vary with place: profiles, maps, histories along a line, and rows of
 * snapshots.
 */
final class Densities {
  private static final int PIXELS = 300;
  private static final int HISTORY_ROWS = 120;
  private static final int SNAPSHOTS = 4;
  private static final int MAX_PANELS = 16;

  /** A picture seen along its free axes, with the other coordinates at {@code origin}. */
  private record View(
      SampledField picture, List<Integer> free, double[] origin, String label, Series series) {
    Scale scale(int which, Labels labels) {
      Shape.Box box = picture.site().shape().bounds().orElseThrow();
      int axis = free.get(which);
      return new Scale(
          labels.label(which == 0 ? "x" : "y", Axis.SPACE.get(axis).toString()),
          box.low().get(axis),
          box.high().get(axis),
          false);
    }

    double[] point(double... coordinates) {
      double[] point = origin.clone();
      for (int i = 0; i < coordinates.length; i++) {
        point[free.get(i)] = coordinates[i];
      }
      return point;
    }
  }

  private final Pictures source;
  private final Evaluator evaluator;
  private final Labels labels;
  private final boolean named;

  Densities(Pictures source, Labels labels, boolean named) {
    this.source = source;
    this.evaluator = source.evaluator();
    this.labels = labels;
    this.named = named;
  }

  List<Panel> panels(List<Series> series, Optional<Loop> range) {
    if (range.isEmpty()) {
      return still(series.stream().flatMap(one -> views(one).stream()).toList());
    }
    Loop loop = range.get();
    double[] ends = evaluator.loops().rising(loop, series.get(0).context());
    List<Double> values =
        loop.isOpenRange()
            ? IntStream.range(0, SNAPSHOTS)
                .mapToObj(i -> ends[0] + (ends[1] - ends[0]) * i / (SNAPSHOTS - 1))
                .toList()
            : evaluator.loops().values(loop, series.get(0).context()).stream()
                .limit(MAX_PANELS + 1)
                .map(value -> ((Value.Num) value).value())
                .toList();
    if (views(at(series.get(0), loop, ends[1])).get(0).free().size() == 1
        && (loop.isOpenRange() || values.size() > 8)) {
      return series.stream()
          .map(one -> history(one, loop, labels.along("y", loop, ends), series.size() > 1))
          .toList();
    }
    return still(
        series.stream()
            .flatMap(one -> values.stream().flatMap(value -> views(at(one, loop, value)).stream()))
            .toList());
  }

  private Series at(Series series, Loop loop, double value) {
    String variant = loop.variable().id() + " = " + Digits.significant(value, 4);
    return new Series(
        series.expr(),
        evaluator.bind(loop.variable(), Value.Num.exact(value), series.context()),
        series.name(),
        series.variant().isEmpty() ? variant : series.variant() + ", " + variant);
  }

  private List<View> views(Series series) {
    Span span = series.expr().span();
    List<SampledField> pictures = source.of(series);
    List<View> views = new ArrayList<>();
    for (SampledField picture : pictures) {
      Site site = picture.site();
      List<Integer> free =
          new ArrayList<>(
              IntStream.range(0, site.dimension())
                  .filter(d -> !series.context().axes().containsKey(Axis.SPACE.get(d)))
                  .boxed()
                  .toList());
      double[] origin = Operands.pointOf(series.context());
      String label = series.label(named) + (pictures.size() > 1 ? " on " + site : "");
      if (free.isEmpty()) {
        throw Failure.invalid(
            span,
            "This has one value on each patch of a family.",
            "Plot it member by member, as in `mean(u[n]) for n in 1..5 step 1`.");
      } else if (free.size() == 3) {
        Shape.Box box = site.shape().bounds().orElseThrow();
        origin[2] = box.low().get(2) + box.length(2) / 2;
        label += ", z = " + Digits.significant(origin[2], 4);
      }
      views.add(
          new View(picture, free.subList(0, Math.min(2, free.size())), origin, label, series));
    }
    return views;
  }

  private List<Panel> still(List<View> views) {
    if (views.size() > MAX_PANELS
        || views.stream().map(view -> view.free().size()).distinct().count() > 1) {
      throw Failure.invalid(
          null,
          "A figure holds at most " + MAX_PANELS + " profiles or maps, and not both kinds.",
          "Pick members, as in `u[1], u[2]`, or fewer values.");
    }
    return views.get(0).free().size() == 1
        ? List.of(profiles(views))
        : views.stream()
            .map(view -> map(view, views.size() > 1 || view.picture().site().dimension() > 2))
            .toList();
  }

  private Panel profiles(List<View> views) {
    List<Layer> layers = new ArrayList<>();
    for (View view : views) {
      double[][] line =
          Tracing.trace(
              view.scale(0, labels),
              labels.isLog("y"),
              400,
              xs -> Arrays.stream(xs).map(x -> view.picture().at(view.point(x))).toArray());
      layers.add(
          new Figure.Curve(
              views.size() > 1 ? view.label() : "", layers.size(), false, line[0], line[1]));
    }
    Scale across =
        Scale.around(
            views.get(0).scale(0, labels).label(),
            views.stream()
                .map(view -> view.scale(0, labels))
                .flatMapToDouble(scale -> DoubleStream.of(scale.low(), scale.high())),
            false,
            false);
    Scale up = labels.around(layers, named ? "" : views.get(0).series().name());
    View first = views.get(0);
    Map<String, Term> zones = zones(first);
    if (views.stream().allMatch(view -> zones(view).equals(zones))) {
      zones.forEach(
          (name, inside) ->
              layers.add(
                  0,
                  new Figure.Area(
                      name,
                      layers.size() == views.size() ? -1 : layers.size(),
                      bands(
                          x -> Cellwise.valueAt(inside, first.point(x)) == 1,
                          first.scale(0, labels),
                          up))));
    }
    return new Panel("", across, up, false, layers);
  }

  /** The zones of a view's patch; one that is only another's second name is left out. */
  private Map<String, Term> zones(View view) {
    Map<String, Term> zones = new LinkedHashMap<>();
    for (Declaration.Zone zone : evaluator.model().all(Declaration.Zone.class)) {
      if (evaluator.habitat().patchOf(zone).equals(view.picture().site().patch())) {
        Term inside =
            evaluator
                .habitat()
                .extent(zone, view.picture().site(), view.series().context().scenario());
        if (!zones.containsValue(inside) && !inside.isZero()) {
          zones.put(zone.name().id(), inside);
        }
      }
    }
    return zones;
  }

  private static List<List<double[]>> bands(DoublePredicate inside, Scale across, Scale up) {
    int steps = 2000;
    List<List<double[]>> bands = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= steps; i++) {
      if (i == steps || !inside.test(across.at((i + 0.5) / steps))) {
        double left = across.at((double) start / steps);
        double right = across.at((double) i / steps);
        if (i > start) {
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

  private Panel map(View view, boolean captioned) {
    Scale across = view.scale(0, labels);
    Scale up = view.scale(1, labels);
    double[][] grid =
        Parallel.map(
                PIXELS,
                j ->
                    IntStream.range(0, PIXELS)
                        .mapToDouble(
                            i ->
                                view.picture()
                                    .at(
                                        view.point(
                                            across.at(i / (PIXELS - 1.0)),
                                            up.at(j / (PIXELS - 1.0)))))
                        .toArray())
            .toArray(double[][]::new);
    List<Layer> layers =
        new ArrayList<>(List.of(new Figure.Heat(named ? "" : view.series().name(), grid)));
    Term patch = view.picture().site().shape().contains();
    for (Term inside : Stream.concat(Stream.of(Term.ONE), zones(view).values().stream()).toList()) {
      Term both = patch.and(inside);
      Regions.Outline outline =
          Regions.of(
              across,
              up,
              160,
              places ->
                  places.stream()
                      .mapToDouble(place -> Cellwise.valueAt(both, view.point(place)))
                      .toArray());
      layers.add(new Figure.Curve("", -1, false, outline.x(), outline.y()));
    }
    return new Panel(captioned ? view.label() : "", across, up, true, layers);
  }

  /** Place across, and time or a parameter up. */
  private Panel history(Series series, Loop loop, Scale up, boolean captioned) {
    List<View> rows = new ArrayList<>();
    try (Meter meter = Request.meter(HISTORY_ROWS)) {
      for (int j = 0; j < HISTORY_ROWS; j++) {
        List<View> views = views(at(series, loop, up.at(j / (HISTORY_ROWS - 1.0))));
        if (views.size() > 1) {
          throw Failure.invalid(
              series.expr().span(),
              "This lies on a family of patches.",
              "Pick a member, as in `u[1]`.");
        }
        rows.add(views.get(0));
        meter.advance();
      }
    }
    Scale across =
        Scale.around(
            rows.get(0).scale(0, labels).label(),
            rows.stream()
                .map(view -> view.scale(0, labels))
                .flatMapToDouble(scale -> DoubleStream.of(scale.low(), scale.high())),
            false,
            false);
    double[][] grid =
        rows.stream()
            .map(
                view ->
                    IntStream.range(0, PIXELS)
                        .mapToDouble(
                            i -> view.picture().at(view.point(across.at(i / (PIXELS - 1.0)))))
                        .toArray())
            .toArray(double[][]::new);
    return new Panel(
        captioned ? series.label(named) : "",
        across,
        up,
        false,
        List.of(new Figure.Heat(named ? "" : series.name(), grid)));
  }
}
