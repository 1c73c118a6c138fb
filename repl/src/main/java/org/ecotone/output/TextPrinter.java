package org.ecotone.output;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.eval.Value;
import org.ecotone.figure.Figure;
import org.ecotone.figure.TerminalPlot;
import org.ecotone.run.Digits;
import org.ecotone.session.Display;
import org.ecotone.session.Verdict;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Expr;

/** Prints results for a person. */
public final class TextPrinter implements Printer {
  private final Streams streams;
  private final boolean everyDigit;

  public TextPrinter(Streams streams, boolean everyDigit) {
    this.streams = streams;
    this.everyDigit = everyDigit;
  }

  @Override
  public void value(String label, Value value, double tolerance, boolean labelled) {
    String text = everyDigit ? Display.full(value) : Display.trusted(value, tolerance);
    streams.answer(labelled && !(value instanceof Value.Text) ? label + " = " + text : text);
  }

  @Override
  public void verdict(Command.Expect expect, Verdict verdict, double tolerance) {
    if (!verdict.passed()) {
      streams.report(Diagnostic.error(expect.condition().span(), "This expectation failed.", ""));
      sides(verdict, tolerance).forEach(line -> streams.message("  " + line));
    }
  }

  /** Each side of a failed comparison with its value, and how far apart they may be. */
  public static List<String> sides(Verdict verdict, double tolerance) {
    List<String> lines = new ArrayList<>();
    double digits = Math.max(1e-15, Math.min(tolerance, verdict.within().orElse(1)) / 10);
    for (int i = 0; i < verdict.sides().size(); i++) {
      String side =
          verdict.within().isEmpty()
              ? verdict.operands().get(i).span().excerpt() + " = "
              : i == 0 ? "left:  " : "right: ";
      if (verdict.within().isPresent() || !(verdict.operands().get(i) instanceof Expr.Numeral)) {
        lines.add(side + Display.trusted(verdict.sides().get(i), digits));
      }
    }
    verdict
        .within()
        .ifPresent(
            within ->
                lines.add(
                    "allowed difference: "
                        + Digits.brief(within)
                        + (verdict.sides().get(1) instanceof Value.Num right && right.mayBeZero()
                            ? ""
                            : " of the right side")));
    return lines;
  }

  @Override
  public Rows table(List<String> header, double tolerance) {
    int least = (int) Math.ceil(-Math.log10(tolerance)) + 6;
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
                            .map(
                                cell ->
                                    cell.map(value -> Display.trusted(value, tolerance))
                                        .orElse("failed"))
                            .toList())
                    + row.failure().map(failure -> "  " + failure.sentence()).orElse(""))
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
            TerminalPlot.draw(
                figure,
                Math.min(110, streams.columns()),
                streams.colour() && Streams.hasConsole()));
    streams.out().flush();
  }
}
