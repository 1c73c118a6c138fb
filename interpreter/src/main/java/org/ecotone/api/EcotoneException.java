package org.ecotone.api;

import java.util.List;
import java.util.stream.Collectors;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/**
 * A wrong model or question, or one with no answer. The message is the one that the command line
 * prints. If the fault is Ecotone's own, {@link #getCause} holds it with its stack trace.
 */
public final class EcotoneException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Failure.Kind kind;
  private final transient List<Diagnostic> diagnostics;

  EcotoneException(Failure.Kind kind, List<Diagnostic> diagnostics, @Nullable Throwable fault) {
    super(diagnostics.stream().map(Diagnostic::toString).collect(Collectors.joining("\n")), fault);
    this.kind = kind;
    this.diagnostics = diagnostics;
  }

  /** {@code fallback} is the place to blame if the failure has none of its own. */
  static EcotoneException of(Failure failure, @Nullable Span fallback) {
    Diagnostic error =
        new Diagnostic(
            Diagnostic.Severity.ERROR,
            failure.place().orElse(fallback),
            failure.sentence(),
            failure.hint());
    return new EcotoneException(failure.kind(), List.of(error), failure.getCause());
  }

  /**
   * True where the command line would exit with 2; false where the question has no answer, and it
   * would exit with 3.
   */
  public boolean isBadInput() {
    return switch (kind) {
      case INVALID, LIMIT, CANCELLED -> true;
      case NO_ANSWER, INTERNAL -> false;
    };
  }

  /** Whether a {@link Monitor}, or an interrupt of the calling thread, stopped the work. */
  public boolean isCancelled() {
    return kind == Failure.Kind.CANCELLED;
  }

  /** Each error, in the order of the text. There is at least one. */
  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }
}
