package org.ecotone.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One model in a process that lives long and serves several threads. */
class LongLifeTest {
  private static final int THREADS = 4;

  /** One kilobyte kept for each of the later calls would exceed this. */
  private static final long FLAT_BYTES = 6_000_000;

  private static final String ENDLESS =
      "sum(sum((mean(u) with L = 4 + j/1000 + k/1e7) for j in 1..1000) for k in 1..1000)";

  private final Ecotone model =
      Ecotone.parse(
          "param L = 4, r = 1; patch p = interval(L); patch pond = mixed(1); "
              + "species u in p { diffusion 1; growth u*(r - u); boundary absorbing }; "
              + "species v in pond { growth r - v; initial 0 }");

  private void call(int i) {
    double r = 1 + i / 1e4;
    Ecotone varied = model.with("r", r);
    switch (i % 4) {
      case 0 ->
          assertEquals(
              r - Math.PI * Math.PI / 16, varied.evaluate("invasion(u)").value(), 1e-6 * r);
      case 1 ->
          assertEquals(r * (1 - Math.exp(-2)), varied.evaluate("v with t = 2").value(), 1e-6 * r);
      case 2 -> assertTrue(varied.evaluate("peak(u)").value() < r);
      default ->
          assertEquals(
              r,
              ((NamedAnswer) varied.run("show total(v*" + (i + 1) + ")/" + (i + 1)).get(0))
                  .answer()
                  .value(),
              1e-6 * r);
    }
  }

  private long heapAfter(ExecutorService pool, int from, int to)
      throws InterruptedException, ExecutionException {
    List<Callable<Object>> calls =
        IntStream.range(from, to).mapToObj(i -> Executors.callable(() -> call(i))).toList();
    for (Future<Object> done : pool.invokeAll(calls)) {
      done.get();
    }
    return used();
  }

  private static long used() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  @Test
  void tenThousandVariedCallsRunInAFlatHeap() throws InterruptedException, ExecutionException {
    ExecutorService pool = Executors.newFixedThreadPool(THREADS);
    try {
      long early = heapAfter(pool, 0, 2000);
      long late = heapAfter(pool, 2000, 10_000);
      assertTrue(late - early < FLAT_BYTES, "from " + early + " to " + late + " bytes");
    } finally {
      pool.shutdownNow();
    }
  }

  @Test
  void aCancelledCallSpoilsNeitherOthersNorWhatIsRemembered() {
    String question = "total(u) with t = 30, L = 40";
    double expected = Ecotone.parse(model.sources().get("<model>")).evaluate(question).value();
    for (int millis = 0; millis < 40; millis += 3) {
      Monitor monitor = new Monitor();
      monitor.cancelAfter(Duration.ofMillis(millis));
      assertTrue(
          assertThrows(
                  EcotoneException.class,
                  () -> model.withMonitor(monitor).evaluate("(" + question + ") + " + ENDLESS))
              .isCancelled());
    }
    assertEquals(expected, model.evaluate(question).value());
  }

  @Test
  void interruptingTheCallerCancelsItsWork() {
    FutureTask<Answer> call = new FutureTask<>(() -> model.evaluate(ENDLESS));
    Thread caller = new Thread(call);
    caller.start();
    caller.interrupt();
    assertTrue(
        ((EcotoneException) assertThrows(ExecutionException.class, call::get).getCause())
            .isCancelled());
  }

  @Test
  void aMonitorSeesATableAdvance() {
    Monitor monitor = new Monitor();
    Session session = model.withMonitor(monitor).session(warning -> {});
    List<Double> shares = new ArrayList<>();
    session.run(
        session.commands("table k for k in 1..4 step 1").get(0),
        table ->
            ((Table) table).forEach(0, 4, 1, row -> shares.add(monitor.progress().orElseThrow())));
    assertEquals(List.of(0.0, 0.25, 0.5, 0.75), shares);
    assertTrue(monitor.progress().isEmpty());
  }
}
