package org.ecotone.output;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.ecotone.eval.Value;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Svg;
import org.ecotone.run.Failure;
import org.ecotone.session.Display;
import org.ecotone.session.Verdict;
import org.ecotone.syntax.Command;

/**
 * Prints one JSON object a line. {@code error} has the shape of {@code value}, and bounds its
 * absolute error.
 */
public final class JsonPrinter implements Printer {
  private static final Double NULL = Double.NaN;

  private final Streams streams;

  public JsonPrinter(Streams streams) {
    this.streams = streams;
  }

  /** A value, or its errors, as plain data. */
  public static Object plain(Value value, boolean errors) {
    if (value instanceof Value.Num number) {
      return errors ? number.error() : number.value();
    } else if (value instanceof Value.Items list) {
      return list.items().stream().map(item -> plain(item, errors)).toList();
    } else if (value instanceof Value.Point point) {
      return plain(new Value.Items(point.items()), errors);
    }
    return errors ? 0 : value instanceof Value.Truth truth ? truth.value() : Display.full(value);
  }

  private void line(Object... entries) {
    streams.answer(Json.write(Json.object(entries), false));
  }

  @Override
  public void value(String label, Value value, double tolerance, boolean labelled) {
    line(
        "type",
        "value",
        "expression",
        label,
        "value",
        plain(value, false),
        "error",
        plain(value, true));
  }

  @Override
  public void verdict(Command.Expect expect, Verdict verdict, double tolerance) {
    line(
        "type",
        "expect",
        "expression",
        expect.condition().span().excerpt(),
        "line",
        expect.span().line(),
        "value",
        verdict.passed(),
        "error",
        0,
        "sides",
        plain(new Value.Items(verdict.sides()), false));
    new TextPrinter(streams, false).verdict(expect, verdict, tolerance);
  }

  @Override
  public Rows table(List<String> header, double tolerance) {
    return row -> {
      Function<Boolean, List<Object>> cells =
          errors ->
              row.cells().stream()
                  .map(cell -> cell.map(value -> plain(value, errors)).orElse(NULL))
                  .toList();
      line(
          "type",
          "row",
          "columns",
          header,
          "value",
          cells.apply(false),
          "error",
          cells.apply(true),
          "failure",
          row.failure().<Object>map(Failure::sentence).orElse(NULL));
    };
  }

  @Override
  public void note(String text) {
    line("type", "note", "value", text, "error", 0);
  }

  @Override
  public void wrote(Path file) {
    line("type", "file", "value", file.toString(), "error", 0);
  }

  @Override
  public void summary(int passed, int failed) {
    line("type", "summary", "passed", passed, "failed", failed, "value", failed == 0, "error", 0);
  }

  @Override
  public void figure(Figure figure) {
    line("type", "figure", "value", Svg.of(figure, "f"), "error", 0);
  }
}
