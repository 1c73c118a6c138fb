package org.ecotone.language.data;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table without some of its lines, the same ones in each. It is a value, so no
 * answer depends on whether the file had to be parsed again.
 */
final class AlignedColumns implements Function<String, List<Value>> {
  /** A warning names this many lines, which fit on one line of its own. */
  private static final int LINES_LISTED = 10;

  /** About the size of a number in a list or in a tree set, with the object that holds it. */
  private static final long ELEMENT_BYTES = 64;

  private static final Cache.Kind<Set<Long>> GAPS =
      new Cache.Kind<>(lines -> ELEMENT_BYTES * lines.size());
  private static final Cache.Kind<List<Value>> COLUMNS =
      new Cache.Kind<>(cells -> ELEMENT_BYTES * cells.size());

  private final DataFile file;
  private final CsvTable table;
  private final Set<String> used;
  private final Set<Long> skipped;

  /** Leaves out the lines that have a gap in any of the columns {@code used}. */
  AlignedColumns(DataFile file, CsvTable table, Set<String> used) {
    this.file = file;
    this.table = table;
    this.used = used;
    skipped = Request.cached(GAPS, List.of(file, used), () -> table.incomplete(used));
  }

  AlignedColumns alignedFor(Set<String> others) {
    return new AlignedColumns(file, table, others);
  }

  @Override
  public List<Value> apply(String column) {
    return Request.cached(
        COLUMNS, List.of(file, used, column), () -> table.column(column, skipped));
  }

  /** Tells which lines are left out, if any are. */
  Value.Table asValue(Consumer<String> warn) {
    if (!skipped.isEmpty()) {
      warn.accept(
          skipped.size()
              + (skipped.size() == 1 ? " row" : " rows")
              + " of `"
              + file.name()
              + "` with a missing value "
              + (skipped.size() == 1 ? "is left out: line " : "are left out: lines ")
              + skipped.stream()
                  .limit(LINES_LISTED)
                  .map(String::valueOf)
                  .collect(Collectors.joining(", "))
              + (skipped.size() > LINES_LISTED ? ", …" : "."));
    }
    return new Value.Table(file.name(), table.header(), this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AlignedColumns that && file.equals(that.file) && used.equals(that.used);
  }

  @Override
  public int hashCode() {
    return Objects.hash(file, used);
  }
}
