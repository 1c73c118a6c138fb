package org.ecotone.run;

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
import org.junit.jupiter.api.Test;

/** Work that is spread over threads. */
class ControlTest {
  private static final int THREADS = 3;

  @Test
  void aCallerFinishesWhileThePoolWaitsForItsLock() {
    Control control = new Control(THREADS);
    Object lock = new Object();
    Semaphore started = new Semaphore(0);
    Thread other =
        new Thread(
            () ->
                control.forEach(
                    THREADS,
                    i -> {
                      started.release();
                      synchronized (lock) {
                        control.check();
                      }
                    }));
    other.setDaemon(true);
    assertTimeoutPreemptively(
        Duration.ofSeconds(30),
        () -> {
          synchronized (lock) {
            other.start();
            started.acquire(THREADS);
            assertEquals(List.of(0, 1, 4, 9), control.map(4, i -> i * i));
          }
          other.join();
        });
  }

  @Test
  void theFirstFailureIsThrownEvenIfItComesLast() {
    for (int threads = 1; threads <= THREADS; threads++) {
      Control control = new Control(threads);
      Failure failure =
          assertThrows(
              Failure.class,
              () ->
                  control.forEach(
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
    Control control = new Control(THREADS);
    Set<Thread> seen = ConcurrentHashMap.newKeySet();
    control.forEach(
        40,
        i -> {
          Thread outer = Thread.currentThread();
          seen.add(outer);
          assertFalse(control.canSpread());
          control.forEach(3, j -> assertEquals(outer, Thread.currentThread()));
          LockSupport.parkNanos(1_000_000);
        });
    assertTrue(seen.size() <= THREADS && control.canSpread());
  }
}
