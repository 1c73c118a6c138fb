package org.ecotone.run;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.ecotone.api.Diagnostic;
import org.ecotone.api.EcotoneException;
import org.ecotone.output.Streams;
import org.jspecify.annotations.Nullable;

/** Reports what ends a piece of work. A stack trace is printed only under {@code --debug}. */
public record Faults(Streams streams, boolean debug) {
  /** Reports an error of the interpreter, and gives the exit code that it earns. */
  public Exit report(EcotoneException failure, String prefix) {
    for (Diagnostic error : failure.diagnostics()) {
      if (error.place().isPresent()) {
        streams.report(error);
      } else {
        streams.message(prefix + error);
      }
    }
    trace(failure.getCause());
    return Exit.of(failure);
  }

  /** The same for whatever the program around the interpreter threw. */
  public Exit reportOwn(Throwable fault, String prefix) {
    if (fault instanceof OutOfMemoryError || fault instanceof StackOverflowError) {
      streams.message(
          prefix
              + (fault instanceof OutOfMemoryError
                  ? "This needs more memory than Java was given."
                  : "The formulas are nested too deeply."));
      return Exit.INVALID;
    }
    streams.message(
        prefix
            + "Ecotone failed, through a fault of its own ("
            + fault.getClass().getSimpleName()
            + "). Please report it, with the model and the stack trace that `--debug` prints.");
    trace(fault);
    return Exit.NO_ANSWER;
  }

  void trace(@Nullable Throwable fault) {
    if (debug && fault != null) {
      StringWriter trace = new StringWriter();
      fault.printStackTrace(new PrintWriter(trace));
      streams.message(trace.toString().stripTrailing());
    }
  }
}
