package org.ecotone.api;

import org.ecotone.syntax.Span;

/** A stretch of a model's text. */
public final class Place {
  private final Span span;

  Place(Span span) {
    this.span = span;
  }

  /** The name of the file, as messages give it. */
  public String file() {
    return span.source().name();
  }

  /** The line of its start, counted from 1. */
  public int line() {
    return span.line();
  }

  /** The column of its start, counted from 1. */
  public int column() {
    return span.column();
  }

  public String text() {
    return span.text();
  }

  /** Whether another place starts within this one. */
  public boolean contains(Place other) {
    return span.holds(other.span);
  }

  /** A message of the caller's own about this place, in the form of Ecotone's. */
  public Diagnostic diagnostic(Diagnostic.Severity severity, String message, String hint) {
    return new Diagnostic(severity, span, message, hint);
  }

  /** As {@code FILE:LINE:COLUMN}. */
  @Override
  public String toString() {
    return span.place();
  }
}
