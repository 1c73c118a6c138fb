package org.ecotone.language.eval;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Gaps.Cell;
import org.ecotone.language.eval.Value.Items;
import org.ecotone.language.eval.Value.Table;
import org.ecotone.language.model.Kind;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Expr;

/** The columns of a table, as lists that stay aligned, and the tables of some of its rows. */
final class TableFunctions {
  /** A warning names this many lines, which fit on one line of its own. */
  private static final int LINES_LISTED = 10;

  /** About the size of a number in a list, with the object that holds it. */
  private static final long ELEMENT_BYTES = 64;

  private static final Cache.Kind<Listed> COLUMNS =
      new Cache.Kind<>(column -> ELEMENT_BYTES * column.list().rows());

  private record Listed(Items list, List<String> warnings) {}

  private final Evaluator evaluator;
  private final LastResults<Table> selections = new LastResults<>();

  TableFunctions(Evaluator evaluator) {
    this.evaluator = evaluator;
  }

  private Table table(Expr expr, Context context) {
    return Operands.as(Table.class, Kind.TABLE, evaluator.evaluate(expr, context), expr.span());
  }

  Items column(Expr.Column e, Context context) {
    Table table = table(e.target(), context);
    Set<String> used = evaluator.questions().alignedColumns(table, e.target());
    Listed column =
        Request.cached(
            COLUMNS,
            List.of(table.sheet(), table.keepsRows(), used, e.name()),
            () -> listed(table, used, e.name()));
    column.warnings().forEach(message -> evaluator.questions().warn(table.call(), message));
    return column.list();
  }

  private static BitSet incomplete(Table table, Set<String> used) {
    BitSet rows = new BitSet();
    if (!table.keepsRows()) {
      used.forEach(column -> rows.or(table.sheet().gaps(column)));
    }
    return rows;
  }

  private static Listed listed(Table table, Set<String> used, String name) {
    BitSet skipped = incomplete(table, used);
    // Any other column is only ever read by row, and so loses nothing.
    boolean aligned = used.contains(name);
    Sheet.Column column = table.sheet().column(name, aligned ? skipped : new BitSet());
    List<Value> items = new ArrayList<>();
    Map<Integer, Cell> leftOut = new HashMap<>();
    for (int row = 0; row < column.cells().size(); row++) {
      Optional<Value> cell = column.cells().get(row);
      if (cell.isEmpty() || skipped.get(row)) {
        leftOut.put(row, new Cell(cell.orElse(null), null));
      } else {
        items.add(cell.get());
      }
    }
    List<String> warnings = new ArrayList<>();
    column.doubt().ifPresent(warnings::add);
    if (aligned && !skipped.isEmpty()) {
      warnings.add(leftOut(table.sheet(), skipped));
    }
    Gaps gaps = leftOut.isEmpty() ? Gaps.NONE : new Gaps(leftOut, table.keepsRows());
    return new Listed(new Items(items, gaps), warnings);
  }

  private static String leftOut(Sheet sheet, BitSet skipped) {
    int count = skipped.cardinality();
    return count
        + (count == 1 ? " row of `" : " rows of `")
        + sheet.name()
        + "` with a missing value "
        + (count == 1 ? "is" : "are")
        + " left out: "
        + sheet.unit()
        + (count == 1 ? " " : "s ")
        + skipped.stream()
            .limit(LINES_LISTED)
            .mapToObj(row -> String.valueOf(sheet.position(row)))
            .collect(Collectors.joining(", "))
        + (count > LINES_LISTED ? ", …" : ".");
  }

  Table rows(Expr.Call call, Context context) {
    Expr test = call.arguments().get(1);
    Table table = table(call.arguments().get(0), context);
    Value tested = evaluator.evaluate(test, context);
    return selections.of(
        call.span(),
        List.of(table, tested),
        () -> rows(call, table, evaluator.operands().constant(tested, context, test.span())));
  }

  private Table rows(Expr.Call call, Table table, Value tested) {
    Expr target = call.arguments().get(0);
    Expr test = call.arguments().get(1);
    if (!(tested instanceof Items condition)) {
      throw Failure.invalid(
          test.span(),
          "Expected a condition for each row here, not a single value.",
          "`==` between two lists is one truth. To compare two columns by row, write `a - b == 0`.");
    }
    int size = table.sheet().rows();
    BitSet absent =
        condition.rows() == size
            ? new BitSet()
            : incomplete(table, evaluator.questions().alignedColumns(table, target));
    List<Integer> rows = IntStream.range(0, size).filter(row -> !absent.get(row)).boxed().toList();
    if (condition.rows() != rows.size()) {
      throw Failure.invalid(
          test.span(),
          "This condition has " + condition.rows() + " rows, but the table has " + size + ".",
          "");
    }
    AlignedValues truths = AlignedValues.of(List.of(condition), test.span());
    List<Integer> picked = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      if (truths.cell(0, i).filter(cell -> holds(cell, test)).isPresent()) {
        picked.add(rows.get(i));
      }
    }
    return new Table(
        new SelectedRows(table.sheet(), picked), Table.originOf(call), call.span(), false);
  }

  private boolean holds(Value cell, Expr test) {
    Value.Truth truth = Operands.as(Value.Truth.class, Kind.TRUTH, cell, test.span());
    if (!truth.sure()) {
      evaluator
          .questions()
          .warn(
              test.span(),
              "In some row the two sides differ by less than their errors, so rounding decided it.");
    }
    return truth.value();
  }
}
