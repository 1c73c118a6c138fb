package org.ecotone.output;

import static org.ecotone.figure.Svg.escape;

import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ecotone.eval.Value;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Svg;
import org.ecotone.run.Digits;
import org.ecotone.session.Display;
import org.ecotone.session.Program;
import org.ecotone.session.Table;
import org.ecotone.session.Verdict;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Lexeme;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.TextFiles;

/** Gathers a run into one HTML page that needs no network and runs no script. */
public final class Report implements Printer {
  private static final int MAX_ROWS = 500;

  private final Program program;
  private final Streams messages;
  private final StringWriter said = new StringWriter();
  private final StringBuilder equations = new StringBuilder();
  private final StringBuilder results = new StringBuilder();
  private String summary = "";
  private int figures;

  public Report(Program program, double tolerance, Configuration configuration, Streams streams) {
    this.program = program;
    this.messages = streams.copyingMessagesTo(said);
    String parameters =
        configuration.parameters().entrySet().stream()
            .map(
                entry ->
                    escape(entry.getKey() + " = " + Display.trusted(entry.getValue(), tolerance)))
            .collect(Collectors.joining(", "));
    equations.append(parameters.isEmpty() ? "" : "<p>With " + parameters + ".</p>\n");
    for (Configuration.Section section : configuration.sections()) {
      equations
          .append("<h3>")
          .append(escape(section.title()))
          .append("</h3>\n<table class=\"equations\">\n");
      section
          .statements()
          .forEach(
              line ->
                  equations.append(
                      row(
                          "td",
                          List.of(
                              line.lead(),
                              MathMl.equation(line.left(), line.right()),
                              escape(line.trail())))));
      equations.append("</table>\n");
    }
  }

  /** Where the run's messages should go, so that they appear on the page as well. */
  public Streams messages() {
    return messages;
  }

  private static String row(String tag, List<String> cells) {
    return cells.stream()
        .map(cell -> "<" + tag + ">" + cell + "</" + tag + ">")
        .collect(Collectors.joining("", "<tr>", "</tr>\n"));
  }

  private static String coloured(Source source) {
    StringBuilder html = new StringBuilder();
    int done = 0;
    for (Lexeme lexeme : Lexeme.of(source)) {
      html.append(escape(source.text().substring(done, lexeme.start())))
          .append("<span class=\"")
          .append(lexeme.part().name().toLowerCase(Locale.ROOT))
          .append("\">");
      html.append(escape(source.text().substring(lexeme.start(), lexeme.end()))).append("</span>");
      done = lexeme.end();
    }
    return html + escape(source.text().substring(done));
  }

  private void flushMessages() {
    if (!said.getBuffer().isEmpty()) {
      results
          .append("<pre class=\"message\">")
          .append(escape(said.toString().stripTrailing()))
          .append("</pre>\n");
      said.getBuffer().setLength(0);
    }
  }

  @Override
  public void begin(Command command) {
    flushMessages();
    results
        .append("<pre class=\"command\">")
        .append(coloured(Source.of("", command.span().text(), null)))
        .append("</pre>\n");
  }

  private static double largestError(Value value) {
    return value instanceof Value.Num number
        ? number.error()
        : value instanceof Value.Items list
            ? list.items().stream().mapToDouble(Report::largestError).max().orElse(0)
            : 0;
  }

  @Override
  public void value(String label, Value value, double tolerance, boolean labelled) {
    double error = largestError(value);
    results
        .append("<p class=\"result\">")
        .append(value instanceof Value.Text ? "" : escape(label) + " = ")
        .append("<b>")
        .append(escape(Display.trusted(value, tolerance)))
        .append("</b>");
    results
        .append(
            error == 0
                ? ""
                : " <span class=\"error\">estimated error "
                    + Digits.significant(error, 1)
                    + "</span>")
        .append("</p>\n");
  }

  @Override
  public void verdict(Command.Expect expect, Verdict verdict, double tolerance) {
    String value =
        verdict.passed() && !verdict.sides().isEmpty()
            ? ": "
                + escape(
                    Display.trusted(
                        verdict.sides().get(0),
                        Math.max(1e-12, verdict.within().orElse(tolerance))))
            : "";
    results.append(
        verdict.passed()
            ? "<p class=\"result\"><span class=\"passed\">✓ passed</span>" + value + "</p>\n"
            : "<p class=\"result\"><span class=\"failed\">✗ failed</span></p>\n");
    new TextPrinter(messages, false).verdict(expect, verdict, tolerance);
  }

  @Override
  public Rows table(List<String> header, double tolerance) {
    results
        .append("<div class=\"result rows\"><table>\n")
        .append(row("th", header.stream().map(Svg::escape).toList()));
    return new Rows() {
      private long count;

      @Override
      public void add(Table.Row row) {
        if (++count <= MAX_ROWS) {
          results.append(
              row(
                  "td",
                  row.cells().stream()
                      .map(
                          cell ->
                              escape(
                                  cell.map(value -> Display.trusted(value, tolerance))
                                      .orElseGet(() -> row.failure().orElseThrow().sentence())))
                      .toList()));
        }
      }

      @Override
      public void close() {
        results
            .append("</table></div>\n")
            .append(
                count > MAX_ROWS
                    ? "<p class=\"result\">The first " + MAX_ROWS + " of " + count + " rows.</p>\n"
                    : "");
      }
    };
  }

  @Override
  public void note(String text) {
    results.append("<pre class=\"result\">").append(escape(text)).append("</pre>\n");
  }

  @Override
  public void figure(Figure figure) {
    results.append("<figure>").append(Svg.of(figure, "figure" + ++figures)).append("</figure>\n");
  }

  @Override
  public void wrote(Path file) {
    throw new IllegalStateException("A report embeds its figures and tables");
  }

  @Override
  public boolean embedsFiles() {
    return true;
  }

  @Override
  public void summary(int passed, int failed) {
    summary =
        "<p class=\""
            + (failed == 0 ? "passed" : "failed")
            + "\">"
            + passed
            + " passed, "
            + failed
            + " failed</p>\n";
  }

  private static String fileName(Source source) {
    return escape(source.name().replaceFirst(".*[/\\\\]", ""));
  }

  public String page() {
    flushMessages();
    Source main = program.source();
    String first = main.text().lines().findFirst().orElse("");
    String title = first.startsWith("#") ? escape(first.substring(1).strip()) : fileName(main);
    String sources =
        Stream.concat(
                Stream.of(main),
                program.model().declarations().stream()
                    .map(declaration -> declaration.span().source()))
            .distinct()
            .map(
                source ->
                    "<h3>"
                        + fileName(source)
                        + "</h3>\n<pre class=\"source\">"
                        + coloured(source)
                        + "</pre>\n")
            .collect(Collectors.joining());
    return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n<title>"
        + title
        + "</title>\n<style>\n"
        + TextFiles.resource("/org/ecotone/output/report.css").orElseThrow()
        + "</style>\n</head>\n<body>\n<h1>"
        + title
        + "</h1>\n"
        + summary
        + "<h2>Equations</h2>\n"
        + equations
        + (results.isEmpty() ? "" : "<h2>Answers</h2>\n" + results)
        + "<h2>Source</h2>\n"
        + sources
        + "</body>\n</html>\n";
  }
}
