package org.ecotone.output;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.api.Answer;
import org.ecotone.api.Command;
import org.ecotone.api.Diagnostic;
import org.ecotone.api.Expectation;
import org.ecotone.api.Figure;
import org.ecotone.api.Table;

/** Prints results for a person. */
public final class TextPrinter implements Printer {
  private final Streams streams;
  private final boolean everyDigit;

  public TextPrinter(Streams streams, boolean everyDigit) {
    this.streams = streams;
    this.everyDigit = everyDigit;
  }

  @Override
  public void value(String label, Answer answer, boolean labelled) {
    String text = everyDigit ? answer.toFullString() : answer.toString();
    streams.answer(labelled && answer.kind() != Answer.Kind.STRING ? label + " = " + text : text);
  }

  @Override
  public void verdict(Command command, Expectation expectation) {
    if (!expectation.passed()) {
      streams.report(
          expectation
              .place()
              .diagnostic(Diagnostic.Severity.ERROR, "This expectation failed.", ""));
      expectation.explanation().forEach(line -> streams.message("  " + line));
    }
  }

  @Override
  public Rows table(Table table) {
    List<String> header = table.header();
    int least = (int) Math.ceil(-Math.log10(table.tolerance())) + 6;
    Function<List<String>, String> line =
        cells ->
            IntStream.range(0, cells.size())
                .mapToObj(
                    i ->
                        cells.get(i)
                            + " "
                                .repeat(
                                    Math.max(
                                        0,
                                        Math.max(least, header.get(i).length())
                                            - cells.get(i).length())))
                .collect(Collectors.joining("  "));
    streams.answer(line.apply(header).stripTrailing());
    return row ->
        streams.answer(
            (line.apply(
                        row.cells().stream()
                            .map(cell -> cell.map(Answer::toString).orElse("failed"))
                            .toList())
                    + row.failure().map(failure -> "  " + Printer.sentence(failure)).orElse(""))
                .stripTrailing());
  }

  @Override
  public void note(String text) {
    streams.answer(text);
  }

  @Override
  public void wrote(Path file) {
    streams.message("Wrote " + file);
  }

  @Override
  public void summary(int passed, int failed) {
    streams.answer(passed + " passed, " + failed + " failed");
  }

  @Override
  public void figure(Figure figure) {
    streams
        .out()
        .print(
            figure.text(
                Math.min(110, streams.columns()), streams.colour() && Streams.hasConsole()));
    streams.out().flush();
  }
}
