package org.ecotone.command;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.ecotone.command.plot.Labels;
import org.ecotone.command.plot.Loci;
import org.ecotone.command.plot.Passes;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Figure.Layer;
import org.ecotone.figure.Scale;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.query.Bifurcations;
import org.ecotone.query.Bifurcations.Drawing;
import org.ecotone.query.Bifurcations.Mark;
import org.ecotone.query.Bifurcations.Row;
import org.ecotone.query.QueryContext;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Meter;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;

/**
 * Runs a {@code bifurcation}: branches along one parameter, or curves of special points in the
 * plane of two.
 */
final class BifurcationCommand {
  /** Points of a branch are good to about this; special points, to the tolerance. */
  private static final int BRANCH_DIGITS = 4;

  /** Enough to tell apart the points of a branch where it turns. */
  private static final int PARAMETER_DIGITS = 10;

  /** About how many slices a plane takes, for the progress line. */
  private static final int USUAL_SLICES = 90;

  private final Session session;
  private final Command.Sweep sweep;
  private final QueryContext query;
  private final Context context;
  private final Labels labels;
  private final List<Expr> plotted;
  private final List<String> header = new ArrayList<>();
  private final List<List<Optional<Shown>>> rows = new ArrayList<>();
  private final List<Outcome.Located> points = new ArrayList<>();
  private final List<Failure> missing = new ArrayList<>();
  private boolean sliced;

  BifurcationCommand(Session session, Command.Sweep sweep) {
    this.session = session;
    this.sweep = sweep;
    query = session.pass();
    context = query.evaluator().modified(sweep.modifiers(), session.context());
    labels = Labels.of(sweep, query.evaluator(), context);
    plotted = sweep.items().stream().map(Command.Item::value).toList();
  }

  Outcome.Diagram run() {
    if (sweep.loops().isEmpty()
        || sweep.loops().size() > 2
        || sweep.loops().stream().anyMatch(loop -> loop.to() == null)) {
      throw Failure.invalid(
          sweep.span(),
          "`bifurcation` takes one range or two.",
          "For example: bifurcation mean(u) for L in 1..10");
    }
    Figure figure =
        new Figure(
            labels.title(),
            List.of(
                sweep.loops().size() == 1
                    ? branches(sweep.loops().get(0))
                    : plane(sweep.loops().get(0), sweep.loops().get(1))));
    session.report(query.remarks());
    if (!missing.isEmpty()) {
      session.warn(
          Diagnostic.warning(
              sweep.span(), "This diagram is incomplete.", missing.get(0).sentence()));
    }
    return new Outcome.Diagram(
        List.copyOf(points), ListedRows.of(header, rows, session.tolerance()), figure);
  }

  private Optional<Shown> cell(Value value) {
    return Optional.of(new Shown(value, session.tolerance()));
  }

  private static Optional<Shown> rough(double value, double error, int digits) {
    return Double.isNaN(value)
        ? Optional.empty()
        : Optional.of(
            new Shown(
                new Value.Num(value, error, Math.abs(value)),
                number -> Digits.significant(value, digits)));
  }

  private void row(
      Optional<Shown> branch,
      Optional<Shown> parameter,
      List<Double> heights,
      Optional<Shown> stable,
      Optional<Shown> point) {
    List<Optional<Shown>> cells = new ArrayList<>(List.of(branch, parameter));
    heights.forEach(height -> cells.add(rough(height, Double.NaN, BRANCH_DIGITS)));
    cells.addAll(List.of(stable, point));
    rows.add(cells);
  }

  private Scale scale(String axis, Loop loop) {
    return labels.along(axis, loop, query.evaluator().loops().rising(loop, context));
  }

  /** The same without the special points whose errors would show on this axis. */
  private Drawing located(Drawing drawing, Scale axis) {
    List<Mark> marks = new ArrayList<>();
    List<Failure> failures = new ArrayList<>(drawing.failures());
    for (Mark mark : drawing.marks()) {
      Value.Num at = mark.parameter();
      if (isWithinTolerance(at)
          || axis.share(at.value() + at.error()) - axis.share(at.value()) <= Passes.VISIBLE) {
        marks.add(mark);
      } else {
        failures.add(Failure.noAnswer(null, "A " + mark.kind() + " could not be located.", ""));
      }
    }
    return new Drawing(drawing.branches(), marks, failures);
  }

  private boolean isWithinTolerance(Value.Num at) {
    return at.error() <= session.tolerance() * Math.max(Math.abs(at.value()), at.scale());
  }

  private Figure.Panel branches(Loop loop) {
    Drawing drawing =
        located(new Bifurcations(query).draw(plotted, loop, context), scale("x", loop));
    missing.addAll(drawing.failures());
    List<Double> heights =
        drawing.branches().stream()
            .flatMap(List::stream)
            .flatMap(row -> row.values().stream())
            .toList();
    if (!heights.isEmpty() && heights.stream().noneMatch(Double::isFinite)) {
      throw Failure.noAnswer(plotted.get(0).span(), "This has no value on any branch.", "");
    }
    List<String> names =
        sweep.items().stream().map(item -> TableCommand.label(session, item, context)).toList();
    header.addAll(List.of("branch", loop.variable().id()));
    header.addAll(names);
    header.addAll(List.of("stable", "point"));
    List<Layer> layers = new ArrayList<>();
    for (int b = 0; b < drawing.branches().size(); b++) {
      List<Row> branch = drawing.branches().get(b);
      for (Row row : branch) {
        row(
            cell(Value.Num.exact(b + 1)),
            rough(row.parameter(), 0, PARAMETER_DIGITS),
            row.values(),
            cell(Value.Truth.of(row.stable())),
            Optional.empty());
      }
      for (int item = 0; item < names.size(); item++) {
        layers.addAll(stretches(branch, item, names.size() > 1 ? names.get(item) + ", " : ""));
      }
    }
    layers.sort(Comparator.comparing(layer -> ((Figure.Curve) layer).dashed()));
    for (Mark mark : drawing.marks()) {
      String value = Display.trusted(mark.parameter(), session.tolerance());
      if (!isWithinTolerance(mark.parameter())) {
        session.warn(
            Diagnostic.warning(
                sweep.span(),
                "The "
                    + mark.kind()
                    + " at "
                    + value
                    + " is good to only ± "
                    + Digits.significant(mark.parameter().error(), 1)
                    + ".",
                ""));
      }
      row(
          Optional.empty(),
          cell(mark.parameter()),
          mark.values(),
          Optional.empty(),
          cell(new Value.Text(mark.kind().toString())));
      points.add(
          new Outcome.Located(
              mark.kind().toString(),
              loop.variable().id(),
              new Shown(mark.parameter(), session.tolerance())));
      for (int item = 0; item < names.size(); item++) {
        layers.add(
            new Figure.Dots(
                "",
                -1,
                item == 0 ? mark.kind().toString() : "",
                new double[] {mark.parameter().value()},
                new double[] {mark.values().get(item)}));
      }
    }
    return new Figure.Panel(
        "",
        scale("x", loop),
        labels.around(layers, names.size() > 1 ? "" : names.get(0)),
        false,
        layers);
  }

  /** A branch cut where its stability changes. A stretch is stable if both its ends are. */
  private static List<Layer> stretches(List<Row> branch, int item, String name) {
    List<Layer> curves = new ArrayList<>();
    IntPredicate stable = i -> branch.get(i).stable() && branch.get(i + 1).stable();
    int start = 0;
    for (int i = 1; i < branch.size(); i++) {
      if (i == branch.size() - 1 || stable.test(i) != stable.test(start)) {
        List<Row> part = branch.subList(start, i + 1);
        curves.add(
            new Figure.Curve(
                name + (stable.test(start) ? "stable" : "unstable"),
                item,
                !stable.test(start),
                part.stream().mapToDouble(Row::parameter).toArray(),
                part.stream().mapToDouble(row -> row.values().get(item)).toArray()));
        start = i;
      }
    }
    return curves;
  }

  /** The special points of one slice, or why it has no branches. */
  private record Slice(List<Mark> marks, List<Failure> failures, boolean drawn) {}

  /** The loop that slices run along, or the one that they hold still. */
  private record Direction(Loop loop, Scale axis) {}

  private Slice slice(QueryContext own, Direction along, Direction held, double value) {
    Context there = own.evaluator().bind(held.loop().variable(), Value.Num.exact(value), context);
    try {
      Drawing drawing =
          located(new Bifurcations(own).draw(plotted, along.loop(), there), along.axis());
      return new Slice(drawing.marks(), drawing.failures(), true);
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.NO_ANSWER
          && (failure.kind() != Failure.Kind.INVALID || value != 0)) {
        throw failure;
      }
      return new Slice(List.of(), List.of(failure), false);
    }
  }

  /**
   * A slice that runs along a curve is degenerate. Nothing is lost if all is well a pixel aside.
   */
  private Slice excused(QueryContext own, Direction along, Direction held, double value) {
    Slice slice = slice(own, along, held, value);
    double share = held.axis().share(value);
    double aside = held.axis().at(share + Math.copySign(Passes.VISIBLE, 0.5 - share));
    return slice.failures().isEmpty() || !slice(own, along, held, aside).failures().isEmpty()
        ? slice
        : new Slice(slice.marks(), List.of(), slice.drawn());
  }

  private List<List<Mark>> slices(
      Direction along, Direction held, List<Double> values, Meter meter) {
    List<Slice> slices =
        query.spread(
            values.size(),
            (own, i) -> {
              Slice slice = excused(own, along, held, values.get(i));
              meter.advance();
              return slice;
            });
    for (int i = 0; i < slices.size(); i++) {
      String where = held.loop().variable().id() + " = " + Digits.brief(values.get(i));
      slices.get(i).failures().forEach(failure -> missing.add(failure.when(where)));
      sliced |= slices.get(i).drawn();
    }
    return slices.stream().map(Slice::marks).toList();
  }

  private Figure.Panel plane(Loop first, Loop second) {
    Scale across = scale("x", first);
    Scale up = scale("y", second);
    List<Loci.Locus> loci;
    try (Meter meter = Request.meter(USUAL_SLICES)) {
      loci =
          Loci.of(
              across,
              up,
              values ->
                  slices(new Direction(first, across), new Direction(second, up), values, meter),
              values ->
                  slices(new Direction(second, up), new Direction(first, across), values, meter));
    }
    if (!sliced) {
      throw missing.get(0);
    }
    header.addAll(List.of("curve", "point", first.variable().id(), second.variable().id()));
    List<Layer> layers = new ArrayList<>();
    for (Loci.Locus locus : loci) {
      layers.add(
          new Figure.Curve(
              locus.kind().toString(),
              locus.kind().position(),
              false,
              locus.points().stream().mapToDouble(point -> point.first().value()).toArray(),
              locus.points().stream().mapToDouble(point -> point.second().value()).toArray()));
      locus
          .points()
          .forEach(
              point ->
                  rows.add(
                      List.of(
                          cell(Value.Num.exact(layers.size())),
                          cell(new Value.Text(locus.kind().toString())),
                          cell(point.first()),
                          cell(point.second()))));
    }
    return new Figure.Panel("", across, up, false, layers);
  }
}
