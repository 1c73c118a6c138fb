package org.ecotone.syntax;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A stretch of a source, from {@code start} up to {@code end}, counted in chars. */
public record Span(Source source, int start, int end) {

  public String text() {
    return source.text().substring(start, end);
  }

  /** The text on one line, for use inside a message. */
  public String excerpt() {
    String text = text();
    return text.indexOf('\n') < 0 ? text : text.replaceAll("\\s*(#[^\n\"]*)?\n\\s*", " ");
  }

  /** Whether another stretch starts within this one. */
  public boolean holds(Span other) {
    return source.equals(other.source) && start <= other.start && other.start <= end;
  }

  public Span to(Span last) {
    return new Span(source, start, last.end);
  }

  public int line() {
    int line = 1;
    for (int i = 0; i < start; i++) {
      line += source.text().charAt(i) == '\n' ? 1 : 0;
    }
    return line;
  }

  public int column() {
    return source.text().codePointCount(lineStart(), start) + 1;
  }

  int lineStart() {
    return source.text().lastIndexOf('\n', start - 1) + 1;
  }

  int lineEnd() {
    int next = source.text().indexOf('\n', start);
    return next < 0 ? source.text().length() : next;
  }

  /** The place as {@code FILE:LINE:COLUMN}. */
  public String place() {
    return source.name() + ":" + line() + ":" + column();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Span that
        && start == that.start
        && end == that.end
        && Objects.equals(source, that.source);
  }

  @Override
  public int hashCode() {
    return Objects.hash(start, end, source);
  }
}
