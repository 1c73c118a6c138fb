package org.ecotone.language.data;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Builtin;
import org.ecotone.language.model.Model;
import org.ecotone.language.model.Uses;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.Statement;

/** The outlines and grids that the text of a model and of some commands may read. */
final class NamedMaps {
  /** A call that may pick in more ways than this is taken to pick all of its file. */
  private static final int MAX_PICKS = 200;

  /** {@code pick} holds an outline's arguments after the file's name; none means all of it. */
  record Named(DataFormat format, String name, List<Value> pick, Span call) {}

  private final Model model;
  private final List<Statement> statements;
  private final FileRegister register;

  NamedMaps(Model model, List<? extends Statement> commands, FileRegister register) {
    this.model = model;
    this.register = register;
    statements =
        Stream.<Statement>concat(model.declarations().stream(), commands.stream()).toList();
  }

  /** In the order of the text, declarations first. */
  List<Named> all() {
    return in(statements);
  }

  /** Those that declarations read, the patches' first. */
  List<Named> declared() {
    return in(
        Stream.<Statement>concat(
                model.all(Declaration.Patch.class).stream(), model.declarations().stream())
            .toList());
  }

  private List<Named> in(List<Statement> some) {
    List<Expr.Call> calls = some.stream().flatMap(this::reads).filter(NamedMaps::isOfMap).toList();
    if (calls.isEmpty()) {
      return List.of();
    }
    PossibleValues possible = new PossibleValues(statements);
    Set<Named> found = new LinkedHashSet<>();
    for (Expr.Call call : calls) {
      DataFormat format = DataFormat.readBy(call).orElseThrow();
      List<List<Value>> picks =
          format == DataFormat.OUTLINE ? picks(call, possible) : List.of(List.of());
      for (String name : names(call, format, possible)) {
        picks.forEach(pick -> found.add(new Named(format, name, pick, call.span())));
      }
    }
    return List.copyOf(found);
  }

  /** The calls of a statement that read a file. A function of the user's hides a builtin. */
  private Stream<Expr.Call> reads(Statement statement) {
    return Uses.flattened(Uses.expressions(statement)).stream()
        .filter(Expr.Call.class::isInstance)
        .map(Expr.Call.class::cast)
        .filter(call -> DataFormat.readBy(call).isPresent() && !call.arguments().isEmpty())
        .filter(call -> model.callable(Declaration.Role.FUNCTION, call.callee()).isEmpty())
        .sorted(Comparator.comparingInt(call -> call.span().start()));
  }

  private static boolean isOfMap(Expr.Call call) {
    return DataFormat.readBy(call).orElseThrow() != DataFormat.CSV
        && !Builtin.named(call.callee().id()).equals(Optional.of(Builtin.ATTRIBUTES));
  }

  private static List<List<Value>> picks(Expr.Call call, PossibleValues possible) {
    List<List<Value>> picks = List.of(List.of());
    for (Expr argument : call.arguments().subList(1, call.arguments().size())) {
      PossibleValues.Found found = possible.of(argument);
      if (!found.complete() || (long) picks.size() * found.values().size() > MAX_PICKS) {
        return List.of(List.of());
      }
      picks =
          picks.stream()
              .flatMap(
                  pick ->
                      found.values().stream()
                          .map(value -> Stream.concat(pick.stream(), Stream.of(value)).toList()))
              .toList();
    }
    return picks;
  }

  /**
   * A name that cannot be traced is one of the texts in the model or in its tables, since no
   * operation makes a new text.
   */
  private List<String> names(Expr.Call call, DataFormat format, PossibleValues possible) {
    PossibleValues.Found found = possible.of(call.arguments().get(0));
    List<String> names = new ArrayList<>(texts(found));
    if (!found.complete()) {
      List<String> others = new ArrayList<>();
      for (Statement statement : statements) {
        for (Expr expr : Uses.flattened(Uses.expressions(statement))) {
          if (expr instanceof Expr.Quoted text) {
            others.add(text.value());
          }
        }
        reads(statement).forEach(table -> others.addAll(cells(table, possible)));
      }
      for (Statement statement : statements) {
        Expr target = statement instanceof Command command ? command.target() : null;
        others.removeAll(target == null ? List.of() : texts(possible.of(target)));
      }
      names.addAll(others);
    }
    return names.stream().filter(format::fits).distinct().toList();
  }

  private static List<String> texts(PossibleValues.Found found) {
    return found.values().stream()
        .filter(Value.Text.class::isInstance)
        .map(text -> ((Value.Text) text).value())
        .toList();
  }

  /** The fields of the tables that a call may read. */
  private List<String> cells(Expr.Call call, PossibleValues possible) {
    List<String> cells = new ArrayList<>();
    if (DataFormat.readBy(call).orElseThrow() == DataFormat.CSV) {
      for (String name : texts(possible.of(call.arguments().get(0)))) {
        try {
          for (String cell :
              register.open(DataFormat.CSV, name, call.span()).text().split("[,;\t\"\r\n]+", -1)) {
            cells.add(cell.strip());
          }
        } catch (Failure unreadable) {
          // It names no map, and says why when it is read.
        }
      }
    }
    return cells;
  }
}
