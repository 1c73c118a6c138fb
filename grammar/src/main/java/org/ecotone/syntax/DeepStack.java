package org.ecotone.syntax;

import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/**
 * Long formulas are read and evaluated by recursion, which needs more stack than a caller may have.
 */
public final class DeepStack {
  /** Ample for the deepest formula that the limits allow; only what is used takes memory. */
  private static final long STACK_BYTES = 256L << 20;

  private DeepStack() {}

  /** Does the work on a thread with room for that, and gives or throws what it did. */
  public static <T> T call(Supplier<T> work) {
    return call(work, () -> {});
  }

  /** If the caller is interrupted, {@code stop} is run, and the work is awaited all the same. */
  public static <T> T call(Supplier<T> work, Runnable stop) {
    if (Thread.currentThread() instanceof Deep) {
      return work.get();
    }
    FutureTask<T> task = new FutureTask<>(work::get);
    new Deep(task).start();
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return task.get();
        } catch (InterruptedException e) {
          interrupted = true;
          stop.run();
        }
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) Objects.requireNonNull(e.getCause());
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static final class Deep extends Thread {
    Deep(Runnable work) {
      super(null, work, "ecotone", STACK_BYTES);
      setDaemon(true);
    }
  }
}
