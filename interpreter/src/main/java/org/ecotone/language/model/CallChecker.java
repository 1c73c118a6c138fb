package org.ecotone.language.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Declaration.Callable;
import org.ecotone.syntax.Declaration.Role;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.Spelling;

/** Checks calls of functions, responses, boundary rules and questions against their definitions. */
final class CallChecker {
  private final Model model;
  private final ExprChecker exprs;

  CallChecker(Model model, ExprChecker exprs) {
    this.model = model;
    this.exprs = exprs;
  }

  /** Checks an expression that stands where a boundary rule is wanted. */
  void rule(Expr expr, Scope scope) {
    if (expr instanceof Expr.Conditional choice) {
      exprs.expect(choice.condition(), Kind.TRUTH, scope);
      rule(choice.yes(), scope);
      rule(choice.no(), scope);
      return;
    }
    Expr.Name name =
        expr instanceof Expr.Call call
            ? call.callee()
            : expr instanceof Expr.Name bare ? bare : null;
    List<Expr> arguments = expr instanceof Expr.Call call ? call.arguments() : List.of();
    arguments.forEach(argument -> exprs.expect(argument, Kind.NUMBER, scope));
    Optional<Callable> rule = name == null ? Optional.empty() : model.callable(Role.BOUNDARY, name);
    if (rule.isPresent()) {
      invoke(rule.get(), arguments.size(), expr.span());
    } else if (name == null) {
      exprs.error(
          expr.span(),
          "This is not a boundary rule.",
          "To fix the density, write `value(" + expr.span().excerpt() + ")`.");
    } else {
      primitive(name, arguments.size(), expr.span());
    }
    if (expr instanceof Expr.Call call && !(call.loops().isEmpty() && call.modifiers().isEmpty())) {
      exprs.error(expr.span(), "A boundary rule takes no loop and no modifier.", "");
    }
  }

  private void primitive(Expr.Name name, int count, Span span) {
    Optional<PrimitiveRule> rule = PrimitiveRule.named(name.id());
    if (rule.isEmpty()) {
      Set<String> known = model.callableNames(Role.BOUNDARY);
      Arrays.stream(PrimitiveRule.values()).forEach(primitive -> known.add(primitive.word()));
      exprs.unknown(
          name,
          "boundary rule",
          Spelling.hint(name.id(), known, "The rules are " + String.join(", ", known) + "."));
    } else if (count != 1) {
      exprs.error(
          span, "`" + name.id() + "` takes one argument, " + rule.get().prescribed() + ".", "");
    }
  }

  Kind invoke(Callable callable, int count, Span span) {
    if (count != callable.formals().size()) {
      int wanted = callable.formals().size();
      String formals =
          callable.formals().stream().map(Expr.Name::id).collect(Collectors.joining(", "));
      exprs.error(
          span,
          "`"
              + callable.name().id()
              + "` takes "
              + wanted
              + (wanted == 1 ? " argument" : " arguments")
              + ", not "
              + count
              + ".",
          "Write `"
              + callable.name().id()
              + (wanted == 0 && callable.role() != Role.FUNCTION ? "" : "(" + formals + ")")
              + "`.");
    }
    return exprs.declared(callable, span);
  }

  Kind call(Expr.Call call, Scope scope) {
    Expr.Name name = call.callee();
    Optional<Callable> own =
        (scope.feeding() ? model.callable(Role.RESPONSE, name) : Optional.<Callable>empty())
            .or(() -> model.callable(Role.FUNCTION, name));
    Optional<Signature> builtin = model.builtin(name.id());
    if (own.isEmpty() && builtin.isPresent()) {
      return builtin(builtin.get(), call, scope);
    }
    Scope inner = exprs.bindings.loops(call.loops(), scope);
    call.arguments().forEach(argument -> exprs.kind(argument, inner));
    if (own.isPresent()) {
      call.loops().stream()
          .findFirst()
          .ifPresent(
              loop ->
                  exprs.error(
                      loop.span(),
                      "`" + name.id() + "` takes no loop.",
                      "For a list, put the call inside `[ … for … ]`."));
      return invoke(own.get(), call.arguments().size(), call.span());
    }
    boolean isValue =
        scope.names().contains(name.id())
            || model.axis(name.id()).isPresent()
            || (model.value(name.id()) != null
                && !(model.value(name.id()) instanceof Declaration.Unreadable));
    if (isValue) {
      exprs.error(
          call.span(),
          "`" + name.id() + "` is not a function, and there is no implied product.",
          Hints.forProduct(call, model));
    } else {
      exprs.unknown(
          name, scope.feeding() ? "response" : "function", Hints.forCall(name, model, scope));
    }
    return Kind.ANY;
  }

  private Kind builtin(Signature builtin, Expr.Call call, Scope scope) {
    List<Expr> arguments = call.arguments();
    String usage = "Write `" + builtin.usage() + "`.";
    Scope inner = exprs.bindings.loops(call.loops(), scope);
    boolean search = builtin.searches();
    if (!builtin.takes(arguments.size())) {
      exprs.error(
          call.span(),
          "`"
              + builtin.name()
              + "` does not take "
              + arguments.size()
              + (arguments.size() == 1 ? " argument." : " arguments."),
          usage);
      return builtin.result();
    } else if (search && call.loops().size() != 1) {
      exprs.error(call.span(), "`" + builtin.name() + "` needs one range to search.", usage);
    } else if (search) {
      searched(builtin, call.loops().get(0), arguments);
    } else if (!call.loops().isEmpty() && builtin.syntax() != Signature.Syntax.ANY_LOOPS) {
      exprs.error(
          call.loops().get(0).span(),
          "`" + builtin.name() + "` takes no loop.",
          "For a list, put the call inside `[ … for … ]`.");
    } else if (builtin.syntax() == Signature.Syntax.VARIES_FIRST
        || builtin.syntax() == Signature.Syntax.VARIES_SECOND) {
      Expr variable = arguments.get(builtin.syntax() == Signature.Syntax.VARIES_FIRST ? 0 : 1);
      if (variable instanceof Expr.Name name) {
        exprs.bindings.rebound(name, scope);
        inner = inner.with(name.id());
      } else {
        exprs.error(variable.span(), "Expected the name of a parameter here.", usage);
      }
    }
    List<Kind> found = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      if (arguments.get(i) instanceof Expr.Inside inside
          && builtin.syntax() == Signature.Syntax.OVER_PLACE) {
        exprs.expect(inside.body(), Kind.NUMBER, inner);
        exprs.logical(List.of(inside.zone()), inner);
      } else {
        found.addAll(exprs.operands(List.of(arguments.get(i)), builtin.argument(i), inner));
      }
    }
    return builtin.result() == Kind.NUMERIC ? numeric(builtin, call, found) : builtin.result();
  }

  /** A function acts on each element of a list, unless it is a sum or an extreme of that list. */
  private static Kind numeric(Signature builtin, Expr.Call call, List<Kind> arguments) {
    if (builtin.syntax() != Signature.Syntax.ANY_LOOPS) {
      return Kind.NUMBER.forEachOf(arguments.stream().limit(1).toList());
    }
    return call.loops().isEmpty() && arguments.size() == 1
        ? Kind.NUMERIC
        : Kind.NUMBER.forEachOf(arguments);
  }

  private void searched(Signature builtin, Loop loop, List<Expr> arguments) {
    if (loop.to() == null && builtin.syntax() == Signature.Syntax.OVER_RANGE) {
      exprs.error(
          loop.span(),
          "`" + builtin.name() + "` searches a range, not a list.",
          "Write `" + builtin.usage() + "`.");
    }
    exprs.bindings.requireEffect(loop, arguments);
  }
}
