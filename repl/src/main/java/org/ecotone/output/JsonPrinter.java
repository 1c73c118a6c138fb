package org.ecotone.output;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.ecotone.api.Answer;
import org.ecotone.api.Command;
import org.ecotone.api.Expectation;
import org.ecotone.api.Figure;
import org.ecotone.api.Table;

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
  private static Object plain(Answer answer, boolean errors) {
    return switch (answer.kind()) {
      case NUMBER -> errors ? answer.error() : answer.value();
      case LIST -> plain(answer.items(), errors);
      case TRUTH -> errors ? (Object) 0 : answer.isTrue();
      case STRING, OTHER -> errors ? 0 : answer.toFullString();
    };
  }

  private static List<Object> plain(List<Answer> answers, boolean errors) {
    return answers.stream().map(item -> plain(item, errors)).toList();
  }

  private void line(Object... entries) {
    streams.answer(Json.write(Json.object(entries), false));
  }

  @Override
  public void value(String label, Answer value, boolean labelled) {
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
  public void verdict(Command command, Expectation verdict) {
    line(
        "type",
        "expect",
        "expression",
        verdict.condition(),
        "line",
        command.place().line(),
        "value",
        verdict.passed(),
        "error",
        0,
        "sides",
        plain(verdict.sides(), false));
    new TextPrinter(streams, false).verdict(command, verdict);
  }

  @Override
  public Rows table(Table table) {
    List<String> header = table.header();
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
          row.failure().<Object>map(Printer::sentence).orElse(NULL));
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
    line("type", "figure", "value", figure.svg("f"), "error", 0);
  }
}
