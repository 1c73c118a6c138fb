package org.ecotone.solve;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ecotone.discrete.Resolution;
import org.ecotone.run.Failure;
import org.jspecify.annotations.Nullable;

/** A result at each resolution, computed when first needed from the one below, and kept. */
public final class Ladder<T> {
  /** Computes one rung. {@code below} is null on the first, and after one that failed. */
  public interface Rung<T> {
    T climb(Resolution resolution, @Nullable T below);
  }

  private final Rung<T> rung;
  private final List<Optional<T>> results = new ArrayList<>();
  private final Map<Integer, Failure> failures = new HashMap<>();

  public Ladder(Rung<T> rung) {
    this.rung = rung;
  }

  public synchronized T at(int level) {
    for (int next = results.size(); next <= level; next++) {
      try {
        results.add(
            Optional.of(
                rung.climb(
                    new Resolution(next), next == 0 ? null : results.get(next - 1).orElse(null))));
      } catch (Failure failure) {
        if (failure.kind() == Failure.Kind.STOPPED) {
          throw failure;
        }
        results.add(Optional.empty());
        failures.put(next, failure);
      }
    }
    return results.get(level).orElseThrow(() -> requireNonNull(failures.get(level)));
  }
}
