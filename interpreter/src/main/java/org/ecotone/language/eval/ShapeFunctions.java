package org.ecotone.language.eval;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.offset.Buffer;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;

/** The builtins that make and move shapes. */
final class ShapeFunctions {
  /** The volume of a box with sides this long, 1e300, is still a number. */
  static final double MAX_SIZE = 1e100;

  /** And with sides this short it is still above zero. */
  static final double MIN_SIZE = 1e-100;

  private final Evaluator evaluator;

  ShapeFunctions(Evaluator evaluator) {
    this.evaluator = evaluator;
  }

  Value mixed(Expr.Call call, Context context) {
    return new Value.Region(new Shape.Mixed(sizes(call.arguments(), context).get(0)));
  }

  Value interval(Expr.Call call, Context context) {
    List<Double> ends = sizes(call.arguments(), context);
    return new Value.Region(
        new Shape.Box(
            List.of(ends.size() == 1 ? 0.0 : ends.get(0)), List.of(ends.get(ends.size() - 1))));
  }

  Value square(Expr.Call call, Context context) {
    double side = sizes(call.arguments(), context).get(0);
    return new Value.Region(new Shape.Box(List.of(0.0, 0.0), List.of(side, side)));
  }

  Value box(Expr.Call call, Context context) {
    List<Double> sides = sizes(call.arguments(), context);
    return new Value.Region(new Shape.Box(Collections.nCopies(sides.size(), 0.0), sides));
  }

  Value ball(int dimension, Expr.Call call, Context context) {
    return new Value.Region(
        new Shape.Ball(
            Collections.nCopies(dimension, 0.0), sizes(call.arguments(), context).get(0)));
  }

  Value scaled(Expr.Call call, Context context) {
    double factor = amounts(call, context).get(0);
    Shape shape = operand(call, context);
    if (!(factor > 0)) {
      throw Failure.invalid(
          call.arguments().get(1).span(),
          "A shape is scaled by " + Digits.brief(factor) + ", but the factor must be positive.",
          "");
    }
    return new Value.Region(shape.mapped(factor, List.of()));
  }

  Value shifted(Expr.Call call, Context context) {
    List<Double> offsets = amounts(call, context);
    Shape shape = operand(call, context);
    if (offsets.stream().skip(shape.dimension()).anyMatch(offset -> offset != 0)) {
      throw Failure.invalid(
          call.span(),
          "This shape has only " + shape.dimension() + " dimensions to be shifted in.",
          "");
    }
    return new Value.Region(shape.mapped(1, offsets));
  }

  Value buffer(Expr.Call call, Context context) {
    double distance = amounts(call, context).get(0);
    Shape shape = operand(call, context);
    Buffer buffer = Buffer.of(shape, distance);
    if (buffer.error() > 0) {
      // As an error of the distance, it is carried into every answer that uses the shape.
      Value.Num inexact = new Value.Num(distance, buffer.error(), Math.abs(distance));
      buffer = Buffer.of(shape, evaluator.operands().plain(inexact));
    }
    return new Value.Region(buffer.shape().orElseThrow(() -> emptyBuffer(distance, call.span())));
  }

  private static Failure emptyBuffer(double distance, Span span) {
    return distance < 0
        ? Failure.invalid(
            span,
            "The core is empty: no part of this shape lies more than "
                + Digits.brief(-distance)
                + " from its edge.",
            "A negative distance is measured inwards. Take one nearer to 0.")
        : Failure.invalid(span, "This shape is empty, so it has no buffer.", "");
  }

  /** The shape that a call moves. */
  private Shape operand(Expr.Call call, Context context) {
    Expr first = call.arguments().get(0);
    return evaluator.habitat().shape(evaluator.evaluate(first, context), context, first.span());
  }

  /** The numbers that follow it. */
  private List<Double> amounts(Expr.Call call, Context context) {
    return sizes(call.arguments().subList(1, call.arguments().size()), context);
  }

  private List<Double> sizes(List<Expr> arguments, Context context) {
    return arguments.stream()
        .map(argument -> finite(evaluator.plain(argument, context), argument.span()))
        .toList();
  }

  Value polygon(Expr.Call call, Context context) {
    List<Value> given =
        call.arguments().size() == 1 && !(call.arguments().get(0) instanceof Expr.Tuple)
            ? evaluator.items(call.arguments().get(0), context)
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
    return new Value.Region(Outline.of(List.of(List.of(corners))));
  }

  private static double finite(double size, Span span) {
    if (!(Math.abs(size) < MAX_SIZE)) {
      throw Failure.invalid(
          span, "A size of " + Digits.brief(size) + " is too large for a shape.", "");
    }
    return size;
  }
}
