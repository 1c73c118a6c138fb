package org.ecotone.query;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.model.Builtin;
import org.ecotone.language.model.Model;
import org.ecotone.language.model.Uses;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;

/**
 * The formulas that names stand for while {@link Dependence} reads an expression.
 *
 * @param bound the parameters and axes that have been rebound, which reach into definitions
 * @param locals the lexical names, which do not
 */
record SymbolicScope(Map<String, Term> bound, Map<String, Term> locals) {
  /** Stands for the argument of a table. No name of the user's is spelt so. */
  private static final String ARGUMENT = "(argument)";

  /** Binds a name as a loop or a {@code with} would. */
  SymbolicScope with(Model model, String name, Term term) {
    return model.isRebindable(name)
        ? new SymbolicScope(extended(bound, name, term), locals)
        : withLocal(name, term);
  }

  SymbolicScope withLocal(String name, Term term) {
    return new SymbolicScope(bound, extended(locals, name, term));
  }

  private static Map<String, Term> extended(Map<String, Term> names, String name, Term term) {
    Map<String, Term> more = new HashMap<>(names);
    more.put(name, term);
    return more;
  }

  /** The scope that the body of a definition sees. */
  SymbolicScope outermost() {
    return new SymbolicScope(bound, Map.of());
  }

  /** The element at a formula of a list that is constant. */
  Optional<Term> element(Expr.Index e, Term index, Evaluator evaluator, Context context) {
    Expr.Name stand = new Expr.Name(ARGUMENT, e.index().span());
    return read(new Expr.Index(e.target(), stand, e.span()), index, evaluator, context);
  }

  /** The value at a formula of a call of {@code interpolate} whose lists are constant. */
  Optional<Term> interpolated(Expr.Call call, Term argument, Evaluator evaluator, Context context) {
    List<Expr> all = call.arguments();
    List<Expr> changed =
        List.of(new Expr.Name(ARGUMENT, all.get(0).span()), all.get(1), all.get(2));
    return read(
        new Expr.Call(call.callee(), changed, List.of(), List.of(), call.span()),
        argument,
        evaluator,
        context);
  }

  private Optional<Term> read(Expr table, Term argument, Evaluator evaluator, Context context) {
    Symbol stand = new Dependence.Coordinate(Axis.T);
    Context inner = context.withLocal(ARGUMENT, new Value.Field(stand.term(), false)).everywhere();
    return constant(table, evaluator, inner)
        .filter(Value.Field.class::isInstance)
        .map(value -> ((Value.Field) value).term())
        .filter(term -> !term.mentions(symbol -> !symbol.equals(stand)))
        .map(term -> term.substitute(symbol -> argument));
  }

  /**
   * The value of an expression that computes nothing costly and reads only numbers and parameters.
   */
  Optional<Value> constant(Expr expr, Evaluator evaluator, Context context) {
    Context known = context;
    Set<String> own =
        expr instanceof Expr.Listing list
            ? Set.of(list.loops().get(0).variable().id())
            : Set.of(ARGUMENT);
    for (Expr part : Uses.flattened(List.of(expr))) {
      if (part instanceof Expr.Call call && !onlyLooksUp(call)) {
        return Optional.empty();
      } else if (part instanceof Expr.Name name && !own.contains(name.id())) {
        if (locals.get(name.id()) instanceof Term.Const number) {
          known = known.withLocal(name.id(), Num.exact(number.value()));
        } else if (!isDeclaredValue(name.id(), evaluator.model())) {
          return Optional.empty();
        }
      }
    }
    try {
      return Optional.of(evaluator.evaluate(expr, known));
    } catch (Failure failure) {
      // The question itself meets any fault that matters.
      return Optional.empty();
    }
  }

  private static boolean onlyLooksUp(Expr.Call call) {
    return Builtin.named(call.callee().id())
        .filter(
            builtin ->
                builtin == Builtin.CSV
                    || builtin == Builtin.ATTRIBUTES
                    || builtin.family() == Builtin.Family.MATH
                    || (builtin.family() == Builtin.Family.LISTS && builtin != Builtin.ITERATE))
        .isPresent();
  }

  private boolean isDeclaredValue(String name, Model model) {
    Declaration.Named declaration = model.value(name);
    return !locals.containsKey(name)
        && !bound.containsKey(name)
        && (declaration instanceof Declaration.Param || declaration instanceof Declaration.Let);
  }
}
