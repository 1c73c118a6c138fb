package org.ecotone.command.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ecotone.command.Display;
import org.ecotone.command.Session;
import org.ecotone.command.TableCommand;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Figure.Panel;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Binding;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;

/** Chooses the figure that a {@code plot} stands for. */
public final class PlotCommand {
  /** More curves than this cannot be told apart. */
  private static final int MAX_CURVES = 60;

  /** The relative error to which a list's values are written in labels. */
  private static final double LABEL_TOLERANCE = 1e-4;

  /** Shares of the ranges at which a first value is sought: the ends, then ever finer halves. */
  private static final List<Double> TRIAL_SHARES = List.of(1.0, 0.0, 0.5, 0.25, 0.75);

  /** What each series becomes. */
  private enum Use {
    CURVES("curves", "a figure"),
    BANDS("bands", "a grid");

    private final String plural;
    private final String holder;

    Use(String plural, String holder) {
      this.plural = plural;
      this.holder = holder;
    }
  }

  private final Session session;
  private final Command.Sweep sweep;
  private final PointEvaluator points;
  private final Evaluator evaluator;
  private final Context context;
  private final Labels labels;
  private final Legend legend;
  private final ModelMaps maps;

  public PlotCommand(Session session, Command.Sweep sweep) {
    this.session = session;
    this.sweep = sweep;
    points = new PointEvaluator(session);
    evaluator = points.evaluator();
    context = evaluator.modified(sweep.modifiers(), session.context());
    labels = Labels.of(sweep, evaluator, context);
    legend = Legend.of(sweep);
    maps = new ModelMaps(session.workspace(), sweep);
  }

  /** The grid that the command's file is to hold; empty if it asks for a figure. */
  public Optional<PlacedGrid> grid() {
    Optional<GridPlot.Format> format =
        Optional.ofNullable(sweep.target())
            .map(target -> evaluator.text(target, context))
            .flatMap(GridPlot.Format::of);
    Optional<Binding> cell =
        sweep.options().stream()
            .filter(option -> option.name().id().equals(Command.Sweep.CELL))
            .reduce((earlier, later) -> later);
    if (format.isEmpty()) {
      if (cell.isPresent()) {
        throw Failure.invalid(
            cell.get().name().span(),
            "`cell` sizes the cells of a grid, but this makes a figure.",
            "Write it to a file that ends in .tif or .asc.");
      }
      return Optional.empty();
    }
    for (Loop loop : sweep.loops()) {
      if (loop.isOpenRange()) {
        throw Failure.invalid(
            loop.span(),
            "A grid has a band for each value, but this range names none.",
            "Give it a `step`, or list the values, as in `for t in [0, 10, 20]`.");
      }
    }
    OptionalDouble size = cell.stream().mapToDouble(option -> cellSize(option.value())).findFirst();
    return Optional.of(
        new GridPlot(session, maps, labels, format.get(), sweep.span())
            .grid(series(sweep.loops(), Use.BANDS), size));
  }

  private double cellSize(Expr expr) {
    double size = evaluator.plain(expr, context);
    if (!(size > 0 && Double.isFinite(size))) {
      throw Failure.invalid(
          expr.span(),
          "The size of a cell is " + Digits.brief(size) + ", but it must be positive and finite.",
          "Give it in the units of x and y, as in `{ cell = 30 }`.");
    }
    return size;
  }

  public Figure figure() {
    List<Loop> ranges = sweep.loops().stream().filter(loop -> loop.to() != null).toList();
    List<Loop> lists = sweep.loops().stream().filter(loop -> loop.to() == null).toList();
    List<Series> series = series(lists);
    Value first = firstValue(series.get(0), ranges);
    boolean spatial = first instanceof Value.Field;
    if (ranges.size() > (spatial ? 1 : 2)) {
      throw Failure.invalid(
          ranges.get(ranges.size() - 1).span(),
          "A figure has no room for this range.",
          "Make it a list, as in `for k in [1, 2, 3]`, or use `table`.");
    } else if (spatial) {
      return new Figure(
          labels.title(),
          FieldSampler.drawn(
              session,
              sweep.span(),
              sampler ->
                  new FieldPlot(sampler, labels, legend, maps.frame())
                      .panels(series, ranges.stream().findFirst())));
    } else if (ranges.isEmpty() && lists.isEmpty()) {
      throw Failure.invalid(
          sweep.items().get(0).value().span(),
          "This does not vary with place, so there is nothing to plot it against.",
          "Add a range, as in `for t in 0..50`.");
    }
    List<Panel> panels;
    if (ranges.size() == 2) {
      PlanePlot plane = new PlanePlot(points, labels, legend, series, ranges, context);
      panels = first instanceof Value.Truth ? List.of(plane.regions()) : plane.heatMaps();
    } else {
      CurvePlot curves = new CurvePlot(points, labels, legend);
      panels =
          List.of(
              ranges.isEmpty()
                  ? curves.panel(series(lists.subList(1, lists.size())), lists.get(0))
                  : curves.panel(series, ranges.get(0)));
    }
    points.report(sweep.span());
    return new Figure(labels.title(), panels);
  }

  /** Each item, for each combination of the lists' values. */
  private List<Series> series(List<Loop> lists) {
    return series(lists, Use.CURVES);
  }

  private List<Series> series(List<Loop> lists, Use use) {
    List<Series> all =
        sweep.items().stream()
            .map(
                item ->
                    new Series(
                        item.value(), context, TableCommand.label(session, item, context), ""))
            .toList();
    for (Loop loop : lists) {
      List<Series> more = new ArrayList<>();
      for (Series one : all) {
        for (Value value : evaluator.loops().values(loop, one.context())) {
          String words =
              value instanceof Value.Handle handle
                  ? handle.name()
                  : loop.variable().id() + " = " + Display.trusted(value, LABEL_TOLERANCE);
          more.add(one.bound(evaluator.bind(loop.variable(), value, one.context()), words));
        }
      }
      // With no range, the first list runs along the axis and makes no curves.
      boolean alongAxis =
          use == Use.CURVES
              && loop.equals(sweep.loops().get(0))
              && lists.size() >= sweep.loops().size();
      if (more.isEmpty() || (more.size() > MAX_CURVES && !alongAxis)) {
        throw Failure.invalid(
            loop.span(),
            "This makes "
                + more.size()
                + " "
                + use.plural
                + ", but "
                + use.holder
                + " holds 1 to "
                + MAX_CURVES
                + ".",
            "");
      }
      all = more;
    }
    return all;
  }

  /** Shows what kind of thing is plotted, at the first trial point where it has a value. */
  private Value firstValue(Series series, List<Loop> ranges) {
    List<Failure> failures = new ArrayList<>();
    for (double share : TRIAL_SHARES) {
      try {
        Context inner = series.context();
        for (Loop loop : ranges) {
          inner =
              Sweeps.at(evaluator, loop, evaluator.loops().range(loop, inner).along(share), inner);
        }
        return evaluator.operands().resolved(evaluator.evaluate(series.expr(), inner), inner);
      } catch (Failure failure) {
        failures.add(failure);
      }
    }
    throw failures.get(0);
  }
}
