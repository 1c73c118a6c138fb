package org.ecotone.query;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.ecotone.language.eval.Value.Num;

/**
 * Holds all quantities on cells at one level, where they are smooth functions of the parameters. A
 * difference of such values has a small error of its own, though each value's is large. So the
 * difference is what is refined.
 */
final class FixedGridLevel {
  private final int level;
  private Optional<GridError.Grid> grid = Optional.empty();

  private FixedGridLevel(int level) {
    this.level = level;
  }

  int level() {
    return level;
  }

  /** Notes the cells of a quantity that was held. Threads may call it. */
  synchronized void note(GridError.Grid used) {
    grid = Optional.of(grid.map(used::and).orElse(used));
  }

  boolean isUsed() {
    return grid().isPresent();
  }

  private synchronized Optional<GridError.Grid> grid() {
    return grid;
  }

  /** The work at each level in turn, if it reads anything on cells; and otherwise just once. */
  static Num refined(QueryContext query, Supplier<Num> work) {
    if (query.fixedGridLevel().isPresent()) {
      return work.get();
    }
    Refinement.Sample first = at(query, 0, work);
    return first.grid().isEmpty()
        ? new Num(first.value(), first.floor(), first.scale())
        : Refinement.estimate(
            query,
            resolution -> resolution.level() == 0 ? first : at(query, resolution.level(), work));
  }

  private static Refinement.Sample at(QueryContext query, int level, Supplier<Num> work) {
    FixedGridLevel fixed = new FixedGridLevel(level);
    Num value = query.holding(fixed, work);
    return new Refinement.Sample(value.value(), value.scale(), value.error(), List.of())
        .on(fixed.grid());
  }
}
