package org.ecotone.query;

import org.ecotone.language.compile.Compiler;
import org.ecotone.language.compile.ForagerCompiler;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Operands;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;

/** Foragers of a limited number, of which a question asks a share. */
record FiniteStrain(Value.Handle handle, ForagerCompiler equations) {
  static FiniteStrain of(QueryContext query, Expr.Call call, Context context) {
    Expr argument = call.arguments().get(0);
    Value.Handle handle =
        Operands.as(
            Value.Handle.class,
            Kind.FORAGERS,
            query.evaluator().evaluate(argument, context),
            argument.span());
    Compiler compiler = query.compiler(context.scenario());
    ForagerCompiler strain = compiler.foragers((Declaration.Foragers) handle.declaration());
    if (!strain.isFinite()) {
      throw Failure.invalid(
          null,
          "`"
              + call.callee().id()
              + "` is a share of all foragers, but `"
              + handle.name()
              + "` has an unlimited supply.",
          "Declare it with `total` instead of `airborne`.");
    } else if (context.scenario().removed().contains(handle.name())) {
      throw Failure.noAnswer(
          null,
          "`" + handle.name() + "` has been removed.",
          "For a rare strain, set its `total` to 0 instead.");
    }
    return new FiniteStrain(handle, strain);
  }
}
