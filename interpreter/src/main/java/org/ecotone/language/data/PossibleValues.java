package org.ecotone.language.data;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Uses;
import org.ecotone.syntax.Binding;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Modifier;
import org.ecotone.syntax.Statement;

/**
 * The texts and numbers that an expression may stand for, found without evaluating anything. A name
 * stands for all that is bound to it anywhere, and a list for its elements.
 */
final class PossibleValues {
  /** A longer range is not listed; nothing is lost by taking it for all of a file. */
  private static final int LONGEST_RANGE = 50;

  /** Those that were found, in order, and whether there can be no others. */
  record Found(List<Value> values, boolean complete) {}

  private final Map<String, List<Expr>> bound = new HashMap<>();
  private final Map<String, List<Loop>> ranges = new HashMap<>();

  PossibleValues(List<? extends Statement> statements) {
    Map<String, List<Expr.Name>> formals = new HashMap<>();
    for (Statement statement : statements) {
      if (statement instanceof Declaration.Callable function) {
        formals.put(function.name().id(), function.formals());
      }
      note(statement);
    }
    for (Statement statement : statements) {
      Uses.flattened(Uses.expressions(statement)).forEach(expr -> note(expr, formals));
    }
  }

  private void note(Statement statement) {
    if (statement instanceof Declaration.Param param) {
      bind(param.name(), param.value());
    } else if (statement instanceof Declaration.Let let) {
      bind(let.name(), let.value());
    } else if (statement instanceof Declaration.Patch patch) {
      Stream.ofNullable(patch.family()).forEach(this::note);
    } else if (statement instanceof Command command) {
      command.modifiers().forEach(this::note);
      if (command instanceof Command.Assign assign) {
        assign.bindings().forEach(binding -> bind(binding.name(), binding.value()));
      } else if (command instanceof Command.Sweep sweep) {
        sweep.loops().forEach(this::note);
      }
    }
  }

  private void note(Expr expr, Map<String, List<Expr.Name>> formals) {
    if (expr instanceof Expr.Modified modified) {
      note(modified.modifier());
    } else if (expr instanceof Expr.Listing listing) {
      listing.loops().forEach(this::note);
    } else if (expr instanceof Expr.Call call) {
      call.loops().forEach(this::note);
      call.modifiers().forEach(this::note);
      List<Expr.Name> names = formals.getOrDefault(call.callee().id(), List.of());
      for (int i = 0; i < Math.min(names.size(), call.arguments().size()); i++) {
        bind(names.get(i), call.arguments().get(i));
      }
    }
  }

  private void note(Modifier modifier) {
    if (modifier instanceof Modifier.With with) {
      for (Binding binding : with.bindings()) {
        bind(binding.name(), binding.value());
      }
    }
  }

  private void note(Loop loop) {
    if (loop.to() == null) {
      bind(loop.variable(), loop.from());
    } else {
      ranges.computeIfAbsent(loop.variable().id(), name -> new ArrayList<>()).add(loop);
    }
  }

  private void bind(Expr.Name name, Expr value) {
    bound.computeIfAbsent(name.id(), id -> new ArrayList<>()).add(value);
  }

  Found of(Expr expr) {
    Set<Value> values = new LinkedHashSet<>();
    boolean complete = collect(expr, values, new HashSet<>());
    return new Found(List.copyOf(values), complete);
  }

  /** False if the expression may have other values too. */
  private boolean collect(Expr expr, Set<Value> values, Set<String> seen) {
    if (expr instanceof Expr.Quoted text) {
      values.add(new Value.Text(text.value()));
      return true;
    } else if (expr instanceof Expr.Numeral number) {
      values.add(Value.Num.exact(number.value()));
      return true;
    } else if (expr instanceof Expr.Name name) {
      return !seen.add(name.id()) || collect(name.id(), values, seen);
    } else if (expr instanceof Expr.Conditional choice) {
      return collectAll(List.of(choice.yes(), choice.no()), values, seen);
    } else if (expr instanceof Expr.Listing listing) {
      return collectAll(listing.items(), values, seen);
    } else if (expr instanceof Expr.Tuple tuple) {
      return collectAll(tuple.items(), values, seen);
    }
    return expr instanceof Expr.Index index && collect(index.target(), values, seen);
  }

  private boolean collectAll(List<Expr> all, Set<Value> values, Set<String> seen) {
    boolean complete = true;
    for (Expr expr : all) {
      complete &= collect(expr, values, seen);
    }
    return complete;
  }

  private boolean collect(String name, Set<Value> values, Set<String> seen) {
    boolean complete =
        collectAll(bound.getOrDefault(name, List.of()), values, seen)
            && (bound.containsKey(name) || ranges.containsKey(name));
    for (Loop loop : ranges.getOrDefault(name, List.of())) {
      if (loop.isOpenRange()
          && loop.from() instanceof Expr.Numeral from
          && loop.to() instanceof Expr.Numeral to
          && to.value() - from.value() < LONGEST_RANGE) {
        for (int k = 0; k <= to.value() - from.value(); k++) {
          values.add(Value.Num.exact(from.value() + k));
        }
      } else {
        complete = false;
      }
    }
    return complete;
  }
}
