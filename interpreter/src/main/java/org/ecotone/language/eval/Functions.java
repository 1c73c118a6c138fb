package org.ecotone.language.eval;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.model.Builtin;
import org.ecotone.language.model.Kind;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;

/** The builtins that solve nothing: mathematics, lists and shapes. */
final class Functions {
  private final Evaluator evaluator;

  Functions(Evaluator evaluator) {
    this.evaluator = evaluator;
  }

  Value call(Builtin builtin, Expr.Call call, Context context) {
    List<Expr> arguments = call.arguments();
    return switch (builtin) {
      case MIN, MAX, SUM -> reduce(builtin, call, context);
      case LENGTH -> Num.exact(items(arguments.get(0), context).size());
      case ITERATE -> iterate(call, context);
      case CSV, RASTER, GEOJSON ->
          evaluator
              .operands()
              .captured(
                  evaluator
                      .questions()
                      .read(
                          builtin,
                          arguments.stream()
                              .map(argument -> evaluator.text(argument, context))
                              .toList(),
                          call.span()),
                  context);
      default ->
          builtin.family() == Builtin.Family.SHAPES
              ? new Value.Region(shape(builtin, call, context))
              : evaluator
                  .operators()
                  .apply(
                      Op.valueOf(builtin.name()),
                      evaluator.all(arguments, context),
                      context,
                      call.span());
    };
  }

  private List<Value> items(Expr expr, Context context) {
    return Operands.as(Value.Items.class, Kind.LIST, evaluator.evaluate(expr, context), expr.span())
        .items();
  }

  Value index(Expr.Index e, Context context) {
    Value target = evaluator.evaluate(e.target(), context);
    double index = evaluator.number(e.index(), context).value();
    if (target instanceof Value.Handle handle) {
      return evaluator.habitat().member(handle, index, context, e.index().span());
    }
    List<Value> items =
        target instanceof Value.Point point
            ? point.items()
            : Operands.as(Value.Items.class, Kind.LIST, target, e.target().span()).items();
    if (index % 1 != 0 || index < 1 || index > items.size()) {
      throw Failure.invalid(
          e.index().span(),
          "There is no element " + Digits.brief(index) + " in a list of " + items.size() + ".",
          index == 0 ? "Lists are indexed from 1." : "");
    }
    return items.get((int) index - 1);
  }

  private Value reduce(Builtin builtin, Expr.Call call, Context context) {
    Expr first = call.arguments().get(0);
    List<Value> values =
        !call.loops().isEmpty()
            ? evaluator.loops().collect(first, call.loops(), context)
            : call.arguments().size() == 1
                ? items(first, context)
                : evaluator.all(call.arguments(), context);
    if (!call.loops().isEmpty() && call.arguments().size() > 1) {
      throw Failure.invalid(
          call.span(), "With a loop, `" + builtin + "` takes one expression.", "");
    } else if (values.isEmpty() && builtin != Builtin.SUM) {
      throw Failure.noAnswer(call.span(), "An empty list has no " + builtin + ".", "");
    }
    return values.isEmpty()
        ? Num.exact(0)
        : fold(
            builtin == Builtin.SUM ? Op.ADD : Op.valueOf(builtin.name()),
            values,
            context,
            call.span());
  }

  /** In pairs, which keeps long sums accurate and their formulas shallow. */
  private Value fold(Op op, List<Value> values, Context context, Span span) {
    int half = values.size() / 2;
    if (half == 0) {
      return evaluator
          .operators()
          .apply(Op.ADD, List.of(values.get(0), Num.exact(0)), context, span);
    }
    return evaluator
        .operators()
        .apply(
            op,
            List.of(
                fold(op, values.subList(0, half), context, span),
                fold(op, values.subList(half, values.size()), context, span)),
            context,
            span);
  }

  private Value iterate(Expr.Call call, Context outer) {
    Expr.Name variable = (Expr.Name) call.arguments().get(0);
    int rounds =
        Loops.count(
            evaluator.number(call.arguments().get(2), outer).value(),
            0,
            "The number of rounds",
            call.arguments().get(2).span());
    Value value = evaluator.evaluate(variable, outer);
    for (int round = 0; round < rounds; round++) {
      evaluator.renewBudget();
      Context context = evaluator.bind(variable, value, outer);
      value =
          evaluator
              .operands()
              .constant(
                  evaluator.evaluate(call.arguments().get(1), context),
                  context,
                  call.arguments().get(1).span());
    }
    return value;
  }

  private Shape shape(Builtin builtin, Expr.Call call, Context context) {
    List<Expr> arguments = call.arguments();
    if (builtin == Builtin.POLYGON) {
      return polygon(call, context);
    }
    boolean moves = builtin == Builtin.SCALE || builtin == Builtin.SHIFT;
    List<Double> sizes =
        arguments.stream()
            .skip(moves ? 1 : 0)
            .map(argument -> finite(evaluator.plain(argument, context), argument.span()))
            .toList();
    double size = sizes.get(0);
    return switch (builtin) {
      case MIXED -> new Shape.Mixed(size);
      case INTERVAL ->
          new Shape.Box(
              List.of(sizes.size() == 1 ? 0 : size), List.of(sizes.get(sizes.size() - 1)));
      case SQUARE -> new Shape.Box(List.of(0.0, 0.0), List.of(size, size));
      case RECTANGLE, BOX -> new Shape.Box(Collections.nCopies(sizes.size(), 0.0), sizes);
      case DISK, BALL ->
          new Shape.Ball(Collections.nCopies(builtin == Builtin.DISK ? 2 : 3, 0.0), size);
      default -> moved(builtin, call, sizes, context);
    };
  }

  private static double finite(double size, Span span) {
    if (!(Math.abs(size) < 1e100)) {
      throw Failure.invalid(
          span, "A size of " + Digits.brief(size) + " is too large for a shape.", "");
    }
    return size;
  }

  private Shape moved(Builtin builtin, Expr.Call call, List<Double> sizes, Context context) {
    Expr first = call.arguments().get(0);
    Shape shape =
        evaluator.habitat().shape(evaluator.evaluate(first, context), context, first.span());
    if (builtin == Builtin.SCALE && !(sizes.get(0) > 0)) {
      throw Failure.invalid(
          call.arguments().get(1).span(),
          "A shape is scaled by "
              + Digits.brief(sizes.get(0))
              + ", but the factor must be positive.",
          "");
    } else if (builtin == Builtin.SHIFT
        && sizes.subList(Math.min(shape.dimension(), sizes.size()), sizes.size()).stream()
            .anyMatch(offset -> offset != 0)) {
      throw Failure.invalid(
          call.span(),
          "This shape has only " + shape.dimension() + " dimensions to be shifted in.",
          "");
    }
    return builtin == Builtin.SCALE
        ? shape.mapped(sizes.get(0), List.of())
        : shape.mapped(1, sizes);
  }

  private Shape polygon(Expr.Call call, Context context) {
    List<Value> given =
        call.arguments().size() == 1 && !(call.arguments().get(0) instanceof Expr.Tuple)
            ? items(call.arguments().get(0), context)
            : evaluator.all(call.arguments(), context);
    List<double[]> corners = new ArrayList<>();
    for (Value corner : given) {
      if (!(corner instanceof Value.Point point) || point.items().size() != 2) {
        throw Failure.invalid(
            call.span(),
            "Each corner of a polygon is a point of two numbers.",
            "For example: polygon((0, 0), (2, 0), (1, 1))");
      }
      corners.add(
          point.items().stream()
              .mapToDouble(
                  item ->
                      finite(
                          evaluator
                              .operands()
                              .plain(evaluator.operands().number(item, context, call.span())),
                          call.span()))
              .toArray());
    }
    return Outline.of(List.of(List.of(corners)));
  }
}
