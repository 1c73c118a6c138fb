package org.ecotone.language.data;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Builtin;
import org.ecotone.language.model.Model;
import org.ecotone.language.model.Uses;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Declaration.Role;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.Statement;

/**
 * Which columns of which table a model and its commands use as lists, told from their text. Those
 * lose the same rows, so that their elements stay aligned under any loop or index. A column that is
 * only read by row, as in a condition of {@code rows}, costs the others nothing.
 */
final class ColumnUses {
  /** The origin of a table that the text does not tell, such as a function's argument. */
  private static final String ANY_TABLE = "";

  /** Longer than any chain of names for one table; it ends a circular one. */
  private static final int MAX_CHAIN = 50;

  private record Visit(Expr expr, boolean byRow) {}

  private final Model model;
  private final Map<String, Set<String>> byOrigin = new HashMap<>();

  /** For the places where a table is named. */
  private final Map<Span, String> origins = new HashMap<>();

  ColumnUses(Model model, List<? extends Statement> statements) {
    this.model = model;
    Stream.concat(model.declarations().stream(), statements.stream()).forEach(this::note);
  }

  /** The same for every spelling of a file's name. */
  static String originOf(String file, Span call) {
    return DataFile.path(file, call).map(Path::normalize).map(Path::toString).orElse("")
        + file.substring(DataFile.withoutLayer(file).length());
  }

  /** The columns that stay aligned in a table, which {@code target} gave. */
  Set<String> alignedIn(Value.Table table, Expr target) {
    Set<String> columns = new HashSet<>();
    // The two origins differ where a parameter has been given another table.
    for (String origin :
        List.of(ANY_TABLE, table.origin(), origins.getOrDefault(target.span(), ANY_TABLE))) {
      columns.addAll(byOrigin.getOrDefault(origin, Set.of()));
    }
    return columns;
  }

  /** A value that differs wherever the alignment may. */
  Object key() {
    return byOrigin;
  }

  private void note(Statement statement) {
    Set<String> locals = locals(statement);
    Deque<Visit> open = new ArrayDeque<>();
    for (Expr expr : Uses.expressions(statement)) {
      boolean byRow =
          statement instanceof Command.Fit fit
              && fit.data().size() > 1
              && !fit.predictions().contains(expr);
      open.push(new Visit(expr, byRow));
    }
    while (!open.isEmpty()) {
      Visit visit = open.pop();
      if (visit.expr() instanceof Expr.Column column) {
        String origin = origin(column.target(), locals, 0).orElse(ANY_TABLE);
        origins.put(column.target().span(), origin);
        if (!visit.byRow()) {
          byOrigin.computeIfAbsent(origin, key -> new HashSet<>()).add(column.name());
        }
      }
      List<Expr> children = visit.expr().children();
      for (int i = 0; i < children.size(); i++) {
        open.push(new Visit(children.get(i), isReadByRow(visit, i)));
      }
    }
  }

  private boolean isReadByRow(Visit parent, int child) {
    Expr expr = parent.expr();
    if (expr instanceof Expr.Call call) {
      Builtin builtin = builtin(call).orElse(null);
      return child < call.arguments().size()
          && builtin != null
          && ((child > 0 && (builtin == Builtin.ROWS || builtin == Builtin.INTERPOLATE))
              || (parent.byRow() && builtin.operation().isPresent()));
    }
    return parent.byRow()
        && (expr instanceof Expr.Binary
            || expr instanceof Expr.Negative
            || expr instanceof Expr.Not
            || expr instanceof Expr.Comparison);
  }

  private Optional<Builtin> builtin(Expr.Call call) {
    return model.callable(Role.FUNCTION, call.callee()).isPresent()
        ? Optional.empty()
        : Builtin.named(call.callee().id());
  }

  /** The names that are bound somewhere in a statement, and so may not be the declared ones. */
  private static Set<String> locals(Statement statement) {
    Set<String> names = new HashSet<>();
    if (statement instanceof Declaration.Callable function) {
      function.formals().forEach(formal -> names.add(formal.id()));
    }
    Stream<Loop> inner =
        Uses.flattened(Uses.expressions(statement)).stream()
            .flatMap(
                expr ->
                    expr instanceof Expr.Listing list
                        ? list.loops().stream()
                        : expr instanceof Expr.Call call ? call.loops().stream() : Stream.empty());
    Stream.concat(
            statement instanceof Command.Sweep sweep ? sweep.loops().stream() : Stream.empty(),
            inner)
        .forEach(loop -> names.add(loop.variable().id()));
    return names;
  }

  /** The file or the call of {@code rows} that an expression stands for, if the text tells. */
  private Optional<String> origin(Expr expr, Set<String> locals, int depth) {
    if (depth > MAX_CHAIN) {
      return Optional.empty();
    } else if (expr instanceof Expr.Name name) {
      Declaration.Named named = locals.contains(name.id()) ? null : model.value(name.id());
      return named instanceof Declaration.Let || named instanceof Declaration.Param
          ? origin(Uses.expressions(named).get(0), Set.of(), depth + 1)
          : Optional.empty();
    } else if (expr instanceof Expr.Call call && !call.arguments().isEmpty()) {
      Optional<Declaration.Callable> own = model.callable(Role.FUNCTION, call.callee());
      if (own.isPresent()) {
        return origin(own.get().body(), locals(own.get()), depth + 1);
      } else if (builtin(call).orElse(null) == Builtin.ROWS) {
        return Optional.of(Value.Table.originOf(call));
      } else if (DataFormat.readBy(call).isPresent()
          && call.arguments().get(0) instanceof Expr.Quoted file) {
        return Optional.of(originOf(file.value(), call.span()));
      }
    }
    return Optional.empty();
  }
}
