package org.ecotone.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets work be stopped from outside, and spreads independent work over threads. */
public final class Control {
  /** Whether this thread is inside a task of spread work. */
  private static final ThreadLocal<Boolean> IN_TASK = ThreadLocal.withInitial(() -> false);

  private final int threads;
  private final AtomicReference<@Nullable Meter> outermost = new AtomicReference<>();
  private volatile @Nullable String stopped;
  private @Nullable ExecutorService pool;

  public Control(int threads) {
    this.threads = threads;
  }

  public int threads() {
    return threads;
  }

  /** Whether work started here would run on several threads. */
  public boolean canSpread() {
    return threads > 1 && !(Thread.currentThread() instanceof Worker) && !IN_TASK.get();
  }

  /** Makes all running work throw soon, with this sentence, until {@link #resume}. */
  public void stop(String sentence) {
    stopped = sentence;
  }

  /** Stops all work once so many seconds have passed. */
  public void stopAfter(double seconds) {
    CompletableFuture.delayedExecutor((long) (seconds * 1e9), TimeUnit.NANOSECONDS, Runnable::run)
        .execute(() -> stop("The time limit of " + Digits.brief(seconds) + " s was reached."));
  }

  /** Counts the steps of a piece of work. Only the outermost one is reported. */
  public final class Meter implements AutoCloseable {
    private final long steps;
    private final AtomicLong done = new AtomicLong();

    private Meter(long steps) {
      this.steps = steps;
      outermost.compareAndSet(null, this);
    }

    public void advance() {
      done.incrementAndGet();
    }

    @Override
    public void close() {
      outermost.compareAndSet(this, null);
    }
  }

  public Meter meter(long steps) {
    return new Meter(steps);
  }

  /** The share of the outermost counted work that is done, or NaN. */
  public double progress() {
    Meter meter = outermost.get();
    return meter == null ? Double.NaN : Math.min(0.99, (double) meter.done.get() / meter.steps);
  }

  public void resume() {
    stopped = null;
  }

  /** Called in every loop that may run long. */
  public void check() {
    String sentence = stopped;
    if (sentence != null) {
      throw Failure.stopped(sentence);
    }
  }

  /**
   * Runs the tasks 0 to count − 1 and throws what the first failing one threw, whatever the number
   * of threads. Work inside a task is not spread again.
   */
  public void forEach(int count, IntConsumer task) {
    if (count == 1 || !canSpread()) {
      for (int i = 0; i < count; i++) {
        check();
        task.accept(i);
      }
    } else if (count > 0) {
      spread(count, task);
    }
  }

  /**
   * The caller works too, and waits only for tasks that have started. It may hold a lock that every
   * thread of the pool is waiting for, so it must be able to finish alone.
   */
  private void spread(int count, IntConsumer task) {
    Batch batch =
        new Batch(
            count,
            i -> {
              check();
              task.accept(i);
            });
    for (int helper = 1; helper < Math.min(threads, count); helper++) {
      pool().execute(batch::drain);
    }
    IN_TASK.set(true);
    try {
      batch.drain();
    } finally {
      IN_TASK.remove();
    }
    Throwable thrown = batch.await();
    if (thrown != null) {
      throw unchecked(thrown);
    }
  }

  /** Waits for a library call that never checks. If work is stopped, the call runs on unheeded. */
  public <T> T stoppable(Supplier<T> call) {
    CompletableFuture<T> result =
        CompletableFuture.supplyAsync(call, work -> new Worker(work).start());
    while (true) {
      try {
        return result.get(50, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        check();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw Failure.stopped("The work was interrupted.");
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

  /** The results of independent tasks, in order. */
  public <T> List<T> map(int count, IntFunction<T> task) {
    List<T> results = new ArrayList<>(Collections.nCopies(count, null));
    forEach(count, i -> results.set(i, task.apply(i)));
    return results;
  }

  private synchronized ExecutorService pool() {
    if (pool == null) {
      int helpers = threads - 1;
      ThreadPoolExecutor executor =
          new ThreadPoolExecutor(
              helpers, helpers, 5, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Worker::new);
      executor.allowCoreThreadTimeOut(true);
      pool = executor;
    }
    return pool;
  }

  private static final class Worker extends Thread {
    private static final long STACK_BYTES = 64L << 20;

    Worker(Runnable work) {
      super(null, work, "ecotone-worker", STACK_BYTES);
      setDaemon(true);
    }
  }
}
