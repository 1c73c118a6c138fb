package org.ecotone.api;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.ecotone.command.Program;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.ecotone.runtime.Supervision;
import org.ecotone.syntax.DeepStack;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/** Runs each call of the API as one request, and words whatever ends it. */
record Engine(Cache cache, int threads, @Nullable Monitor monitor) {
  /** The work of one call. */
  interface Work<T> {
    T run() throws Program.Rejected;
  }

  /** Carries what a caller's own listener threw past the interpreter, unchanged. */
  private static final class FromListener extends RuntimeException {
    private static final long serialVersionUID = 1;

    FromListener(RuntimeException thrown) {
      super(null, thrown, false, false);
    }
  }

  static Engine fresh() {
    return new Engine(new Cache(), Runtime.getRuntime().availableProcessors(), null);
  }

  /** {@code place} is blamed for a failure that has none of its own. */
  <T> T call(@Nullable Span place, Work<T> work) {
    Supervision supervision = monitor == null ? new Supervision() : monitor.supervision();
    return DeepStack.call(
        () -> Request.run(cache, threads, supervision, () -> worded(place, work)),
        () -> supervision.cancel("Interrupted."));
  }

  void run(@Nullable Span place, Runnable work) {
    call(
        place,
        () -> {
          work.run();
          return true;
        });
  }

  private static <T> T worded(@Nullable Span place, Work<T> work) {
    try {
      return work.run();
    } catch (Program.Rejected rejected) {
      throw new EcotoneException(
          Failure.Kind.INVALID, rejected.errors().stream().map(Diagnostic::of).toList(), null);
    } catch (FromListener passed) {
      throw (RuntimeException) requireNonNull(passed.getCause());
    } catch (EcotoneException worded) {
      throw worded;
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError thrown) {
      throw EcotoneException.of(Failure.of(thrown), place);
    }
  }

  /** A caller's listener, whose exceptions are not taken for faults of ours. */
  static <T> Consumer<T> listening(Consumer<? super T> listener) {
    return value -> {
      try {
        listener.accept(value);
      } catch (RuntimeException thrown) {
        throw new FromListener(thrown);
      }
    };
  }
}
