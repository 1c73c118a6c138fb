package org.ecotone.language.data;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.ecotone.language.eval.Value;

/** The columns of a table without some of its lines, the same ones in each. */
final class AlignedColumns implements Function<String, List<Value>> {
  private static final int LINES_LISTED = 10;

  private final CsvTable table;
  private final Set<Long> skipped;
  private final Map<String, List<Value>> read = new ConcurrentHashMap<>();

  /** Leaves out the lines that have a gap in any of the columns {@code used}. */
  AlignedColumns(CsvTable table, Set<String> used) {
    this.table = table;
    this.skipped = table.incomplete(used);
  }

  CsvTable table() {
    return table;
  }

  @Override
  public List<Value> apply(String column) {
    return read.computeIfAbsent(column, key -> table.column(column, skipped));
  }

  /** Tells which lines are left out, if any are. */
  void report(String name, Consumer<String> warn) {
    if (!skipped.isEmpty()) {
      warn.accept(
          skipped.size()
              + (skipped.size() == 1 ? " row" : " rows")
              + " of `"
              + name
              + "` with a missing value "
              + (skipped.size() == 1 ? "is left out: line " : "are left out: lines ")
              + skipped.stream()
                  .limit(LINES_LISTED)
                  .map(String::valueOf)
                  .collect(Collectors.joining(", "))
              + (skipped.size() > LINES_LISTED ? ", …" : "."));
    }
  }
}
