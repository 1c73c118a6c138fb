package org.ecotone.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.ecotone.eval.Value;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Scale;
import org.ecotone.linear.Vectors;
import org.ecotone.output.Printer;
import org.ecotone.plot.Labels;
import org.ecotone.plot.Plot;
import org.ecotone.query.Fit;
import org.ecotone.session.Session;
import org.ecotone.session.Table;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Expr;

/**
 * Runs a {@code fit}: prints the estimates and residuals, draws the data against the fit, and sets
 * the parameters.
 */
final class FitCommand {
  /** A few digits say all of a statistic or a residual. */
  private static final double BRIEF = 1e-3;

  private FitCommand() {}

  static void run(Task task, Command.Fit command) {
    Session session = task.session();
    Optional<Path> file = task.target(command.target(), List.of(), List.of("svg", "png"));
    Fit.Result fit = Fit.of(session.workspace(), session.tolerance(), command, session.context());
    session.report(fit.remarks());
    fit.warnings()
        .forEach(warning -> session.warn(Diagnostic.warning(command.span(), warning, "")));
    for (int j = 0; j < fit.estimates().size(); j++) {
      session.set(command.parameters().get(j), Value.Num.exact(fit.estimates().get(j).value()));
    }
    task.progress().aside(() -> print(task.printer(), command, fit, session.tolerance()));
    task.present(figure(session, command, fit), file);
  }

  private static void print(
      Printer printer, Command.Fit command, Fit.Result fit, double tolerance) {
    double brief = Math.max(BRIEF, tolerance);
    for (int j = 0; j < fit.estimates().size(); j++) {
      String name = command.parameters().get(j).id();
      printer.value(name, fit.estimates().get(j), tolerance, true);
      if (!Double.isNaN(fit.standardErrors().get(j).value())) {
        printer.value("standard error of " + name, fit.standardErrors().get(j), brief, true);
      }
    }
    int count = fit.observed().size();
    printer.value("residual sum of squares, " + count + " rows", fit.sumOfSquares(), brief, true);
    try (Printer.Rows rows =
        printer.table(
            Stream.concat(
                    fit.across().keySet().stream().map(Expr.Name::id),
                    Stream.of("observed", "fitted", "residual"))
                .toList(),
            brief)) {
      for (int i = 0; i < count; i++) {
        List<Value> cells = new ArrayList<>();
        for (List<Value> column : fit.across().values()) {
          cells.add(column.get(i) instanceof Value.Num number ? number : new Value.Text(""));
        }
        cells.addAll(List.of(fit.observed().get(i), fit.fitted().get(i), fit.residuals().get(i)));
        rows.add(new Table.Row(i, cells.stream().map(Optional::of).toList(), Optional.empty()));
      }
    }
  }

  private static double[] numbers(List<? extends Value> values) {
    return values.stream()
        .mapToDouble(value -> value instanceof Value.Num number ? number.value() : Double.NaN)
        .toArray();
  }

  /**
   * With one thing that varies by row, the fitted curve through the data; otherwise observed
   * against fitted.
   */
  private static Figure figure(Session session, Command.Fit command, Fit.Result fit) {
    Labels labels = new Labels(Map.of());
    Optional<Map.Entry<Expr.Name, double[]>> only =
        fit.across().entrySet().stream()
            .findFirst()
            .map(column -> Map.entry(column.getKey(), numbers(column.getValue())))
            .filter(
                column ->
                    fit.across().size() == 1 && !Double.isNaN(Vectors.peak(column.getValue())));
    double[] x = only.map(Map.Entry::getValue).orElse(numbers(fit.fitted()));
    Scale span = Scale.around("", Arrays.stream(x), false, false);
    double[][] line =
        only.map(
                column ->
                    Plot.trace(session, command.prediction(), column.getKey(), span, fit.context()))
            .orElse(new double[][] {{span.low(), span.high()}, {span.low(), span.high()}});
    List<Figure.Layer> layers =
        List.of(
            new Figure.Curve(only.isPresent() ? "fit" : "equal", 0, false, line[0], line[1]),
            new Figure.Dots("data", 1, "", x, numbers(fit.observed())));
    Scale across =
        Scale.around(
            only.map(column -> column.getKey().id()).orElse("fitted"),
            Arrays.stream(x),
            false,
            true);
    return new Figure(
        "",
        List.of(
            new Figure.Panel(
                "",
                across,
                labels.around(layers, command.data().span().excerpt()),
                false,
                layers)));
  }
}
