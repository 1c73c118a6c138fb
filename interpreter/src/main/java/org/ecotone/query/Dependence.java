package org.ecotone.query;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.model.Builtin;
import org.ecotone.language.model.Model;
import org.ecotone.language.model.Signature;
import org.ecotone.language.model.Uses;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.syntax.Binding;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * The formulas through which a question depends on one variable, read from the text of the question
 * and of the model. Whatever only solving could tell stands as an opaque symbol. The result says
 * where a search must look; no value is taken from it.
 */
final class Dependence {
  /** The variable's stand-in in the formulas. */
  static final Axis VARIABLE = Axis.T;

  /** After this many subexpressions the rest is opaque: definitions can nest exponentially. */
  private static final int MAX_STEPS = 200_000;

  /** A larger formula is noted as it stands and is opaque from there, to keep its bounds cheap. */
  private static final int MAX_SIZE = 5000;

  /** The most rounds of a loop, or members of a family, that are written out. */
  private static final int MAX_ROUNDS = 200;

  /** A coordinate or the time, where it is not the variable. */
  record Coordinate(Axis axis) implements Symbol {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Coordinate that && axis == that.axis;
    }

    @Override
    public int hashCode() {
      return axis.hashCode();
    }
  }

  /**
   * A density or an aggregate that can be evaluated by itself, in the question's own context. Two
   * that are spelt alike are one; their syntax trees would differ by their places in the source.
   */
  record Reading(String text, Expr expr) implements Symbol {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Reading that && text.equals(that.text);
    }

    @Override
    public int hashCode() {
      return text.hashCode();
    }
  }

  private record Opaque(int number) implements Symbol {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Opaque that && number == that.number;
    }

    @Override
    public int hashCode() {
      return number;
    }
  }

  /** How far the reading goes. */
  private enum Depth {
    /** Only the question's own formulas, with the values that they read. */
    QUESTION,
    /** On into the model's equations and shapes. */
    MODEL
  }

  private final Evaluator evaluator;
  private final Model model;
  private final Context context;
  private final Set<Term> formulas = new LinkedHashSet<>();
  private final Set<Map<String, Term>> visited = new HashSet<>();
  private final Depth depth;

  /** The names of the values, and of the functions, whose definitions are being read. */
  private final Set<String> openValues = new HashSet<>();

  private final Set<String> openFunctions = new HashSet<>();
  private int steps;

  private Dependence(Evaluator evaluator, Context context, Depth depth) {
    this.evaluator = evaluator;
    this.model = evaluator.model();
    this.context = context;
    this.depth = depth;
  }

  static Set<Term> of(
      Evaluator evaluator, List<Expr> question, Expr.Name variable, Context context) {
    return new Dependence(evaluator, context, Depth.MODEL).read(question, variable.id());
  }

  /** The formulas by which an expression turns the time and the densities into its value. */
  static Set<Term> surfaceOf(Evaluator evaluator, Expr body, Context context) {
    return surfaceOf(evaluator, body, Axis.T.toString(), context);
  }

  /** The same for any variable. */
  static Set<Term> surfaceOf(Evaluator evaluator, Expr body, String variable, Context context) {
    return new Dependence(evaluator, context, Depth.QUESTION).read(List.of(body), variable);
  }

  private Set<Term> read(List<Expr> question, String variable) {
    Map<String, Term> locals = new HashMap<>();
    context
        .locals()
        .forEach(
            (name, value) ->
                locals.put(name, value instanceof Num number ? Term.of(number.value()) : opaque()));
    locals.remove(variable);
    SymbolicScope scope =
        new SymbolicScope(Map.of(), locals).with(model, variable, VARIABLE.term());
    question.forEach(expr -> note(expr, scope));
    return formulas;
  }

  private Term reading(Expr expr, SymbolicScope scope) {
    boolean alone =
        depth == Depth.QUESTION
            && scope.bound().size() == 1
            && Uses.flattened(List.of(expr)).stream()
                .noneMatch(
                    part ->
                        part instanceof Expr.Name name && scope.locals().containsKey(name.id()));
    return alone ? new Reading(expr.span().text(), expr).term() : opaque();
  }

  private Term opaque() {
    return new Opaque(steps++).term();
  }

  private void note(Expr expr, SymbolicScope scope) {
    note(term(expr, scope));
  }

  private void note(Term term) {
    if (term.mentions(symbol -> symbol == VARIABLE || symbol instanceof Reading)) {
      formulas.add(term);
    }
  }

  /**
   * Reads the model's equations and shapes, once for each way in which the variable enters them.
   */
  private void equations(SymbolicScope scope) {
    if (depth == Depth.QUESTION
        || scope.bound().values().stream().noneMatch(term -> term.mentions(VARIABLE::equals))
        || !visited.add(scope.bound())) {
      return;
    }
    for (Declaration declaration : model.declarations()) {
      if (!(declaration instanceof Declaration.Param
          || declaration instanceof Declaration.Let
          || declaration instanceof Declaration.Callable)) {
        List<Loop> family =
            declaration instanceof Declaration.Named named
                ? model.familyOf(named).stream().toList()
                : List.of();
        for (SymbolicScope member : rounds(family, scope.outermost())) {
          Uses.expressions(declaration).forEach(expr -> note(expr, member));
        }
      }
    }
  }

  private Term term(Expr expr, SymbolicScope scope) {
    Term term = ++steps > MAX_STEPS ? opaque() : dispatch(expr, scope);
    if (term.size() > MAX_SIZE) {
      note(term);
      return opaque();
    }
    return term;
  }

  private Term dispatch(Expr expr, SymbolicScope scope) {
    if (expr instanceof Expr.Numeral e) {
      return Term.of(e.value());
    } else if (expr instanceof Expr.Name e) {
      return name(e, scope);
    } else if (expr instanceof Expr.Negative e) {
      return term(e.operand(), scope).negate();
    } else if (expr instanceof Expr.Not e) {
      return term(e.operand(), scope).not();
    } else if (expr instanceof Expr.Binary e) {
      return operation(e.operator(), term(e.left(), scope), term(e.right(), scope));
    } else if (expr instanceof Expr.Comparison e) {
      List<Term> sides = e.operands().stream().map(operand -> term(operand, scope)).toList();
      return IntStream.range(0, e.operators().size())
          .mapToObj(i -> operation(e.operators().get(i), sides.get(i), sides.get(i + 1)))
          .reduce(Term.ONE, Term::and);
    } else if (expr instanceof Expr.Conditional e) {
      return Term.choose(term(e.condition(), scope), term(e.yes(), scope), term(e.no(), scope));
    } else if (expr instanceof Expr.Modified e) {
      Term inner = term(e.body(), modified(List.of(e.modifier()), scope));
      return depth == Depth.QUESTION && inner instanceof Term.Var ? reading(e, scope) : inner;
    } else if (expr instanceof Expr.Call e) {
      return call(e, modified(e.modifiers(), scope));
    } else if (expr instanceof Expr.Index
        && scope.constant(expr, evaluator, context).orElse(null) instanceof Num number) {
      return Term.of(number.value());
    } else if (expr instanceof Expr.Index e) {
      Term index = term(e.index(), scope);
      Optional<Term> element = scope.element(e, index, evaluator, context);
      if (element.isPresent()) {
        return element.get();
      }
    }
    for (SymbolicScope round :
        rounds(expr instanceof Expr.Listing list ? list.loops() : List.of(), scope)) {
      expr.children().forEach(child -> note(child, round));
    }
    return opaque();
  }

  private static Term operation(Expr.Operator operator, Term a, Term b) {
    return switch (operator) {
      case ADD -> a.plus(b);
      case SUBTRACT -> a.minus(b);
      case MULTIPLY -> a.times(b);
      case DIVIDE -> a.over(b);
      case POWER -> a.power(b);
      case AND -> a.and(b);
      case OR -> a.or(b);
      case EQUAL -> Term.apply(Op.EQUAL, a, b);
      case UNEQUAL -> Term.apply(Op.EQUAL, a, b).not();
      case LESS -> Term.apply(Op.LESS, a, b);
      case AT_MOST -> Term.apply(Op.AT_MOST, a, b);
      case GREATER -> Term.apply(Op.LESS, b, a);
      case AT_LEAST -> Term.apply(Op.AT_MOST, b, a);
    };
  }

  private Term name(Expr.Name name, SymbolicScope scope) {
    Term known =
        scope
            .locals()
            .getOrDefault(
                name.id(), name.span().source().isLibrary() ? null : scope.bound().get(name.id()));
    Declaration.Named declaration =
        name.span().source().isLibrary() ? null : model.value(name.id());
    Value set = context.scenario().parameters().get(name.id());
    if (known != null) {
      return known;
    } else if (declaration instanceof Declaration.Param && set != null) {
      return set instanceof Num number ? Term.of(number.value()) : opaque();
    } else if (declaration instanceof Declaration.Param || declaration instanceof Declaration.Let) {
      return defined(
          openValues, name.id(), Uses.expressions(declaration).get(0), scope.outermost());
    } else if (declaration != null) {
      equations(scope);
      return reading(name, scope);
    }
    return model
        .axis(name.id())
        .map(
            axis ->
                context.axes().containsKey(axis) && isInQuestion()
                    ? Term.of(context.axes().getOrDefault(axis, 0.0))
                    : new Coordinate(axis).term())
        .orElseGet(
            () ->
                name.id().equals("pi") || name.id().equals("π")
                    ? Term.of(Math.PI)
                    : invoke(name, List.of(), scope).orElseGet(this::opaque));
  }

  /** Whether the text being read is the question's own, where the context's axes hold. */
  private boolean isInQuestion() {
    return openValues.isEmpty() && openFunctions.isEmpty() && visited.isEmpty();
  }

  /** A definition may come back to itself through a question about the model. */
  private Term defined(Set<String> open, String name, Expr body, SymbolicScope scope) {
    if (!open.add(name)) {
      return opaque();
    }
    Term term = term(body, scope);
    open.remove(name);
    return term;
  }

  private Optional<Term> invoke(Expr.Name callee, List<Term> arguments, SymbolicScope scope) {
    return Stream.of(Declaration.Role.values())
        .flatMap(role -> model.callable(role, callee).stream())
        .filter(callable -> callable.formals().size() == arguments.size())
        .findFirst()
        .map(
            callable -> {
              SymbolicScope inner = scope.outermost();
              for (int i = 0; i < arguments.size(); i++) {
                inner = inner.withLocal(callable.formals().get(i).id(), arguments.get(i));
              }
              return defined(openFunctions, callee.id(), callable.body(), inner);
            });
  }

  private Term call(Expr.Call call, SymbolicScope scope) {
    List<Term> arguments =
        rounds(call.loops(), scope).stream()
            .flatMap(round -> call.arguments().stream().map(argument -> term(argument, round)))
            .toList();
    Optional<Term> own =
        call.loops().isEmpty() ? invoke(call.callee(), arguments, scope) : Optional.empty();
    Builtin builtin = Builtin.named(call.callee().id()).orElse(null);
    if (own.isPresent()) {
      return own.get();
    } else if (builtin != null && builtin.operation().isPresent()) {
      return Term.apply(builtin.operation().get(), arguments.get(0));
    } else if (builtin == Builtin.SUM) {
      return Term.sum(arguments);
    } else if ((builtin == Builtin.MIN || builtin == Builtin.MAX) && arguments.size() > 1) {
      Op op = builtin == Builtin.MIN ? Op.MIN : Op.MAX;
      return arguments.stream().reduce((a, b) -> Term.apply(op, a, b)).orElseThrow();
    }
    arguments.forEach(this::note);
    if (builtin == Builtin.INTERPOLATE) {
      Optional<Term> value = scope.interpolated(call, arguments.get(0), evaluator, context);
      if (value.isPresent()) {
        return value.get();
      }
    }
    Signature question = model.question(call.callee().id()).orElse(null);
    if (question != null && question.syntax() == Signature.Syntax.OVER_PLACE) {
      return reading(call, scope);
    } else if (question != null && !question.searches()) {
      equations(scope);
    }
    return opaque();
  }

  private SymbolicScope modified(List<Modifier> modifiers, SymbolicScope outer) {
    SymbolicScope scope = outer;
    for (int i = modifiers.size() - 1; i >= 0; i--) {
      SymbolicScope from = scope;
      for (Binding binding :
          modifiers.get(i) instanceof Modifier.With with ? with.bindings() : List.<Binding>of()) {
        Term value = term(binding.value(), from);
        note(value);
        scope = scope.with(model, binding.name().id(), value);
      }
    }
    return scope;
  }

  /**
   * A scope for each round of some loops; where they cannot be written out, one in which their
   * variables are opaque.
   */
  private List<SymbolicScope> rounds(List<Loop> loops, SymbolicScope outer) {
    List<SymbolicScope> scopes = List.of(outer);
    for (Loop loop : loops) {
      List<SymbolicScope> inner = new ArrayList<>();
      for (SymbolicScope scope : scopes) {
        Optional<Value> list =
            loop.isOpenRange() && model.isRebindable(loop.variable().id())
                ? Optional.empty()
                : scope.constant(
                    new Expr.Listing(List.of(loop.variable()), List.of(loop), loop.span()),
                    evaluator,
                    context);
        List<Term> values =
            list.orElse(null) instanceof Value.Items items
                    && items.items().size() * scopes.size() <= MAX_ROUNDS
                ? items.items().stream()
                    .map(item -> item instanceof Num number ? Term.of(number.value()) : opaque())
                    .toList()
                : List.of(opaque());
        values.forEach(value -> inner.add(scope.with(model, loop.variable().id(), value)));
      }
      scopes = inner;
    }
    return scopes;
  }
}
