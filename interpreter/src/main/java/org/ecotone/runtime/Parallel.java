package org.ecotone.runtime;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Spreads independent work over the threads of the running request. */
public final class Parallel {
  private static final long STACK_BYTES = 64L << 20;

  private Parallel() {}

  public static int threads() {
    Request.Binding binding = Request.binding();
    return binding == null ? 1 : binding.request().threads();
  }

  /** Whether work started here would run on several threads. */
  public static boolean canSpread() {
    Request.Binding binding = Request.binding();
    return binding != null && binding.request().threads() > 1 && !binding.spread();
  }

  /**
   * Runs the tasks 0 to count − 1 and throws what the first failing one threw, whatever the number
   * of threads. Work inside a task is not spread again.
   */
  public static void forEach(int count, IntConsumer task) {
    if (count <= 1 || !canSpread()) {
      for (int i = 0; i < count; i++) {
        Request.check();
        task.accept(i);
      }
    } else {
      spread(requireNonNull(Request.binding()).request(), count, task);
    }
  }

  /** The results of independent tasks, in order. */
  public static <T> List<T> map(int count, IntFunction<T> task) {
    List<T> results = new ArrayList<>(Collections.nCopies(count, null));
    forEach(count, i -> results.set(i, task.apply(i)));
    return results;
  }

  /**
   * The caller works too, and waits only for tasks that have started. Every helper may be waiting
   * for a result that the caller is computing, so it must be able to finish alone.
   */
  private static void spread(Request request, int count, IntConsumer task) {
    Batch batch =
        new Batch(
            count,
            i -> {
              Request.check();
              task.accept(i);
            });
    Runnable drain =
        () ->
            request.bound(
                true,
                () -> {
                  batch.drain();
                  return batch;
                });
    for (int helper = 1; helper < Math.min(request.threads(), count); helper++) {
      request.helpers().execute(drain);
    }
    drain.run();
    Throwable thrown = batch.await();
    if (thrown != null) {
      throw unchecked(thrown);
    }
  }

  /**
   * Waits for a library call that never checks. If work is cancelled, the call runs on unheeded.
   */
  public static <T> T stoppable(Supplier<T> call) {
    CompletableFuture<T> result = CompletableFuture.supplyAsync(call, work -> worker(work).start());
    while (true) {
      try {
        return result.get(Request.POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        Request.check();
      } catch (InterruptedException e) {
        throw Request.interrupted();
      } catch (ExecutionException e) {
        throw unchecked(requireNonNull(e.getCause()));
      }
    }
  }

  private static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return (RuntimeException) thrown;
  }

  static Thread worker(Runnable work) {
    Thread thread = new Thread(null, work, "ecotone-worker", STACK_BYTES);
    thread.setDaemon(true);
    return thread;
  }
}
