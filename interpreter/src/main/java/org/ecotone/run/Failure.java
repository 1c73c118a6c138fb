package org.ecotone.run;

import java.util.Arrays;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/** A run that cannot go on, worded for the user. Inner stages may leave the place to outer ones. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Whose fault it is, which decides the exit code. */
  public enum Kind {
    /** The model, a file or the call is wrong. */
    INVALID,
    /** The work is past a stated limit. */
    LIMIT,
    /** The question has no answer, or none within the tolerance. */
    NO_ANSWER,
    /** The user, or the time limit, stopped the work. */
    STOPPED
  }

  private final Kind kind;
  private final String sentence;
  private final String hint;
  private final transient @Nullable Span span;

  private Failure(Kind kind, @Nullable Span span, String sentence, String hint) {
    super(sentence, null, false, false);
    this.kind = kind;
    this.span = span;
    this.sentence = sentence;
    this.hint = hint;
  }

  public static Failure invalid(@Nullable Span span, String sentence, String hint) {
    return new Failure(Kind.INVALID, span, sentence, hint);
  }

  public static Failure limit(@Nullable Span span, String sentence, String hint) {
    return new Failure(Kind.LIMIT, span, sentence, hint);
  }

  public static Failure noAnswer(@Nullable Span span, String sentence, String hint) {
    return new Failure(Kind.NO_ANSWER, span, sentence, hint);
  }

  static Failure stopped(String sentence) {
    return new Failure(Kind.STOPPED, null, sentence, "");
  }

  /** Words whatever was thrown, so that no user sees a stack trace. */
  public static Failure of(Throwable thrown) {
    if (thrown instanceof Failure failure) {
      return failure;
    } else if (thrown instanceof OutOfMemoryError) {
      return limit(
          null,
          "This needs more memory than Java was given.",
          "Loosen the tolerance, or raise the limit, as in ECOTONE_JAVA_OPTIONS=-Xmx8g.");
    } else if (thrown instanceof StackOverflowError) {
      return limit(
          null, "The formulas are nested too deeply, or defined in terms of themselves.", "");
    }
    String where =
        Arrays.stream(thrown.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith("org.ecotone"))
            .findFirst()
            .map(frame -> " in " + frame.getFileName() + ", line " + frame.getLineNumber())
            .orElse("");
    return noAnswer(
        null,
        "Ecotone failed, through a fault of its own ("
            + thrown.getClass().getSimpleName()
            + where
            + ").",
        "Please report it, with the model.");
  }

  public String hint() {
    return hint;
  }

  public Kind kind() {
    return kind;
  }

  public String sentence() {
    return sentence;
  }

  /** Places this at {@code outer}, unless it has a place in the user's own text already. */
  public Failure at(Span outer) {
    return span != null && !span.source().isLibrary()
        ? this
        : new Failure(kind, outer, sentence, hint);
  }

  /** Adds the value of a swept parameter, as in "L = 3". */
  public Failure when(String binding) {
    return kind == Kind.STOPPED
        ? this
        : new Failure(kind, span, "With " + binding + ": " + sentence, hint);
  }

  public Diagnostic diagnostic(Span fallback) {
    return Diagnostic.error(span == null ? fallback : span, sentence, hint);
  }
}
