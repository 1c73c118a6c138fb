package org.ecotone.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ecotone.command.plot.CurvePlot;
import org.ecotone.command.plot.Labels;
import org.ecotone.command.plot.Polyline;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Scale;
import org.ecotone.language.eval.Value;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.query.Fit;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Expr;

/** Runs a {@code fit}: gives the estimates and a figure of the data, and sets the parameters. */
final class FitCommand {
  /** A few digits say all of a statistic or a residual. */
  private static final double BRIEF = 1e-3;

  private FitCommand() {}

  static void run(Session session, Command.Fit command, Consumer<Outcome> results) {
    Fit.Result fit = Fit.of(session.workspace(), session.tolerance(), command, session.context());
    session.report(fit.remarks());
    fit.warnings()
        .forEach(warning -> session.warn(Diagnostic.warning(command.span(), warning, "")));
    double brief = Math.max(BRIEF, session.tolerance());
    Map<String, Shown> estimates = new LinkedHashMap<>();
    Map<String, Shown> standardErrors = new LinkedHashMap<>();
    for (int j = 0; j < fit.parameters().size(); j++) {
      Expr.Name parameter = command.parameters().get(j);
      Fit.Parameter found = fit.parameters().get(j);
      session.set(parameter, Value.Num.exact(found.estimate().value()));
      estimates.put(parameter.id(), new Shown(found.estimate().shown(), session.tolerance()));
      found
          .standardError()
          .ifPresent(error -> standardErrors.put(parameter.id(), new Shown(error.shown(), brief)));
    }
    results.accept(
        new Outcome.Fitted(
            estimates,
            standardErrors,
            new Shown(fit.sumOfSquares(), brief),
            residuals(command, fit, brief)));
    List<Figure.Panel> panels =
        IntStream.range(0, command.data().size())
            .filter(fit.series()::contains)
            .mapToObj(series -> panel(session, command, fit, series))
            .toList();
    results.accept(new Outcome.Drawn(new Figure("", panels)));
  }

  private static Outcome.Rows residuals(Command.Fit command, Fit.Result fit, double tolerance) {
    boolean several = command.data().size() > 1;
    List<List<Optional<Shown>>> rows = new ArrayList<>();
    for (int i = 0; i < fit.observed().size(); i++) {
      List<Value> cells = new ArrayList<>();
      if (several) {
        cells.add(new Value.Text(command.data().get(fit.series().get(i)).span().excerpt()));
      }
      for (List<Value> column : fit.across().values()) {
        cells.add(
            column.get(i) instanceof Value.Num || column.get(i) instanceof Value.Text
                ? column.get(i)
                : new Value.Text(""));
      }
      cells.addAll(List.of(fit.observed().get(i), fit.fitted().get(i), fit.residuals().get(i)));
      rows.add(cells.stream().map(cell -> Optional.of(new Shown(cell, tolerance))).toList());
    }
    List<String> header = new ArrayList<>(several ? List.of("series") : List.of());
    fit.across().keySet().forEach(name -> header.add(name.id()));
    header.addAll(List.of("observed", "fitted", "residual"));
    return ListedRows.of(header, rows, tolerance);
  }

  /** Those of the values that belong to one series. */
  private static double[] numbers(List<? extends Value> values, Fit.Result fit, int series) {
    return IntStream.range(0, values.size())
        .filter(i -> fit.series().get(i) == series)
        .mapToObj(values::get)
        .mapToDouble(value -> value instanceof Value.Num number ? number.value() : Double.NaN)
        .toArray();
  }

  /**
   * With one thing that varies by row, the fitted curve through the data; otherwise observed
   * against fitted.
   */
  private static Figure.Panel panel(
      Session session, Command.Fit command, Fit.Result fit, int series) {
    Labels labels = new Labels(Map.of());
    Optional<Map.Entry<Expr.Name, double[]>> only =
        fit.across().entrySet().stream()
            .findFirst()
            .map(column -> Map.entry(column.getKey(), numbers(column.getValue(), fit, series)))
            .filter(
                column ->
                    fit.across().size() == 1 && !Double.isNaN(Vectors.peak(column.getValue())));
    double[] x = only.map(Map.Entry::getValue).orElse(numbers(fit.fitted(), fit, series));
    Scale span = Scale.around("", Arrays.stream(x), false, false);
    Polyline line =
        only.map(
                column ->
                    CurvePlot.trace(
                        session,
                        command.predictions().get(series),
                        column.getKey(),
                        span,
                        fit.context()))
            .orElse(
                new Polyline(
                    new double[] {span.low(), span.high()},
                    new double[] {span.low(), span.high()}));
    List<Figure.Layer> layers =
        List.of(
            new Figure.Curve(only.isPresent() ? "fit" : "equal", 0, false, line.x(), line.y()),
            new Figure.Dots("data", 1, "", x, numbers(fit.observed(), fit, series)));
    Scale across =
        Scale.around(
            only.map(column -> column.getKey().id()).orElse("fitted"),
            Arrays.stream(x),
            false,
            true);
    String quantity = command.data().get(series).span().excerpt();
    return new Figure.Panel("", across, labels.around(layers, quantity), false, layers);
  }
}
