package org.ecotone.command.plot;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.command.plot.Labels.Direction;
import org.ecotone.figure.Figure.Panel;
import org.ecotone.figure.Scale;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.query.SampledField;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Meter;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Loop;

/**
 * Chooses the figure of something that varies with place: profiles, maps, a history along a line,
 * or a row of snapshots.
 */
final class FieldPlot {
  /** Each row of a history may solve the model, so they are a few pixels high. */
  private static final int HISTORY_ROWS = 120;

  /** The maps along a range that names no points: as many as fit in one row. */
  private static final int SNAPSHOTS = 4;

  /** More profiles along a range than this are a tangle, and become a history. */
  private static final int MAX_PROFILES = 8;

  /** More maps than this would each be too small to read. */
  private static final int MAX_PANELS = 16;

  private final FieldSampler sampler;
  private final Evaluator evaluator;
  private final Labels labels;
  private final Legend legend;
  private final FieldPanels panels;
  private final Optional<Frame> frame;

  /** {@code frame} is empty for a model without map files. */
  FieldPlot(FieldSampler sampler, Labels labels, Legend legend, Optional<Frame> frame) {
    this.frame = frame;
    this.sampler = sampler;
    this.evaluator = sampler.evaluator();
    this.labels = labels;
    this.legend = legend;
    this.panels = new FieldPanels(evaluator, labels, legend);
  }

  List<Panel> panels(List<Series> series, Optional<Loop> range) {
    if (range.isEmpty()) {
      return snapshots(series.stream().flatMap(one -> views(one).stream()).toList());
    }
    Loop loop = range.get();
    Range ends = evaluator.loops().range(loop, series.get(0).context());
    List<Double> values =
        loop.isOpenRange()
            ? IntStream.range(0, SNAPSHOTS)
                .mapToObj(i -> ends.low() + ends.width() * i / (SNAPSHOTS - 1))
                .toList()
            : evaluator.loops().values(loop, series.get(0).context()).stream()
                .limit(MAX_PANELS + 1)
                .map(value -> ((Value.Num) value).value())
                .toList();
    if (views(at(series.get(0), loop, ends.high())).get(0).isProfile()
        && (loop.isOpenRange() || values.size() > MAX_PROFILES)) {
      Scale up = labels.along(Direction.Y, loop, ends);
      return series.stream()
          .map(
              one ->
                  panels.history(
                      historyRows(one, loop, up), up, series.size() > 1 ? legend.label(one) : ""))
          .toList();
    }
    return snapshots(
        series.stream()
            .flatMap(one -> values.stream().flatMap(value -> views(at(one, loop, value)).stream()))
            .toList());
  }

  private Series at(Series series, Loop loop, double value) {
    return series.bound(
        Sweeps.at(evaluator, loop, value, series.context()),
        loop.variable().id() + " = " + Digits.significant(value, Series.LABEL_DIGITS));
  }

  /** One for each site that the series lies on. */
  private List<FieldView> views(Series series) {
    FieldSampler.Sampled sampled = sampler.sample(series);
    List<SampledField> fields = sampled.fields();
    return fields.stream()
        .map(
            field ->
                FieldView.of(
                    field,
                    sampled.logical(),
                    series,
                    legend.label(series) + (fields.size() > 1 ? " on " + field.site() : "")))
        .toList();
  }

  /** A family with too many members for a map each shares one, where each lies in its place. */
  private List<List<FieldView>> byMap(List<FieldView> views) {
    return views.size() <= MAX_PANELS
        ? views.stream().map(List::of).toList()
        : List.copyOf(
            views.stream()
                .collect(
                    Collectors.groupingBy(
                        FieldView::series, LinkedHashMap::new, Collectors.toList()))
                .values());
  }

  private List<Panel> maps(List<List<FieldView>> maps) {
    List<Panel> drawn = new ArrayList<>();
    for (List<FieldView> views : maps) {
      Series series = views.get(0).series();
      String caption = views.size() > 1 ? legend.label(series) : views.get(0).label();
      drawn.add(
          new MapPanel(views, frame.orElseThrow(), labels, maps.size())
              .panel(maps.size() > 1 ? caption : "", legend.quantity(series), evaluator));
    }
    return drawn;
  }

  private List<Panel> snapshots(List<FieldView> views) {

    if (frame.isPresent()
        && views.stream()
            .allMatch(view -> !view.isProfile() && view.field().site().dimension() == 2)
        && byMap(views).size() <= MAX_PANELS) {
      return maps(byMap(views));
    } else if (views.size() > MAX_PANELS
        || views.stream().map(FieldView::isProfile).distinct().count() > 1) {
      throw Failure.invalid(
          null,
          "A figure holds at most " + MAX_PANELS + " profiles or maps, and not both kinds.",
          "Pick members, as in `u[1], u[2]`, or fewer values.");
    }
    return views.get(0).isProfile()
        ? List.of(panels.profiles(views))
        : views.stream()
            .map(
                view ->
                    panels.map(
                        view,
                        views.size() > 1 || view.field().site().dimension() > 2
                            ? view.label()
                            : ""))
            .toList();
  }

  private List<FieldView> historyRows(Series series, Loop loop, Scale up) {
    List<FieldView> rows = new ArrayList<>();
    try (Meter meter = Request.meter(HISTORY_ROWS)) {
      for (int j = 0; j < HISTORY_ROWS; j++) {
        List<FieldView> views = views(at(series, loop, up.at(j / (HISTORY_ROWS - 1.0))));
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
    return rows;
  }
}
