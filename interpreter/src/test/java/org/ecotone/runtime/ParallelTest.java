package org.ecotone.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Work that is spread over threads. */
class ParallelTest {
  private static final int THREADS = 3;

  private static <T> T within(int threads, Supplier<T> work) {
    return Request.run(new Cache(), threads, new Supervision(), work);
  }

  private static void forEach(int threads, int count, IntConsumer task) {
    within(
        threads,
        () -> {
          Parallel.forEach(count, task);
          return count;
        });
  }

  @Test
  void aCallerFinishesWhileOtherThreadsWaitForItsLock() {
    Object lock = new Object();
    Semaphore started = new Semaphore(0);
    Thread other =
        new Thread(
            () ->
                forEach(
                    THREADS,
                    THREADS,
                    i -> {
                      started.release();
                      synchronized (lock) {
                        Request.check();
                      }
                    }));
    other.setDaemon(true);
    assertTimeoutPreemptively(
        Duration.ofSeconds(30),
        () -> {
          synchronized (lock) {
            other.start();
            started.acquire(THREADS);
            assertEquals(List.of(0, 1, 4, 9), within(THREADS, () -> Parallel.map(4, i -> i * i)));
          }
          other.join();
        });
  }

  @Test
  void theFirstFailureIsThrownEvenIfItComesLast() {
    for (int threads = 1; threads <= THREADS; threads++) {
      int allowed = threads;
      Failure failure =
          assertThrows(
              Failure.class,
              () ->
                  forEach(
                      allowed,
                      50,
                      i -> {
                        LockSupport.parkNanos(i == 7 ? 50_000_000 : 0);
                        if (i >= 7) {
                          throw Failure.noAnswer(null, "task " + i, "");
                        }
                      }));
      assertEquals("task 7", failure.sentence());
    }
  }

  @Test
  void nestedWorkStaysOnItsThreadAndNoMoreThreadsWorkThanAllowed() {
    Set<Thread> seen = ConcurrentHashMap.newKeySet();
    forEach(
        THREADS,
        40,
        i -> {
          Thread outer = Thread.currentThread();
          seen.add(outer);
          assertFalse(Parallel.canSpread());
          Parallel.forEach(3, j -> assertEquals(outer, Thread.currentThread()));
          LockSupport.parkNanos(1_000_000);
        });
    assertTrue(seen.size() <= THREADS && within(THREADS, Parallel::canSpread));
  }
}
