package org.ecotone.numerics.discrete;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.ToLongFunction;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.jspecify.annotations.Nullable;

/**
 * A result at each resolution, computed when first needed from the one below, and kept. Finished
 * results are read without waiting. A missing one is computed by one thread, for which others wait;
 * if its request is cancelled, the next takes over.
 */
public final class RefinementSequence<T> {
  /** Computes one result. {@code below} is null on the first, and after one that failed. */
  public interface Level<T> {
    T solve(Resolution resolution, @Nullable T below);
  }

  private record Outcome<T>(@Nullable T result, @Nullable Failure failure) {}

  private final Level<T> level;
  private final List<Outcome<T>> outcomes = new CopyOnWriteArrayList<>();
  private final Lock extending = new ReentrantLock();

  public RefinementSequence(Level<T> level) {
    this.level = level;
  }

  /** Sequences as values of the cache, given the size of one result. */
  public static <T> Cache.Kind<RefinementSequence<T>> kind(ToLongFunction<T> bytes) {
    return new Cache.Kind<>(
        sequence -> {
          long sum = 0;
          for (Outcome<T> outcome : sequence.outcomes) {
            T result = outcome.result();
            sum += result == null ? 0 : bytes.applyAsLong(result);
          }
          return sum;
        });
  }

  public T at(int wanted) {
    while (outcomes.size() <= wanted) {
      Request.inTurn(extending, () -> outcomes.size() <= wanted && outcomes.add(next()));
    }
    Outcome<T> outcome = outcomes.get(wanted);
    T result = outcome.result();
    if (result == null) {
      throw requireNonNull(outcome.failure());
    }
    return result;
  }

  private Outcome<T> next() {
    int count = outcomes.size();
    try {
      return new Outcome<>(
          level.solve(new Resolution(count), count == 0 ? null : outcomes.get(count - 1).result()),
          null);
    } catch (Failure failure) {
      return new Outcome<>(null, failure);
    }
  }
}
