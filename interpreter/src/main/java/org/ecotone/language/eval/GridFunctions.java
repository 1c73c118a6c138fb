package org.ecotone.language.eval;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ecotone.language.eval.Value.Field;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.ClassCodes;
import org.ecotone.problem.geometry.GridFormulas;
import org.ecotone.problem.geometry.Gridded;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;

/** The builtins that make shapes and values of grids. */
final class GridFunctions {
  private final Evaluator evaluator;
  private final Operands operands;

  GridFunctions(Evaluator evaluator) {
    this.evaluator = evaluator;
    operands = evaluator.operands();
  }

  Value cells(Expr.Call call, Context context) {
    Expr argument = call.arguments().get(0);
    Value value = operands.read(evaluator.evaluate(argument, anywhere(context)), context);
    if (!(value instanceof Field field)
        || !Cellwise.unwrap(field.term()).mentions(Gridded.class::isInstance)) {
      throw Failure.invalid(
          argument.span(),
          "`cells` needs a grid or a condition on one, but this depends on no grid.",
          "For example: cells(raster(\"cover.tif\") == 41)");
    } else if (!GridFormulas.isOfGrids(field.term())) {
      throw Failure.invalid(
          argument.span(),
          "`cells` picks whole cells, so this may depend only on grids and parameters.",
          "Join other conditions outside it, as in `cells(q > 2) and park`.");
    }
    return new Value.Region(GridFormulas.cells(field.term(), field.logical()));
  }

  Value fill(Expr.Call call, Context context) {
    Expr grid = call.arguments().get(0);
    Value value = operands.read(evaluator.evaluate(grid, anywhere(context)), context);
    Term fallback = evaluator.term(call.arguments().get(1), anywhere(context));
    return value instanceof Value.Num
        ? value
        : bound(GridFormulas.fill(operands.term(value, context, grid.span()), fallback), context);
  }

  Value lookup(Expr.Call call, Context context) {
    Expr grid = call.arguments().get(0);
    Term key = evaluator.term(grid, anywhere(context));
    Map<Double, Term> table = table(call, anywhere(context));
    ClassCodes codes = new ClassCodes(List.copyOf(table.keySet()), call.arguments().get(1).span());
    return bound(
        GridFormulas.lookup(key, codes, new ArrayList<>(table.values()))
            .orElseThrow(
                () ->
                    Failure.invalid(
                        grid.span(),
                        "`lookup` reads its codes from grids, but this also varies in another way.",
                        "Choose between grids with `if`, or index a list: `values[floor(t) + 1]`.")),
        context);
  }

  /** The value for each code. A code may be listed again, with the same value. */
  private Map<Double, Term> table(Expr.Call call, Context context) {
    Expr codeList = call.arguments().get(1);
    Expr valueList = call.arguments().get(2);
    List<Value> codes = evaluator.items(codeList, context);
    List<Value> values = evaluator.items(valueList, context);
    if (codes.size() != values.size() || codes.isEmpty()) {
      throw Failure.invalid(
          valueList.span(),
          codes.isEmpty()
              ? "`lookup` has no codes."
              : "The lists of codes and values have the lengths "
                  + codes.size()
                  + " and "
                  + values.size()
                  + ".",
          "Give one value for each code.");
    }
    Map<Double, Term> table = new LinkedHashMap<>();
    for (int i = 0; i < codes.size(); i++) {
      double code = operands.plain(operands.number(codes.get(i), context, codeList.span())) + 0.0;
      Term value = operands.term(values.get(i), context, valueList.span());
      Term earlier = table.put(code, value);
      if (earlier != null && !earlier.equals(value)) {
        throw Failure.invalid(
            codeList.span(),
            "The code " + Digits.full(code) + " is listed twice, with different values.",
            "List each code once.");
      }
    }
    return table;
  }

  /** A grid is not yet read at the context's point, where it may have NODATA. */
  private static Context anywhere(Context context) {
    Double time = context.axes().get(Axis.T);
    return context.withAxes(time == null ? Map.of() : Map.of(Axis.T, time));
  }

  private Value bound(Term formula, Context context) {
    boolean atPoint = context.axes().containsKey(Axis.X) && context.axes().containsKey(Axis.Y);
    Term read = atPoint ? GridFormulas.at(formula, Operands.pointOf(context)) : formula;
    Field field = operands.withAxesBound(new Field(read, false), context);
    return field.term() instanceof Term.Const number ? Value.Num.exact(number.value()) : field;
  }
}
