package org.ecotone.language.model;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Declaration.Callable;
import org.ecotone.syntax.Declaration.Named;
import org.ecotone.syntax.Declaration.Role;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.Spelling;

/**
 * Checks the names, arities and kinds in expressions, and finds circular definitions on the way.
 */
final class ExprChecker {
  private static final int MAX_CHAIN = 1000;
  private static final Map<String, String> PRIMITIVES =
      Map.of(
          "value", "the density", "outflow", "the outward flux", "slope", "the outward derivative");

  final BindingChecker bindings;
  private final Model model;
  private final Consumer<Diagnostic> report;
  private final IdentityHashMap<Named, Kind> kinds = new IdentityHashMap<>();
  private final List<Named> open = new ArrayList<>();

  ExprChecker(Model model, Consumer<Diagnostic> report) {
    this.model = model;
    this.report = report;
    this.bindings = new BindingChecker(model, this);
  }

  boolean isBeingChecked(Named declaration) {
    return open.contains(declaration);
  }

  void error(Span span, String message, String hint) {
    report.accept(Diagnostic.error(span, message, hint));
  }

  /** The scope inside something declared on a family has its index. */
  Scope scopeOn(Named declaration) {
    return model
        .familyOf(declaration)
        .map(loop -> Scope.EMPTY.with(loop.variable().id()))
        .orElse(Scope.EMPTY);
  }

  /** The kind of a declaration, checking it when first met. */
  Kind declared(Named declaration, Span use) {
    Kind known = kinds.get(declaration);
    if (known != null) {
      return known;
    }
    if (open.stream().anyMatch(other -> other.name().span().equals(declaration.name().span()))) {
      String chain =
          open.stream()
              .dropWhile(other -> !other.name().span().equals(declaration.name().span()))
              .map(other -> other.name().id())
              .collect(Collectors.joining(" → "));
      error(
          use,
          "`"
              + declaration.name().id()
              + "` is defined in terms of itself: "
              + chain
              + " → "
              + declaration.name().id()
              + ".",
          "To repeat a rule from year to year, use `iterate`.");
      return Kind.ANY;
    }
    if (open.size() > MAX_CHAIN) {
      error(use, "Definitions depend on each other more than " + MAX_CHAIN + " deep.", "");
      return Kind.ANY;
    }
    open.add(declaration);
    Kind kind = infer(declaration);
    open.remove(open.size() - 1);
    kinds.put(declaration, kind);
    return kind;
  }

  private Kind infer(Named declaration) {
    if (declaration instanceof Declaration.Param d) {
      Kind kind = kind(d.value(), Scope.EMPTY);
      return kind == Kind.SPECIES || kind == Kind.FORAGERS ? Kind.NUMBER : kind;
    } else if (declaration instanceof Declaration.Let d) {
      return kind(d.value(), Scope.EMPTY);
    } else if (declaration instanceof Callable d) {
      return d.span().source().isLibrary() ? Kind.NUMBER : body(d);
    } else if (declaration instanceof Declaration.Patch d) {
      Loop family = d.family();
      if (family != null) {
        bindings.loop(family, Scope.EMPTY);
      }
      expect(d.shape(), Kind.SHAPE, scopeOn(d));
      return Kind.PATCH;
    } else if (declaration instanceof Declaration.Zone d) {
      Kind kind = kind(d.shape(), scopeOn(d));
      mismatch(d.shape(), kind == Kind.TRUTH ? kind : Kind.SHAPE, kind);
      return Kind.ZONE;
    }
    return declaration instanceof Declaration.Species
        ? Kind.SPECIES
        : declaration instanceof Declaration.Foragers ? Kind.FORAGERS : Kind.ANY;
  }

  private Kind body(Callable callable) {
    Scope scope = Scope.EMPTY;
    for (Expr.Name formal : callable.formals()) {
      if (scope.names().contains(formal.id())) {
        error(formal.span(), "Two arguments are called `" + formal.id() + "`.", "");
      }
      scope = scope.with(formal.id());
    }
    switch (callable.role()) {
      case FUNCTION -> {
        return kind(callable.body(), scope);
      }
      case RESPONSE -> expect(callable.body(), Kind.NUMBER, scope.forResponse());
      case BOUNDARY -> rule(callable.body(), scope.with("density"));
    }
    return Kind.NUMBER;
  }

  /** Checks an expression that stands where a boundary rule is wanted. */
  void rule(Expr expr, Scope scope) {
    if (expr instanceof Expr.Conditional choice) {
      expect(choice.condition(), Kind.TRUTH, scope);
      rule(choice.yes(), scope);
      rule(choice.no(), scope);
      return;
    }
    Expr.Name name =
        expr instanceof Expr.Call call
            ? call.callee()
            : expr instanceof Expr.Name bare ? bare : null;
    List<Expr> arguments = expr instanceof Expr.Call call ? call.arguments() : List.of();
    arguments.forEach(argument -> expect(argument, Kind.NUMBER, scope));
    Optional<Callable> rule = name == null ? Optional.empty() : model.callable(Role.BOUNDARY, name);
    if (rule.isPresent()) {
      invoke(rule.get(), arguments.size(), expr.span());
    } else if (name == null) {
      error(
          expr.span(),
          "This is not a boundary rule.",
          "To fix the density, write `value(" + expr.span().excerpt() + ")`.");
    } else if (!PRIMITIVES.containsKey(name.id())) {
      Set<String> known = model.callableNames(Role.BOUNDARY);
      known.addAll(PRIMITIVES.keySet());
      unknown(
          name,
          "boundary rule",
          Spelling.hint(name.id(), known, "The rules are " + String.join(", ", known) + "."));
    } else if (arguments.size() != 1) {
      error(
          expr.span(),
          "`" + name.id() + "` takes one argument, " + PRIMITIVES.get(name.id()) + ".",
          "");
    }
    if (expr instanceof Expr.Call call && !(call.loops().isEmpty() && call.modifiers().isEmpty())) {
      error(expr.span(), "A boundary rule takes no loop and no modifier.", "");
    }
  }

  void expect(Expr expr, Kind wanted, Scope scope) {
    mismatch(expr, wanted, kind(expr, scope));
  }

  private void mismatch(Expr expr, Kind wanted, Kind found) {
    if (!wanted.accepts(found)) {
      String text = expr.span().excerpt();
      String hint =
          wanted == Kind.NUMBER && (found == Kind.TRUTH || found == Kind.ZONE)
              ? "Write `if " + text + " then 1 else 0`."
              : wanted == Kind.NUMBER && found == Kind.PATCH
                  ? "For its size, write `area(" + text + ")`."
                  : wanted == Kind.NUMBER && found == Kind.LIST
                      ? "Pick an element, as in `" + text + "[1]`, or loop over it."
                      : wanted == Kind.TRUTH && found == Kind.NUMBER
                          ? "Compare it, as in `" + text + " > 0`."
                          : wanted == Kind.SHAPE && found == Kind.NUMBER
                              ? "Name a shape, as in `interval(" + text + ")`."
                              : "";
      error(
          expr.span(), "Expected " + wanted + " here, but `" + text + "` is " + found + ".", hint);
    }
  }

  Kind kind(Expr expr, Scope scope) {
    if (expr instanceof Expr.Name name) {
      return name(name, scope);
    } else if (expr instanceof Expr.Call call) {
      bindings.modifiers(call.modifiers(), scope);
      return call(call, scope);
    } else if (expr instanceof Expr.Binary e) {
      return binary(e, scope);
    } else if (expr instanceof Expr.Negative e) {
      expect(e.operand(), Kind.NUMBER, scope);
      return Kind.NUMBER;
    } else if (expr instanceof Expr.Not e) {
      return logical(List.of(e.operand()), scope);
    } else if (expr instanceof Expr.Comparison e) {
      boolean ordered =
          e.operators().stream()
              .anyMatch(op -> op != Expr.Operator.EQUAL && op != Expr.Operator.UNEQUAL);
      Kind first = kind(e.operands().get(0), scope);
      Kind wanted =
          ordered || (first != Kind.ANY && Kind.NUMBER.accepts(first))
              ? Kind.NUMBER
              : first == Kind.ZONE ? Kind.TRUTH : first;
      mismatch(e.operands().get(0), wanted, first);
      e.operands().stream().skip(1).forEach(operand -> expect(operand, wanted, scope));
      return Kind.TRUTH;
    } else if (expr instanceof Expr.Conditional e) {
      expect(e.condition(), Kind.TRUTH, scope);
      Kind yes = kind(e.yes(), scope);
      return yes == kind(e.no(), scope) ? yes : Kind.ANY;
    } else if (expr instanceof Expr.Modified e) {
      bindings.modifiers(List.of(e.modifier()), scope);
      return kind(e.body(), scope);
    }
    return structured(expr, scope);
  }

  private Kind structured(Expr expr, Scope scope) {
    if (expr instanceof Expr.Index e) {
      return index(e, scope);
    } else if (expr instanceof Expr.Column e) {
      expect(e.target(), Kind.TABLE, scope);
      return Kind.LIST;
    } else if (expr instanceof Expr.Listing e) {
      Scope inner = bindings.loops(e.loops(), scope);
      e.items().forEach(item -> kind(item, inner));
      return Kind.LIST;
    } else if (expr instanceof Expr.Tuple e) {
      e.items().forEach(item -> expect(item, Kind.NUMBER, scope));
      return Kind.POINT;
    } else if (expr instanceof Expr.Inside e) {
      error(
          e.span(),
          "`in` limits only `mean`, `total`, `peak` and `lowest` to a zone.",
          "A loop starts with `for`.");
      return Kind.ANY;
    }
    return expr instanceof Expr.Numeral
        ? Kind.NUMBER
        : expr instanceof Expr.Truth ? Kind.TRUTH : Kind.TEXT;
  }

  private Kind index(Expr.Index e, Scope scope) {
    Kind target = kind(e.target(), scope);
    expect(e.index(), Kind.NUMBER, scope);
    if (!EnumSet.of(Kind.SPECIES, Kind.FORAGERS, Kind.PATCH, Kind.ZONE).contains(target)) {
      mismatch(e.target(), target == Kind.POINT ? target : Kind.LIST, target);
      return Kind.ANY;
    }
    Named named = e.target() instanceof Expr.Name name ? model.value(name.id()) : null;
    if (named != null && !(named instanceof Declaration.Let) && model.familyOf(named).isEmpty()) {
      error(
          e.span(),
          "`" + named.name().id() + "` is not on a family of patches, so it has no members.",
          "For the density at a point, write `" + named.name().id() + " with x = …`.");
    }
    return target;
  }

  private Kind binary(Expr.Binary e, Scope scope) {
    if (e.operator() == Expr.Operator.AND || e.operator() == Expr.Operator.OR) {
      return logical(List.of(e.left(), e.right()), scope);
    }
    expect(e.left(), Kind.NUMBER, scope);
    expect(e.right(), Kind.NUMBER, scope);
    return Kind.NUMBER;
  }

  private Kind logical(List<Expr> operands, Scope scope) {
    Set<Kind> found = EnumSet.noneOf(Kind.class);
    for (Expr operand : operands) {
      Kind kind = kind(operand, scope);
      mismatch(operand, Kind.SHAPE.accepts(kind) ? kind : Kind.TRUTH, kind);
      found.add(kind);
    }
    return found.contains(Kind.TRUTH)
        ? Kind.TRUTH
        : found.equals(EnumSet.of(Kind.SHAPE))
            ? Kind.SHAPE
            : found.contains(Kind.ZONE) ? Kind.ZONE : Kind.ANY;
  }

  private Kind name(Expr.Name name, Scope scope) {
    String id = name.id();
    Named declaration = model.value(id);
    Optional<Callable> response =
        scope.feeding() && declaration == null
            ? model.callable(Role.RESPONSE, name)
            : Optional.empty();
    if (scope.names().contains(id)) {
      return Kind.ANY;
    } else if (declaration != null) {
      return declared(declaration, name.span());
    } else if (model.axis(id).isPresent() || id.equals("pi") || id.equals("π")) {
      return Kind.NUMBER;
    } else if (response.isPresent()) {
      return invoke(response.get(), 0, name.span());
    }
    unknown(name, "name", Hints.forValue(id, model, scope));
    return Kind.ANY;
  }

  void unknown(Expr.Name name, String what, String hint) {
    if (!(model.value(name.id()) instanceof Declaration.Unreadable)
        && model.value(Checker.ANY_NAME) == null) {
      report.accept(
          Diagnostic.undeclared(name.span(), "Unknown " + what + " `" + name.id() + "`.", hint));
    }
  }

  private Kind invoke(Callable callable, int count, Span span) {
    if (count != callable.formals().size()) {
      int wanted = callable.formals().size();
      String formals =
          callable.formals().stream().map(Expr.Name::id).collect(Collectors.joining(", "));
      error(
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
    return declared(callable, span);
  }

  private Kind call(Expr.Call call, Scope scope) {
    Expr.Name name = call.callee();
    Optional<Callable> own =
        (scope.feeding() ? model.callable(Role.RESPONSE, name) : Optional.<Callable>empty())
            .or(() -> model.callable(Role.FUNCTION, name));
    Optional<Signature> builtin = model.builtin(name.id());
    if (own.isEmpty() && builtin.isPresent()) {
      return builtin(builtin.get(), call, scope);
    }
    Scope inner = bindings.loops(call.loops(), scope);
    call.arguments().forEach(argument -> kind(argument, inner));
    if (own.isPresent()) {
      call.loops().stream()
          .findFirst()
          .ifPresent(
              loop ->
                  error(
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
      error(
          call.span(),
          "`" + name.id() + "` is not a function, and there is no implied product.",
          Hints.forProduct(call, model));
    } else {
      unknown(name, scope.feeding() ? "response" : "function", Hints.forCall(name, model, scope));
    }
    return Kind.ANY;
  }

  private Kind builtin(Signature builtin, Expr.Call call, Scope scope) {
    List<Expr> arguments = call.arguments();
    String usage = "Write `" + builtin.usage() + "`.";
    Scope inner = bindings.loops(call.loops(), scope);
    boolean search = builtin.searches();
    if (!builtin.takes(arguments.size())) {
      error(
          call.span(),
          "`"
              + builtin.name()
              + "` does not take "
              + arguments.size()
              + (arguments.size() == 1 ? " argument." : " arguments."),
          usage);
      return builtin.result();
    } else if (search && call.loops().size() != 1) {
      error(call.span(), "`" + builtin.name() + "` needs one range to search.", usage);
    } else if (search) {
      searched(builtin, call.loops().get(0), arguments);
    } else if (!call.loops().isEmpty() && builtin.syntax() != Signature.Syntax.ANY_LOOPS) {
      error(
          call.loops().get(0).span(),
          "`" + builtin.name() + "` takes no loop.",
          "For a list, put the call inside `[ … for … ]`.");
    } else if (builtin.syntax() == Signature.Syntax.VARIES_FIRST
        || builtin.syntax() == Signature.Syntax.VARIES_SECOND) {
      Expr variable = arguments.get(builtin.syntax() == Signature.Syntax.VARIES_FIRST ? 0 : 1);
      if (variable instanceof Expr.Name name) {
        bindings.rebound(name, scope);
        inner = inner.with(name.id());
      } else {
        error(variable.span(), "Expected the name of a parameter here.", usage);
      }
    }
    for (int i = 0; i < arguments.size(); i++) {
      if (arguments.get(i) instanceof Expr.Inside inside
          && builtin.syntax() == Signature.Syntax.OVER_PLACE) {
        expect(inside.body(), Kind.NUMBER, inner);
        logical(List.of(inside.zone()), inner);
      } else {
        expect(arguments.get(i), builtin.argument(i), inner);
      }
    }
    return builtin.result();
  }

  private void searched(Signature builtin, Loop loop, List<Expr> arguments) {
    if (loop.to() == null && builtin.syntax() == Signature.Syntax.OVER_RANGE) {
      error(
          loop.span(),
          "`" + builtin.name() + "` searches a range, not a list.",
          "Write `" + builtin.usage() + "`.");
    }
    bindings.requireEffect(loop, arguments);
  }
}
