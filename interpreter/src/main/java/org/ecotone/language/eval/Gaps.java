package org.ecotone.language.eval;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.ecotone.runtime.Failure;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table that a list leaves out, so that it can still be paired with another by row.
 *
 * @param leftOut by row, from 0: a gap, or a value that was dropped for a gap in another column
 * @param counted whether an index and {@code length} count those rows too
 */
public record Gaps(Map<Integer, Cell> leftOut, boolean counted) {
  static final Gaps NONE = new Gaps(Map.of(), false);

  /** A value, a gap, or a failure that matters only if the row is ever read. */
  public record Cell(@Nullable Value value, @Nullable Failure failure) {
    static final Cell GAP = new Cell(null, null);

    static Cell of(Supplier<Optional<Value>> computation) {
      try {
        return new Cell(computation.get().orElse(null), null);
      } catch (Failure failure) {
        return new Cell(null, failure);
      }
    }

    Optional<Value> read() {
      if (failure != null) {
        throw failure;
      }
      return Optional.ofNullable(value);
    }
  }

  boolean isEmpty() {
    return leftOut.isEmpty();
  }

  /** The same rows, each as a gap. */
  Gaps blank() {
    Map<Integer, Cell> blanks = new HashMap<>();
    leftOut.keySet().forEach(row -> blanks.put(row, Cell.GAP));
    return new Gaps(blanks, counted);
  }

  Gaps map(UnaryOperator<Value> change) {
    if (isEmpty()) {
      return this;
    }
    Map<Integer, Cell> changed = new HashMap<>();
    leftOut.forEach((row, cell) -> changed.put(row, Cell.of(() -> cell.read().map(change))));
    return new Gaps(changed, counted);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Gaps that && counted == that.counted && leftOut.equals(that.leftOut);
  }

  @Override
  public int hashCode() {
    return leftOut.size();
  }
}
