package org.ecotone.output;

import static org.ecotone.syntax.Markup.escape;

import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.ecotone.api.Answer;
import org.ecotone.api.Command;
import org.ecotone.api.Ecotone;
import org.ecotone.api.Expectation;
import org.ecotone.api.Figure;
import org.ecotone.api.Session;
import org.ecotone.api.Table;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Lexeme;
import org.ecotone.syntax.Markup;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.TextFiles;

/** Gathers a run into one HTML page that needs no network and runs no script. */
public final class Report implements Printer {
  private static final int MAX_ROWS = 500;

  private final Map<String, String> sources;
  private final Streams messages;
  private final StringWriter said = new StringWriter();
  private final String equations;
  private final StringBuilder results = new StringBuilder();
  private String summary = "";
  private int figures;

  public Report(Ecotone model, Session session, Streams streams) {
    sources = model.sources();
    messages = streams.copyingMessagesTo(said);
    equations = session.explainInHtml();
  }

  private static String fileName(String path) {
    return escape(path.replaceFirst(".*[/\\\\]", ""));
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
        .append(coloured(Source.of("", command.place().text(), null)))
        .append("</pre>\n");
  }

  private static double largestError(Answer answer) {
    return switch (answer.kind()) {
      case NUMBER -> answer.error();
      case LIST -> answer.items().stream().mapToDouble(Report::largestError).max().orElse(0);
      case TRUTH, STRING, OTHER -> 0;
    };
  }

  @Override
  public void value(String label, Answer answer, boolean labelled) {
    double error = largestError(answer);
    results
        .append("<p class=\"result\">")
        .append(answer.kind() == Answer.Kind.STRING ? "" : escape(label) + " = ")
        .append("<b>" + escape(answer.toString()) + "</b>")
        .append(
            error == 0
                ? ""
                : " <span class=\"error\">estimated error "
                    + Digits.significant(error, 1)
                    + "</span>")
        .append("</p>\n");
  }

  @Override
  public void verdict(Command command, Expectation expectation) {
    String value =
        expectation.sides().isEmpty() ? "" : ": " + escape(expectation.sides().get(0).toString());
    results.append(
        expectation.passed()
            ? "<p class=\"result\"><span class=\"passed\">✓ passed</span>" + value + "</p>\n"
            : "<p class=\"result\"><span class=\"failed\">✗ failed</span></p>\n");
    new TextPrinter(messages, false).verdict(command, expectation);
  }

  @Override
  public Rows table(Table table) {
    results
        .append("<div class=\"result rows\"><table>\n")
        .append(row("th", table.header().stream().map(Markup::escape).toList()));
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
                                  cell.map(Answer::toString)
                                      .or(() -> row.failure().map(Printer::sentence))
                                      .orElse("")))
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
    results.append("<figure>").append(figure.svg("figure" + ++figures)).append("</figure>\n");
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

  public String page() {
    flushMessages();
    Map.Entry<String, String> main = sources.entrySet().iterator().next();
    String first = main.getValue().lines().findFirst().orElse("");
    String title =
        first.startsWith("#") ? escape(first.substring(1).strip()) : fileName(main.getKey());
    String listings =
        sources.entrySet().stream()
            .map(
                source ->
                    "<h3>"
                        + fileName(source.getKey())
                        + "</h3>\n<pre class=\"source\">"
                        + coloured(Source.of("", source.getValue(), null))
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
        + listings
        + "</body>\n</html>\n";
  }
}
