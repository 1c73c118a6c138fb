package org.ecotone.cli;

import java.nio.file.Path;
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
import org.ecotone.query.Answers;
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
  private FitCommand() {}

  static void run(Task task, Command.Fit command) {
    Session session = task.session();
    Optional<Path> file = task.target(command.target(), List.of(), List.of("svg", "png"));
    Answers answers = session.pass();
    Fit.Result fit = Fit.of(answers, command, session.context());
    session.report(answers.remarks());
    fit.warnings()
        .forEach(warning -> session.warn(Diagnostic.warning(command.span(), warning, "")));
    for (int j = 0; j < fit.estimates().size(); j++) {
      session.set(command.parameters().get(j), Value.Num.exact(fit.estimates().get(j).value()));
    }
    task.progress().aside(() -> print(task.printer(), command, fit, session.tolerance()));
    task.present(figure(session, command, fit), file);
  }

  /** A statistic, of which a few digits say all. */
  private static Value brief(double value) {
    return Double.isNaN(value)
        ? new Value.Text("none")
        : new Value.Num(value, 1e-3 * Math.abs(value), Math.abs(value));
  }

  private static void print(
      Printer printer, Command.Fit command, Fit.Result fit, double tolerance) {
    for (int j = 0; j < fit.estimates().size(); j++) {
      printer.value(command.parameters().get(j).id(), fit.estimates().get(j), tolerance, true);
      if (!Double.isNaN(fit.standardErrors()[j])) {
        printer.value(
            "standard error of " + command.parameters().get(j).id(),
            brief(fit.standardErrors()[j]),
            tolerance,
            true);
      }
    }
    double[] residuals = Vectors.sum(fit.observed(), -1, fit.fitted());
    printer.value(
        "residual sum of squares, " + residuals.length + " rows",
        brief(Vectors.dot(residuals, residuals)),
        tolerance,
        true);
    try (Printer.Rows rows =
        printer.table(
            Stream.concat(
                    fit.across().keySet().stream().map(Expr.Name::id),
                    Stream.of("observed", "fitted", "residual"))
                .toList(),
            tolerance)) {
      for (int i = 0; i < residuals.length; i++) {
        int row = i;
        Stream<Value> given =
            Stream.concat(fit.across().values().stream(), Stream.<double[]>of(fit.observed()))
                .map(
                    column ->
                        Double.isNaN(column[row])
                            ? new Value.Text("")
                            : Value.Num.exact(column[row]));
        rows.add(
            new Table.Row(
                i,
                Stream.concat(given, Stream.of(brief(fit.fitted()[i]), brief(residuals[i])))
                    .map(Optional::of)
                    .toList(),
                Optional.empty()));
      }
    }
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
            .filter(
                column ->
                    fit.across().size() == 1 && !Double.isNaN(Vectors.peak(column.getValue())));
    double[] x = only.map(Map.Entry::getValue).orElse(fit.fitted());
    Scale span = Scale.around("", Arrays.stream(x), false, false);
    double[][] line =
        only.map(
                column ->
                    Plot.trace(session, command.prediction(), column.getKey(), span, fit.context()))
            .orElse(new double[][] {{span.low(), span.high()}, {span.low(), span.high()}});
    List<Figure.Layer> layers =
        List.of(
            new Figure.Curve(only.isPresent() ? "fit" : "equal", 0, false, line[0], line[1]),
            new Figure.Dots("data", 1, "", x, fit.observed()));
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
