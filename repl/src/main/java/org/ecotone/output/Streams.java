package org.ecotone.output;

import java.io.FilterWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import org.ecotone.api.Diagnostic;

/**
 * Standard output for answers and standard error for messages, with what is known of the terminal
 * behind them.
 */
public record Streams(PrintWriter out, PrintWriter err, boolean colour, boolean live, int columns) {

  /** Streams with no terminal behind them. */
  public static Streams plain(Writer out, Writer err) {
    return new Streams(new PrintWriter(out, true), new PrintWriter(err, true), false, false, 80);
  }

  /** Whether standard input and output are both a terminal. */
  @SuppressWarnings(
      "SystemConsoleNull") // The launchers choose the console that keeps this meaning.
  public static boolean hasConsole() {
    return System.console() != null;
  }

  public void answer(String text) {
    out.print(printable(text) + "\n");
    out.flush();
  }

  public void message(String text) {
    out.flush();
    err.print((live ? "\r\033[K" : "") + printable(text) + "\n");
    err.flush();
  }

  /** These streams, with each message also written to a copy. */
  public Streams copyingMessagesTo(Writer copy) {
    return new Streams(
        out,
        new PrintWriter(
            new FilterWriter(err) {
              @Override
              public void write(String text, int offset, int length) throws IOException {
                super.write(text, offset, length);
                copy.write(text, offset, length);
              }
            }),
        false,
        false,
        columns);
  }

  public void report(Diagnostic diagnostic) {
    report(diagnostic.toString(), diagnostic.severity() == Diagnostic.Severity.ERROR);
  }

  /** Prints a located message, in the colour of an error or of a warning. */
  public void report(String rendered, boolean error) {
    String text = printable(rendered);
    if (colour) {
      String tint = error ? "\033[1;31m" : "\033[1;33m";
      text =
          text.replaceFirst(": (error|warning):", ": " + tint + "$1\033[0m:")
              .replaceFirst("(?m)^( +)(\\^+)$", "$1" + tint + "$2\033[0m")
              .replaceFirst("(?m)^  hint:", "  \033[36mhint\033[0m:");
    }
    out.flush();
    err.print((live ? "\r\033[K" : "") + text + "\n");
    err.flush();
  }

  /** Text from a model must not be able to send the terminal commands. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder(text);
    for (int i = 0; i < safe.length(); i++) {
      if (Character.isISOControl(safe.charAt(i))
          && safe.charAt(i) != '\n'
          && safe.charAt(i) != '\t') {
        safe.setCharAt(i, '\uFFFD');
      }
    }
    return safe.toString();
  }
}
