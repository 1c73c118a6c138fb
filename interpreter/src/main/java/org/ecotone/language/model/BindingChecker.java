package org.ecotone.language.model;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.ecotone.syntax.Binding;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Declaration.Named;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Modifier;
import org.ecotone.syntax.Spelling;

/**
 * Checks loops and modifiers: that what they bind or remove can be, and the kinds of their values.
 */
final class BindingChecker {
  private final Model model;
  private final ExprChecker exprs;

  BindingChecker(Model model, ExprChecker exprs) {
    this.model = model;
    this.exprs = exprs;
  }

  /** A new loop name that nothing mentions is nearly always a misspelt parameter. */
  void requireEffect(Loop loop, List<Expr> body) {
    Expr.Name variable = loop.variable();
    boolean mentioned =
        Uses.flattened(body).stream()
            .anyMatch(expr -> expr instanceof Expr.Name name && name.id().equals(variable.id()));
    if (!mentioned && !model.isRebindable(variable.id())) {
      rebound(variable, Scope.EMPTY);
    }
  }

  Scope loops(List<Loop> loops, Scope outer) {
    Scope scope = outer;
    for (Loop loop : loops) {
      loop(loop, scope);
      scope = scope.with(loop.variable().id());
    }
    return scope;
  }

  void loop(Loop loop, Scope scope) {
    loop.expressions()
        .forEach(part -> exprs.expect(part, loop.to() == null ? Kind.LIST : Kind.NUMBER, scope));
  }

  void modifiers(List<Modifier> modifiers, Scope scope) {
    for (Modifier modifier : modifiers) {
      if (modifier instanceof Modifier.With with) {
        bindings(with.bindings(), scope);
        continue;
      }
      for (Expr.Name name : ((Modifier.Without) modifier).names()) {
        if (!scope.names().contains(name.id())) {
          population(name);
        }
      }
    }
  }

  /** Whether a name is that of a species or of foragers; reports it if not. */
  boolean population(Expr.Name name) {
    Named found = model.value(name.id());
    if (found == null || found instanceof Declaration.Unreadable) {
      exprs.unknown(
          name,
          "species",
          Spelling.hint(
              name.id(),
              model.all(Declaration.Population.class).stream().map(one -> one.name().id()).toList(),
              ""));
    } else if (!(found instanceof Declaration.Population)) {
      exprs.error(name.span(), "`" + name.id() + "` is not a species.", "");
    }
    return found instanceof Declaration.Population;
  }

  /** Each value must be of its parameter's kind. */
  void bindings(List<Binding> bindings, Scope scope) {
    bindings(bindings, scope, UnaryOperator.identity());
  }

  /** In a fit, a value may also be a list with an element for each row. */
  void rowBindings(List<Binding> bindings) {
    bindings(bindings, Scope.EMPTY, kind -> Kind.ANY);
  }

  private void bindings(List<Binding> bindings, Scope scope, UnaryOperator<Kind> allowed) {
    Set<String> seen = new HashSet<>();
    for (Binding binding : bindings) {
      if (!seen.add(binding.name().id())) {
        exprs.error(
            binding.name().span(), "`" + binding.name().id() + "` is given two values.", "");
      }
      rebound(binding.name(), scope);
      Kind declared =
          model.value(binding.name().id()) instanceof Declaration.Param param
                  && !exprs.isBeingChecked(param)
              ? exprs.declared(param, binding.name().span())
              : Kind.ANY;
      exprs.expect(
          binding.value(),
          allowed.apply(model.axis(binding.name().id()).isPresent() ? Kind.NUMBER : declared),
          scope);
    }
  }

  void rebound(Expr.Name name, Scope scope) {
    Named found = model.value(name.id());
    if (model.isRebindable(name.id())) {
      return;
    }
    if (found instanceof Declaration.Let) {
      exprs.error(
          name.span(),
          "`" + name.id() + "` is a formula, which cannot be changed.",
          "Declare it with `param` instead of `let`.");
    } else if (found instanceof Declaration.Population) {
      exprs.error(
          name.span(),
          "`" + name.id() + "` is a population, not a parameter.",
          "To change where it starts, give it `initial start` and change the parameter `start`.");
    } else if (scope.names().contains(name.id())
        || (found != null && !(found instanceof Declaration.Unreadable))) {
      exprs.error(
          name.span(),
          "`" + name.id() + "` is not a parameter.",
          "Only parameters, `t` and coordinates can be changed.");
    } else {
      exprs.unknown(name, "parameter", Hints.forParameter(name.id(), model));
    }
  }
}
