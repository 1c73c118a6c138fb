package org.ecotone.language.eval;

import java.util.ArrayList;
import java.util.List;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.model.Builtin;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;

/** The builtins that solve nothing: mathematics, lists and shapes. */
final class Functions {
  private final Evaluator evaluator;
  private final ShapeFunctions shapes;
  private final LastResults<Interpolation> interpolations = new LastResults<>();

  Functions(Evaluator evaluator) {
    this.evaluator = evaluator;
    shapes = new ShapeFunctions(evaluator);
  }

  Value call(Builtin builtin, Expr.Call call, Context context) {
    List<Expr> arguments = call.arguments();
    return switch (builtin) {
      case ABS,
          SQRT,
          EXP,
          LOG,
          LOG10,
          SIN,
          COS,
          TAN,
          ASIN,
          ACOS,
          ATAN,
          SINH,
          COSH,
          TANH,
          FLOOR,
          CEIL,
          ROUND ->
          evaluator
              .operators()
              .apply(
                  builtin.operation().orElseThrow(),
                  evaluator.all(arguments, context),
                  context,
                  call.span());
      case MIN -> extreme(builtin, Op.MIN, call, context);
      case MAX -> extreme(builtin, Op.MAX, call, context);
      case SUM -> sum(call, context);
      case LENGTH -> length(evaluator.list(arguments.get(0), context));
      case INTERPOLATE -> interpolate(call, context);
      case ROWS -> evaluator.tables().rows(call, context);
      case ITERATE -> iterate(call, context);
      case CSV, RASTER, GEOJSON, OUTLINE, ATTRIBUTES -> read(builtin, call, context);
      case BUFFER -> shapes.buffer(call, context);
      case CELLS -> new GridFunctions(evaluator).cells(call, context);
      case FILL -> new GridFunctions(evaluator).fill(call, context);
      case LOOKUP -> new GridFunctions(evaluator).lookup(call, context);
      case MIXED -> shapes.mixed(call, context);
      case INTERVAL -> shapes.interval(call, context);
      case SQUARE -> shapes.square(call, context);
      case RECTANGLE, BOX -> shapes.box(call, context);
      case DISK -> shapes.ball(2, call, context);
      case BALL -> shapes.ball(3, call, context);
      case POLYGON -> shapes.polygon(call, context);
      case SCALE -> shapes.scaled(call, context);
      case SHIFT -> shapes.shifted(call, context);
    };
  }

  private Value read(Builtin reader, Expr.Call call, Context context) {
    List<Value> names = new ArrayList<>();
    names.add(new Value.Text(evaluator.text(call.arguments().get(0), context)));
    for (Expr argument : call.arguments().subList(1, call.arguments().size())) {
      names.add(
          evaluator
              .operands()
              .constant(evaluator.evaluate(argument, context), context, argument.span()));
    }
    return evaluator
        .operands()
        .captured(evaluator.questions().read(reader, names, call.span()), context);
  }

  private Value interpolate(Expr.Call call, Context context) {
    Value argument = evaluator.evaluate(call.arguments().get(0), context);
    List<Value> lists =
        List.of(
            evaluator.list(call.arguments().get(1), context),
            evaluator.list(call.arguments().get(2), context));
    return interpolations
        .of(call.span(), lists, () -> new Interpolation(evaluator.operands(), call, lists, context))
        .at(argument, context);
  }

  private static Num length(Value.Items list) {
    return Num.exact(list.gaps().counted() ? list.rows() : list.items().size());
  }

  Value mean(List<Value> values, Context context, Span span) {
    if (values.isEmpty()) {
      throw Failure.noAnswer(span, "An empty list has no mean.", "");
    }
    List<Value> ratio = List.of(fold(Op.ADD, values, context, span), Num.exact(values.size()));
    return evaluator.operators().apply(Op.DIVIDE, ratio, context, span);
  }

  private Value sum(Expr.Call call, Context context) {
    List<Value> values = gathered(Builtin.SUM, call, context);
    return values.isEmpty() ? Num.exact(0) : fold(Op.ADD, values, context, call.span());
  }

  private Value extreme(Builtin builtin, Op op, Expr.Call call, Context context) {
    List<Value> values = gathered(builtin, call, context);
    if (values.isEmpty()) {
      throw Failure.noAnswer(call.span(), "An empty list has no " + builtin + ".", "");
    }
    return fold(op, values, context, call.span());
  }

  /** The values of a loop, the elements of a single list, or the arguments themselves. */
  private List<Value> gathered(Builtin builtin, Expr.Call call, Context context) {
    Expr first = call.arguments().get(0);
    if (call.loops().isEmpty()) {
      return call.arguments().size() == 1
          ? evaluator.items(first, context)
          : evaluator.all(call.arguments(), context);
    }
    List<Value> values = evaluator.loops().collect(first, call.loops(), context);
    if (call.arguments().size() > 1) {
      throw Failure.invalid(
          call.span(), "With a loop, `" + builtin + "` takes one expression.", "");
    }
    return values;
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
}
