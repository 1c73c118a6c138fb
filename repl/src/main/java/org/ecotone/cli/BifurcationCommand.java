package org.ecotone.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.eval.Context;
import org.ecotone.eval.Value;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Figure.Layer;
import org.ecotone.figure.Scale;
import org.ecotone.output.Journal;
import org.ecotone.output.OutputFolder;
import org.ecotone.plot.Labels;
import org.ecotone.plot.Loci;
import org.ecotone.query.Answers;
import org.ecotone.query.Bifurcations;
import org.ecotone.query.Bifurcations.Drawing;
import org.ecotone.query.Bifurcations.Mark;
import org.ecotone.query.Bifurcations.Row;
import org.ecotone.run.Control;
import org.ecotone.run.Digits;
import org.ecotone.run.Failure;
import org.ecotone.session.Display;
import org.ecotone.session.Session;
import org.ecotone.session.Table;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;

/**
 * Runs a {@code bifurcation}: branches along one parameter, or curves of special points in the
 * plane of two.
 */
final class BifurcationCommand {
  /** Points of a branch are good to about this; special points, to the tolerance. */
  private static final int BRANCH_DIGITS = 4;

  private final Task task;
  private final Session session;
  private final Command.Sweep sweep;
  private final Answers answers;
  private final Context context;
  private final Labels labels;
  private final List<Expr> plotted;
  private final List<List<String>> rows = new ArrayList<>();

  BifurcationCommand(Task task, Command.Sweep sweep) {
    this.task = task;
    this.session = task.session();
    this.sweep = sweep;
    answers = session.pass();
    context = answers.evaluator().modified(sweep.modifiers(), session.context());
    labels = Labels.of(sweep, answers.evaluator(), context);
    plotted = sweep.items().stream().map(Command.Item::value).toList();
  }

  void run() {
    if (sweep.loops().isEmpty()
        || sweep.loops().size() > 2
        || sweep.loops().stream().anyMatch(loop -> loop.to() == null)) {
      throw Failure.invalid(
          sweep.span(),
          "`bifurcation` takes one range or two.",
          "For example: bifurcation mean(u) for L in 1..10");
    }
    Optional<Path> file =
        task.target(sweep.target(), sweep.modifiers(), List.of("svg", "png", "csv"));
    Figure figure =
        new Figure(
            labels.title(),
            List.of(
                sweep.loops().size() == 1
                    ? branches(sweep.loops().get(0))
                    : plane(sweep.loops().get(0), sweep.loops().get(1))));
    if (file.isPresent() && OutputFolder.suffix(file.get().toString()).equals("csv")) {
      OutputFolder.write(
          file.get(), rows.stream().map(Journal::line).collect(Collectors.joining()));
      task.progress().aside(() -> task.printer().wrote(file.get()));
    } else {
      task.present(figure, file);
    }
  }

  private Scale scale(String axis, Loop loop) {
    return labels.along(axis, loop, answers.evaluator().loops().rising(loop, context));
  }

  private void warn(Failure failure) {
    session.warn(
        Diagnostic.warning(sweep.span(), "This diagram is incomplete.", failure.sentence()));
  }

  private Figure.Panel branches(Loop loop) {
    Drawing drawing = new Bifurcations(answers).draw(plotted, loop, context);
    drawing.failures().stream().findFirst().ifPresent(this::warn);
    List<String> names =
        sweep.items().stream().map(item -> Table.label(session, item, context)).toList();
    rows.add(
        Stream.of(List.of("branch", loop.variable().id()), names, List.of("stable", "point"))
            .flatMap(List::stream)
            .map(Journal::inert)
            .toList());
    Function<List<Double>, List<String>> cells =
        values ->
            values.stream()
                .map(value -> value.isNaN() ? "" : Digits.significant(value, BRANCH_DIGITS))
                .toList();
    List<Layer> layers = new ArrayList<>();
    for (int b = 0; b < drawing.branches().size(); b++) {
      List<Row> branch = drawing.branches().get(b);
      for (Row row : branch) {
        rows.add(
            Stream.of(
                    List.of(String.valueOf(b + 1), Digits.significant(row.parameter(), 10)),
                    cells.apply(row.values()),
                    List.of(String.valueOf(row.stable()), ""))
                .flatMap(List::stream)
                .toList());
      }
      for (int item = 0; item < names.size(); item++) {
        layers.addAll(stretches(branch, item, names.size() > 1 ? names.get(item) + ", " : ""));
      }
    }
    layers.sort(Comparator.comparing(layer -> ((Figure.Curve) layer).dashed()));
    for (Mark mark : drawing.marks()) {
      String value = Display.trusted(mark.parameter(), session.tolerance());
      rows.add(
          Stream.of(
                  List.of("", value),
                  cells.apply(mark.values()),
                  List.of("", mark.kind().toString()))
              .flatMap(List::stream)
              .toList());
      task.progress()
          .aside(
              () ->
                  task.printer()
                      .value(
                          mark.kind() + " at " + loop.variable().id(),
                          mark.parameter(),
                          session.tolerance(),
                          true));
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

  private List<List<Mark>> slices(Loop along, Loop held, List<Double> values, Control.Meter meter) {
    return answers.spread(
        values.size(),
        (own, i) -> {
          try {
            return new Bifurcations(own)
                .draw(
                    plotted,
                    along,
                    own.evaluator().bind(held.variable(), Value.Num.exact(values.get(i)), context))
                .marks();
          } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.NO_ANSWER
                && (failure.kind() != Failure.Kind.INVALID || values.get(i) != 0)) {
              throw failure;
            }
            warn(failure.when(held.variable().id() + " = " + Digits.brief(values.get(i))));
            return List.of();
          } finally {
            meter.advance();
          }
        });
  }

  private Figure.Panel plane(Loop first, Loop second) {
    Scale across = scale("x", first);
    Scale up = scale("y", second);
    List<Loci.Locus> loci;
    try (Control.Meter meter = task.control().meter(55)) {
      loci = new ArrayList<>(Loci.of(across, up, values -> slices(first, second, values, meter)));
      // A curve that does not depend on the first parameter lies between the slices, so look across
      // them too.
      List<List<Mark>> crosswise =
          slices(second, first, List.of(across.at(0.1), across.at(0.5), across.at(0.9)), meter);
      for (Mark mark : crosswise.stream().flatMap(List::stream).toList()) {
        double level = mark.parameter().value();
        DoublePredicate same = other -> Math.abs(up.share(other) - up.share(level)) < 1e-5;
        double[] places =
            IntStream.range(0, 3)
                .filter(
                    i ->
                        crosswise.get(i).stream()
                            .anyMatch(other -> same.test(other.parameter().value())))
                .mapToDouble(i -> across.at(i / 2.0))
                .toArray();
        if (places.length > 1
            && loci.stream()
                .noneMatch(
                    locus -> locus.points().stream().allMatch(point -> same.test(point[1])))) {
          loci.add(
              new Loci.Locus(
                  mark.kind(),
                  Arrays.stream(places).mapToObj(place -> new double[] {place, level}).toList()));
        }
      }
    }
    rows.add(List.of("curve", "point", first.variable().id(), second.variable().id()));
    List<Layer> layers = new ArrayList<>();
    for (Loci.Locus locus : loci) {
      layers.add(
          new Figure.Curve(
              locus.kind().toString(),
              locus.kind().position(),
              false,
              locus.points().stream().mapToDouble(point -> point[0]).toArray(),
              locus.points().stream().mapToDouble(point -> point[1]).toArray()));
      locus
          .points()
          .forEach(
              point ->
                  rows.add(
                      List.of(
                          String.valueOf(layers.size()),
                          locus.kind().toString(),
                          Display.trusted(
                              new Value.Num(point[0], Double.MIN_NORMAL, 0), session.tolerance()),
                          Digits.significant(point[1], 12))));
    }
    return new Figure.Panel("", across, up, false, layers);
  }
}
