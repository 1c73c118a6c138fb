package org.ecotone.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the cache keeps, and that it never holds up other work. */
class CacheTest {
  private static final Cache.Kind<Object> SMALL = Cache.Kind.small();
  private static final Cache.Kind<AtomicLong> GROWING = new Cache.Kind<>(AtomicLong::get);

  private final Cache cache = new Cache(1000);

  private <T> T request(Supplier<T> work) {
    return Request.run(cache, 1, new Supervision(), work);
  }

  private static Object small(Object key) {
    return Request.cached(SMALL, List.of(key), Object::new);
  }

  @Test
  void keysAreValuesAndKindsDoNotMix() {
    Object first = request(() -> small(List.of(1, 2)));
    assertSame(first, request(() -> small(new ArrayList<>(List.of(1, 2)))));
    assertNotSame(
        first,
        request(() -> Request.cached(Cache.Kind.small(), List.of(List.of(1, 2)), Object::new)));
    assertNotSame(first, small(List.of(1, 2)), "outside a request nothing is remembered");
  }

  @Test
  void aRequestKeepsAllThatItUsesAndLaterOnesDropIt() {
    Object first =
        request(() -> IntStream.range(0, 3000).mapToObj(CacheTest::small).toList().get(0));
    assertSame(first, request(() -> small(0)));
    IntStream.range(3000, 6000).forEach(i -> request(() -> small(i)));
    assertTrue(cache.size() <= 600, "entries: " + cache.size());
  }

  @Test
  void aValueThatOutgrowsTheBudgetGoesAndSmallOnesStay() {
    Object kept = request(() -> small("kept"));
    Supplier<AtomicLong> growing = () -> Request.cached(GROWING, List.of(), AtomicLong::new);
    AtomicLong value = request(growing);
    value.set(900);
    assertSame(value, request(growing));
    value.set(1100);
    request(growing);
    assertNotSame(value, request(growing));
    assertSame(kept, request(() -> small("kept")));
  }

  @Test
  void anotherThreadUsesTheCacheWhileAValueIsComputed() {
    Supplier<Object> viaAnotherThread =
        () -> CompletableFuture.supplyAsync(() -> request(() -> small("same"))).join();
    Object stored =
        assertTimeoutPreemptively(
            Duration.ofSeconds(30),
            () -> request(() -> Request.cached(SMALL, List.of("same"), viaAnotherThread)));
    assertSame(stored, request(() -> small("same")));
    assertEquals(1, cache.size());
  }
}
