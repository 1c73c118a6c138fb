package org.ecotone.syntax;

/** Something to tell the user about a place in a model. An empty hint is left out. */
public record Diagnostic(
    Severity severity, Span span, String message, String hint, boolean undeclared) {
  /** The characters of a long line that are shown on each side of the place. */
  private static final int CONTEXT = 70;

  /** An error stops a run; a warning does not. */
  public enum Severity {
    ERROR,
    WARNING
  }

  public static Diagnostic error(Span span, String message, String hint) {
    return new Diagnostic(Severity.ERROR, span, message, hint, false);
  }

  /** An error that a later declaration would mend. */
  public static Diagnostic undeclared(Span span, String message, String hint) {
    return new Diagnostic(Severity.ERROR, span, message, hint, true);
  }

  public static Diagnostic warning(Span span, String message, String hint) {
    return new Diagnostic(Severity.WARNING, span, message, hint, false);
  }

  /** The place and the sentence, then the source line, a caret and the hint. */
  public String render() {
    String text = span.source().text();
    int from = Math.max(span.lineStart(), span.start() - CONTEXT);
    int marked = Math.min(Math.min(span.end(), span.lineEnd()), span.start() + 2 * CONTEXT);
    int to = Math.min(span.lineEnd(), marked + CONTEXT);
    StringBuilder out = new StringBuilder(span.place());
    out.append(severity == Severity.ERROR ? ": error: " : ": warning: ").append(message);
    if (from < to) {
      out.append("\n    ").append(text.substring(from, to).replaceAll("\\p{Cc}", " "));
      out.append("\n    ").append(" ".repeat(width(text.substring(from, span.start()))));
      out.append("^".repeat(Math.max(1, width(text.substring(span.start(), marked)))));
    }
    return (hint.isEmpty() ? out : out.append("\n  hint: ").append(hint)).toString();
  }

  private static int width(String text) {
    return (int)
        text.codePoints().filter(c -> Character.getType(c) != Character.NON_SPACING_MARK).count();
  }
}
