package org.ecotone.output;

import org.ecotone.api.Diagnostic;
import org.ecotone.api.Place;
import org.jspecify.annotations.Nullable;

/** A file that may not be written or read as asked. It counts as wrong input. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient @Nullable Place place;
  private final String sentence;
  private final String hint;

  public Refusal(String sentence, String hint) {
    this(null, sentence, hint);
  }

  Refusal(@Nullable Place place, String sentence, String hint) {
    super((sentence + " " + hint).strip(), null, false, false);
    this.place = place;
    this.sentence = sentence;
    this.hint = hint;
  }

  Refusal at(@Nullable Place other) {
    return new Refusal(other, sentence, hint);
  }

  public Diagnostic diagnostic(Place fallback) {
    return (place == null ? fallback : place).diagnostic(Diagnostic.Severity.ERROR, sentence, hint);
  }
}
