package org.ecotone.language.eval;

import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Expr;

/** The builtins that make shapes and values of grids. */
final class GridFunctions {
  GridFunctions(Evaluator evaluator) {}

  Value cells(Expr.Call call, Context context) {
    throw Failure.invalid(call.span(), "`cells` is not available.", "");
  }

  Value fill(Expr.Call call, Context context) {
    throw Failure.invalid(call.span(), "`fill` is not available.", "");
  }

  Value lookup(Expr.Call call, Context context) {
    throw Failure.invalid(call.span(), "`lookup` is not available.", "");
  }
}
