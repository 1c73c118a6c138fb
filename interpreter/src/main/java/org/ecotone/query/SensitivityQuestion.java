package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/** Where habitat matters most to an invader. */
final class SensitivityQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature("sensitivity", "v, …", Signature.Syntax.PLAIN, Kind.NUMBER, Kind.SPECIES);
  }

  @Override
  public Help help() {
    return new Help(
        "sensitivity(v)",
        "Where habitat matters most. Raising growth per head by δ(x) raises invasion(v) by ∫ δ·sensitivity(v).\n"
            + "It is a density with total 1: plot it, or take its total over a zone.",
        Help.VOLE + "show total(sensitivity(vole) in interval(2, 4))");
  }

  @Override
  public boolean dependsOnEquationsPatch() {
    return true;
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    return Sensitivity.of(query, call, context);
  }
}
