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

  /**
   * The value of an expression that computes nothing costly and reads only numbers and parameters.
   */
  Optional<Value> constant(Expr expr, Evaluator evaluator, Context context) {
    Context known = context;
    Set<String> own =
        expr instanceof Expr.Listing list ? Set.of(list.loops().get(0).variable().id()) : Set.of();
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
        .filter(builtin -> builtin == Builtin.LENGTH || builtin == Builtin.CSV)
        .isPresent();
  }

  private boolean isDeclaredValue(String name, Model model) {
    Declaration.Named declaration = model.value(name);
    return !locals.containsKey(name)
        && !bound.containsKey(name)
        && (declaration instanceof Declaration.Param || declaration instanceof Declaration.Let);
  }
}
