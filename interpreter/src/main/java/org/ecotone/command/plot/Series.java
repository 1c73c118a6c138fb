package org.ecotone.command.plot;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.syntax.Expr;

/** One plotted item with some loops bound, and the words that tell it from the item's others. */
record Series(Expr expr, Context context, String name, String variant) {
  /** The digits of a loop's value in a label: enough to tell series apart, and still short. */
  static final int LABEL_DIGITS = 4;

  /** The same with one more loop bound, as the words describe. */
  Series bound(Context inner, String words) {
    return new Series(expr, inner, name, variant.isEmpty() ? words : variant + ", " + words);
  }

  /** As a formula whose coordinates are free. */
  Value.Field field(Evaluator evaluator) {
    Context free = context.everywhere();
    Value value = evaluator.operands().captured(evaluator.evaluate(expr, free), free);
    return value instanceof Value.Field formula
        ? formula
        : new Value.Field(evaluator.operands().term(value, free, expr.span()), false);
  }
}
