package org.ecotone.language.eval;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.ecotone.language.eval.Gaps.Cell;
import org.ecotone.language.eval.Value.Items;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Span;

/**
 * Some lists side by side, each element in the row of the table that it came from. A value that is
 * no list stands in every row.
 */
public final class AlignedValues {
  private final List<IntFunction<Optional<Value>>> columns = new ArrayList<>();
  private final BitSet leftOut = new BitSet();
  private final int rows;
  private boolean counted;

  /** At least one of the values is a list. */
  private AlignedValues(List<Value> values, Items lead, Span span) {
    rows = lead.rows();
    for (Value value : values) {
      if (!(value instanceof Items list)) {
        columns.add(row -> Optional.of(value));
      } else if (list.rows() == rows) {
        add(list);
      } else if (list.items().size() == lead.items().size()) {
        add(new Items(list.items(), lead.gaps().blank()));
      } else {
        throw Failure.invalid(
            span,
            "A list of "
                + lead.items().size()
                + " cannot be paired with a list of "
                + list.items().size()
                + ".",
            "");
      }
    }
  }

  /** Lists pair if they come from tables of one length, or else if they have one length. */
  public static AlignedValues of(List<Value> values, Span span) {
    Items lead =
        values.stream()
            .filter(Items.class::isInstance)
            .map(Items.class::cast)
            .reduce((a, b) -> a.gaps().isEmpty() && !b.gaps().isEmpty() ? b : a)
            .orElseThrow();
    return new AlignedValues(values, lead, span);
  }

  static boolean anyList(List<Value> values) {
    for (Value value : values) {
      if (value instanceof Items) {
        return true;
      }
    }
    return false;
  }

  private void add(Items list) {
    if (list.gaps().isEmpty()) {
      columns.add(row -> Optional.of(list.items().get(row)));
      return;
    }
    Cell[] cells = new Cell[rows];
    Iterator<Value> listed = list.items().iterator();
    for (int row = 0; row < rows; row++) {
      Cell cell = list.gaps().leftOut().get(row);
      leftOut.set(row, cell != null || leftOut.get(row));
      cells[row] = cell != null ? cell : new Cell(listed.next(), null);
    }
    counted |= list.gaps().counted();
    columns.add(row -> cells[row].read());
  }

  public int rows() {
    return rows;
  }

  /** Whether no list leaves this row out. */
  public boolean isListed(int row) {
    return !leftOut.get(row);
  }

  /** Empty at a gap. */
  Optional<Value> cell(int column, int row) {
    return columns.get(column).apply(row);
  }

  /** The values of a row, listed or not; empty if one of them is a gap. */
  public Optional<List<Value>> complete(int row) {
    List<Value> values = new ArrayList<>(columns.size());
    for (IntFunction<Optional<Value>> column : columns) {
      Optional<Value> cell = column.apply(row);
      if (cell.isEmpty()) {
        return Optional.empty();
      }
      values.add(cell.get());
    }
    return Optional.of(values);
  }

  /** The list of an operation's results, which has a gap wherever an operand has. */
  Items map(Function<List<Value>, Value> operation) {
    return byRow(row -> complete(row).map(operation));
  }

  /** The list of a value for each row, which may be empty only where the row is left out. */
  Items byRow(IntFunction<Optional<Value>> value) {
    Request.check();
    List<Value> items = new ArrayList<>(rows);
    Map<Integer, Cell> others = new HashMap<>();
    for (int i = 0; i < rows; i++) {
      int row = i;
      Cell cell = Cell.of(() -> located(value, row));
      if (isListed(row)) {
        items.add(cell.read().orElseThrow());
      } else {
        others.put(row, cell);
      }
    }
    return new Items(items, others.isEmpty() ? Gaps.NONE : new Gaps(others, counted));
  }

  private static Optional<Value> located(IntFunction<Optional<Value>> value, int row) {
    try {
      return value.apply(row);
    } catch (Failure failure) {
      // A fault of kind is the same in every row, and one in a cell names its own.
      throw failure.kind() == Failure.Kind.NO_ANSWER ? failure.when("row " + (row + 1)) : failure;
    }
  }
}
