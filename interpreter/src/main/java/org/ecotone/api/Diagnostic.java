package org.ecotone.api;

import java.util.Objects;
import java.util.Optional;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/** An error or a warning. */
public final class Diagnostic implements Result {
  /** An error stops a run; a warning does not. */
  public enum Severity {
    ERROR,
    WARNING
  }

  private final Severity severity;
  private final @Nullable Span span;
  private final String message;
  private final String hint;

  Diagnostic(Severity severity, @Nullable Span span, String message, String hint) {
    this.severity = severity;
    this.span = span;
    this.message = message;
    this.hint = hint;
  }

  static Diagnostic of(org.ecotone.syntax.Diagnostic inner) {
    Severity severity =
        switch (inner.severity()) {
          case ERROR -> Severity.ERROR;
          case WARNING -> Severity.WARNING;
        };
    return new Diagnostic(severity, inner.span(), inner.message(), inner.hint());
  }

  public Severity severity() {
    return severity;
  }

  /** Empty if no part of a model is to blame, as for a file that cannot be read. */
  public Optional<Place> place() {
    return Optional.ofNullable(span).map(Place::new);
  }

  public String message() {
    return message;
  }

  /** What might mend it; empty if there is no advice. */
  public String hint() {
    return hint;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Diagnostic that
        && severity == that.severity
        && Objects.equals(span, that.span)
        && message.equals(that.message)
        && hint.equals(that.hint);
  }

  @Override
  public int hashCode() {
    return Objects.hash(severity, span, message, hint);
  }

  /** As the command line prints it: the place, the message, the line with a caret, and the hint. */
  @Override
  public String toString() {
    if (span == null) {
      return (message + " " + hint).strip();
    }
    return (severity == Severity.ERROR
            ? org.ecotone.syntax.Diagnostic.error(span, message, hint)
            : org.ecotone.syntax.Diagnostic.warning(span, message, hint))
        .render();
  }
}
