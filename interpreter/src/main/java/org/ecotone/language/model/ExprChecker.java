package org.ecotone.language.model;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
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

/**
 * Checks the names, arities and kinds in expressions, and finds circular definitions on the way.
 */
final class ExprChecker {
  /** Far longer than any chain of definitions that is written; it bounds the recursion. */
  private static final int MAX_CHAIN = 1000;

  final BindingChecker bindings;
  final CallChecker calls;
  private final Model model;
  private final Consumer<Diagnostic> report;
  private final IdentityHashMap<Named, Kind> kinds = new IdentityHashMap<>();
  private final List<Named> open = new ArrayList<>();

  ExprChecker(Model model, Consumer<Diagnostic> report) {
    this.model = model;
    this.report = report;
    this.bindings = new BindingChecker(model, this);
    this.calls = new CallChecker(model, this);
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
      mismatch(d.shape(), Kind.TRUTH.accepts(kind) ? kind : Kind.SHAPE, kind);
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
    return switch (callable.role()) {
      case FUNCTION -> kind(callable.body(), scope);
      case RESPONSE -> {
        expect(callable.body(), Kind.NUMBER, scope.forResponse());
        yield Kind.NUMBER;
      }
      case BOUNDARY -> {
        calls.rule(callable.body(), scope.forRule());
        yield Kind.NUMBER;
      }
    };
  }

  void expect(Expr expr, Kind wanted, Scope scope) {
    mismatch(expr, wanted, kind(expr, scope));
  }

  /** The kinds of some operands, each of which must be as wanted. */
  List<Kind> operands(List<Expr> operands, Kind wanted, Scope scope) {
    List<Kind> found = new ArrayList<>();
    for (Expr operand : operands) {
      found.add(kind(operand, scope));
      mismatch(operand, wanted, found.get(found.size() - 1));
    }
    return found;
  }

  private void mismatch(Expr expr, Kind wanted, Kind found) {
    if (!wanted.accepts(found)) {
      String text = expr.span().excerpt();
      error(
          expr.span(),
          "Expected " + wanted + " here, but `" + text + "` is " + found + ".",
          Hints.forMismatch(wanted, found, text));
    }
  }

  Kind kind(Expr expr, Scope scope) {
    if (expr instanceof Expr.Name name) {
      return name(name, scope);
    } else if (expr instanceof Expr.Call call) {
      bindings.modifiers(call.modifiers(), scope);
      return calls.call(call, scope);
    } else if (expr instanceof Expr.Binary e) {
      return binary(e, scope);
    } else if (expr instanceof Expr.Negative e) {
      return Kind.NUMBER.forEachOf(operands(List.of(e.operand()), Kind.NUMERIC, scope));
    } else if (expr instanceof Expr.Not e) {
      return logical(List.of(e.operand()), scope);
    } else if (expr instanceof Expr.Comparison e) {
      return comparison(e, scope);
    } else if (expr instanceof Expr.Conditional e) {
      return conditional(e, scope);
    } else if (expr instanceof Expr.Modified e) {
      bindings.modifiers(List.of(e.modifier()), scope);
      return kind(e.body(), scope);
    }
    return structured(expr, scope);
  }

  private Kind comparison(Expr.Comparison e, Scope scope) {
    boolean ordered =
        e.operators().stream()
            .anyMatch(op -> op != Expr.Operator.EQUAL && op != Expr.Operator.UNEQUAL);
    List<Kind> found = operands(e.operands(), Kind.ANY, scope);
    Kind first = found.get(0);
    Kind wanted =
        ordered || (first != Kind.ANY && Kind.NUMBER.accepts(first))
            ? Kind.NUMBER
            : first == Kind.ZONE ? Kind.TRUTH : first;
    for (int i = 0; i < found.size(); i++) {
      // The elements of a list may be of any kind, and a string may be a date.
      if (!found.contains(Kind.LIST)
          && !(found.get(i) == Kind.TEXT && Kind.TRUTH.forEachOf(found) == Kind.LOGICAL)) {
        mismatch(e.operands().get(i), wanted, found.get(i));
      }
    }
    if (!ordered && found.contains(Kind.LIST) && found.stream().allMatch(Kind.LIST::accepts)) {
      return found.stream().allMatch(Kind.LIST::equals) ? Kind.TRUTH : Kind.LOGICAL;
    }
    return Kind.TRUTH.forEachOf(found);
  }

  private Kind conditional(Expr.Conditional e, Scope scope) {
    Kind condition = operands(List.of(e.condition()), Kind.LOGICAL, scope).get(0);
    Kind yes = kind(e.yes(), scope);
    Kind no = kind(e.no(), scope);
    if (condition == Kind.LIST) {
      return Kind.LIST;
    } else if (yes != no) {
      return Kind.ANY;
    }
    // Only numbers and truths have a kind that leaves open whether they are lists.
    return yes == Kind.NUMBER || yes == Kind.TRUTH ? yes.forEachOf(List.of(condition)) : yes;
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
    return Kind.NUMBER.forEachOf(operands(List.of(e.left(), e.right()), Kind.NUMERIC, scope));
  }

  Kind logical(List<Expr> operands, Scope scope) {
    Set<Kind> found = EnumSet.noneOf(Kind.class);
    for (Expr operand : operands) {
      Kind kind = kind(operand, scope);
      mismatch(operand, Kind.SHAPE.accepts(kind) ? kind : Kind.LOGICAL, kind);
      found.add(kind);
    }
    return found.contains(Kind.TRUTH) || found.contains(Kind.LOGICAL) || found.contains(Kind.LIST)
        ? Kind.TRUTH.forEachOf(found)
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
    } else if (model.axis(id).isPresent() || ImplicitNames.isPi(id)) {
      return Kind.NUMBER;
    } else if (response.isPresent()) {
      return calls.invoke(response.get(), 0, name.span());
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
}
