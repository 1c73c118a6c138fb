package org.ecotone.command.plot;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.command.Display;
import org.ecotone.command.Session;
import org.ecotone.command.TableCommand;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Figure.Layer;
import org.ecotone.figure.Figure.Panel;
import org.ecotone.figure.Scale;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Uses;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Meter;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;

/** Chooses the figure that a {@code plot} stands for, and draws those of numbers. */
public final class PlotCommand {
  private static final int MAX_CURVES = 60;
  private static final int MAX_POINTS = 1_000_000;

  /** The points of a heat map that are held at once: all of one that chooses its own. */
  private static final int BATCH = 20_000;

  /**
   * One item with the values of the list loops bound, and the words that tell it from the others.
   */
  record Series(Expr expr, Context context, String name, String variant) {
    String label(boolean named) {
      return variant.isEmpty() ? name : named ? name + ", " + variant : variant;
    }
  }

  private final Session session;
  private final Command.Sweep sweep;
  private final Points points;
  private final Evaluator evaluator;
  private final Context context;
  private final Labels labels;

  public PlotCommand(Session session, Command.Sweep sweep) {
    this.session = session;
    this.sweep = sweep;
    points = new Points(session);
    evaluator = points.query().evaluator();
    context = evaluator.modified(sweep.modifiers(), session.context());
    labels = Labels.of(sweep, evaluator, context);
  }

  public Figure figure() {
    List<Loop> ranges = sweep.loops().stream().filter(loop -> loop.to() != null).toList();
    List<Loop> lists = sweep.loops().stream().filter(loop -> loop.to() == null).toList();
    List<Series> series = series(lists);
    Value sample = sample(series.get(0), ranges);
    boolean spatial = sample instanceof Value.Field;
    if (ranges.size() > (spatial ? 1 : 2)) {
      throw Failure.invalid(
          ranges.get(ranges.size() - 1).span(),
          "A figure has no room for this range.",
          "Make it a list, as in `for k in [1, 2, 3]`, or use `table`.");
    } else if (spatial) {
      return new Figure(
          labels.title(),
          Pictures.drawn(
              session,
              sweep.span(),
              pictures ->
                  new Densities(pictures, labels, sweep.items().size() > 1)
                      .panels(series, ranges.stream().findFirst())));
    } else if (ranges.isEmpty() && lists.isEmpty()) {
      throw Failure.invalid(
          sweep.items().get(0).value().span(),
          "This does not vary with place, so there is nothing to plot it against.",
          "Add a range, as in `for t in 0..50`.");
    }
    List<Panel> panels =
        ranges.size() == 2
            ? planes(series, ranges.get(0), ranges.get(1), sample instanceof Value.Truth)
            : List.of(
                ranges.isEmpty()
                    ? curves(series(lists.subList(1, lists.size())), lists.get(0))
                    : curves(series, ranges.get(0)));
    points.report(sweep.span());
    return new Figure(labels.title(), panels);
  }

  private List<Series> series(List<Loop> lists) {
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
          String variant =
              value instanceof Value.Handle handle
                  ? handle.name()
                  : loop.variable().id() + " = " + Display.trusted(value, 1e-4);
          more.add(
              new Series(
                  one.expr(),
                  evaluator.bind(loop.variable(), value, one.context()),
                  one.name(),
                  one.variant().isEmpty() ? variant : one.variant() + ", " + variant));
        }
      }
      if (more.isEmpty()
          || (more.size() > MAX_CURVES
              && (!loop.equals(sweep.loops().get(0)) || lists.size() < sweep.loops().size()))) {
        throw Failure.invalid(
            loop.span(),
            "This makes " + more.size() + " curves, but a figure holds 1 to " + MAX_CURVES + ".",
            "");
      }
      all = more;
    }
    return all;
  }

  /** What kind of thing is plotted, from the first point at which it has a value. */
  private Value sample(Series series, List<Loop> ranges) {
    Failure first = null;
    for (double share : new double[] {1, 0, 0.5, 0.25, 0.75}) {
      try {
        Context inner = series.context();
        for (Loop loop : ranges) {
          double[] ends = evaluator.loops().rising(loop, inner);
          inner =
              evaluator.bind(
                  loop.variable(), Value.Num.exact(ends[0] + share * (ends[1] - ends[0])), inner);
        }
        return evaluator.operands().resolved(evaluator.evaluate(series.expr(), inner), inner);
      } catch (Failure failure) {
        first = first == null ? failure : first;
      }
    }
    throw requireNonNull(first);
  }

  /**
   * The points that the loop itself names; none if the figure may choose. A family's count takes
   * whole numbers.
   */
  private double[] given(Loop loop, Context where) {
    boolean counts =
        evaluator.model().all(Declaration.Patch.class).stream()
            .map(Declaration.Patch::family)
            .filter(Objects::nonNull)
            .flatMap(family -> Uses.flattened(family.expressions()).stream())
            .anyMatch(
                expr -> expr instanceof Expr.Name name && name.id().equals(loop.variable().id()));
    List<Value> values =
        loop.isOpenRange() && !counts ? List.of() : evaluator.loops().values(loop, where);
    if (values.size() > MAX_POINTS) {
      throw Failure.limit(
          loop.span(),
          "A figure holds at most " + MAX_POINTS + " points.",
          "Leave out `step` and `points`, and it chooses its own.");
    }
    return values.stream()
        .mapToDouble(value -> evaluator.operands().number(value, where, loop.span()).value())
        .toArray();
  }

  private Context at(Context outer, Loop loop, double value) {
    return evaluator.bind(loop.variable(), Value.Num.exact(value), outer);
  }

  private Panel curves(List<Series> series, Loop loop) {
    List<Layer> layers = new ArrayList<>();
    Scale axis = null;
    boolean named = sweep.items().size() > 1;
    try (Meter meter = Request.meter(70L * series.size())) {
      for (int i = 0; i < series.size(); i++) {
        Series one = series.get(i);
        double[] given = given(loop, one.context());
        Scale span = Scale.around("", Arrays.stream(given), false, false);
        Scale own =
            labels.along(
                "x",
                loop,
                loop.to() == null
                    ? new double[] {Arrays.stream(given).min().orElse(0), span.high()}
                    : evaluator.loops().rising(loop, one.context()));
        axis =
            axis == null
                ? own
                : new Scale(
                    own.label(),
                    Math.min(own.low(), axis.low()),
                    Math.max(own.high(), axis.high()),
                    own.log());
        UnaryOperator<double[]> values =
            xs ->
                points.values(
                    one.expr(),
                    Arrays.stream(xs).mapToObj(x -> at(one.context(), loop, x)).toList(),
                    labels.isLog("y") ? Points.Use.LOGARITHMIC : Points.Use.LINEAR,
                    meter);
        boolean fine = points.isCheap() || evaluator.model().axis(loop.variable().id()).isPresent();
        double[][] line =
            given.length > 0
                ? new double[][] {given, values.apply(given)}
                : Tracing.trace(own, labels.isLog("y"), fine ? 240 : 24, values);
        layers.add(
            new Figure.Curve(
                series.size() > 1 ? one.label(named) : "", i, false, line[0], line[1]));
        if (given.length > 0 && given.length <= 40 && loop.points() == null) {
          layers.add(new Figure.Dots("", i, "", line[0], line[1]));
        }
      }
    }
    Scale up = labels.around(layers, named ? "" : series.get(0).name());
    if (!up.log() && up.share(0) > 0.05 && up.share(0) < 0.95) {
      layers.add(
          0,
          new Figure.Curve(
              "", -1, true, new double[] {requireNonNull(axis).low(), axis.high()}, new double[2]));
    }
    return new Panel("", requireNonNull(axis), up, false, layers);
  }

  private List<Panel> planes(List<Series> series, Loop first, Loop second, boolean logical) {
    Scale across =
        labels.along("x", first, evaluator.loops().rising(first, series.get(0).context()));
    Scale up = labels.along("y", second, evaluator.loops().rising(second, series.get(0).context()));
    int cells = points.isCheap() ? 120 : evaluator.model().dimension() >= 2 ? 16 : 28;
    int[] counts =
        Stream.of(first, second)
            .mapToInt(loop -> given(loop, context).length)
            .map(count -> count > 1 ? Math.min(1000, count) : cells + 1)
            .toArray();
    List<Panel> panels = new ArrayList<>();
    List<Layer> areas = new ArrayList<>();
    try (Meter meter =
        Request.meter((long) series.size() * counts[0] * counts[1] * (logical ? 3 : 2) / 2)) {
      for (int i = 0; i < series.size(); i++) {
        Series one = series.get(i);
        Function<List<double[]>, double[]> values =
            places ->
                points.values(
                    one.expr(),
                    places.stream()
                        .map(place -> at(at(one.context(), first, place[0]), second, place[1]))
                        .toList(),
                    logical ? Points.Use.REGION : Points.Use.LINEAR,
                    meter);
        if (logical) {
          Regions.Outline outline =
              Regions.of(across, up, Math.max(counts[0], counts[1]) - 1, values);
          if (outline.undecided()) {
            points.undecidedArea(one.expr());
          }
          areas.add(i, new Figure.Area(one.label(sweep.items().size() > 1), i, outline.polygons()));
          areas.add(new Figure.Curve("", i, false, outline.x(), outline.y()));
        } else {
          double[][] grid = grid(across, up, counts, values);
          boolean named = sweep.items().size() > 1;
          panels.add(
              new Panel(
                  series.size() > 1 ? one.label(named) : "",
                  across,
                  up,
                  false,
                  List.of(new Figure.Heat(named ? "" : one.name(), grid))));
        }
      }
    }
    return logical ? List.of(new Panel("", across, up, false, areas)) : panels;
  }

  /**
   * Rows are taken in large batches, since errors are judged against the range of values so far.
   */
  private static double[][] grid(
      Scale across, Scale up, int[] counts, Function<List<double[]>, double[]> values) {
    double[][] grid = new double[counts[1]][];
    int width = counts[0];
    int rows = Math.max(1, BATCH / width);
    for (int first = 0; first < grid.length; first += rows) {
      int end = Math.min(grid.length, first + rows);
      double[] found =
          values.apply(
              IntStream.range(first * width, end * width)
                  .mapToObj(
                      k ->
                          new double[] {
                            across.at(k % width / (width - 1.0)),
                            up.at(Math.floorDiv(k, width) / (grid.length - 1.0))
                          })
                  .toList());
      for (int j = first; j < end; j++) {
        grid[j] = Arrays.copyOfRange(found, (j - first) * width, (j - first + 1) * width);
      }
    }
    return grid;
  }

  /** The x and y of an expression's curve as one name runs along an axis. */
  public static double[][] trace(
      Session session, Expr expr, Expr.Name variable, Scale axis, Context context) {
    Points points = new Points(session);
    Evaluator evaluator = points.query().evaluator();
    try (Meter meter = Request.meter(60)) {
      double[][] line =
          Tracing.trace(
              axis,
              false,
              16,
              xs ->
                  points.values(
                      expr,
                      Arrays.stream(xs)
                          .mapToObj(x -> evaluator.bind(variable, Value.Num.exact(x), context))
                          .toList(),
                      Points.Use.LINEAR,
                      meter));
      points.warn(expr.span());
      return line;
    }
  }
}
