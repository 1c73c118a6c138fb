package org.ecotone.language.eval;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Value.Field;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.eval.Value.Region;
import org.ecotone.language.eval.Value.Truth;
import org.ecotone.language.model.Kind;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Notation;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Expr.Operator;
import org.ecotone.syntax.Span;

/**
 * Arithmetic, comparison, logic and choice: on numbers where they are known, and otherwise on
 * formulas.
 */
final class Operators {
  private final Evaluator evaluator;
  private final Operands operands;
  private final LastResults<Value> recent = new LastResults<>();

  Operators(Evaluator evaluator, Operands operands) {
    this.evaluator = evaluator;
    this.operands = operands;
  }

  Value binary(Expr.Binary e, Context context) {
    return switch (e.operator()) {
      case AND, OR -> logic(e, context);
      case ADD -> arithmetic(Op.ADD, e, context);
      case SUBTRACT -> arithmetic(Op.SUBTRACT, e, context);
      case MULTIPLY -> arithmetic(Op.MULTIPLY, e, context);
      case DIVIDE -> arithmetic(Op.DIVIDE, e, context);
      case POWER -> arithmetic(Op.POWER, e, context);
      case EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST ->
          throw new IllegalArgumentException("A comparison is parsed as a chain");
    };
  }

  private Value arithmetic(Op op, Expr.Binary e, Context context) {
    return apply(
        op,
        List.of(evaluator.evaluate(e.left(), context), evaluator.evaluate(e.right(), context)),
        context,
        e.span());
  }

  Value apply(Op op, List<Value> values, Context context, Span span) {
    if (AlignedValues.anyList(values)) {
      return recent.of(
          List.of(span, op),
          values,
          () -> AlignedValues.of(values, span).map(row -> apply(op, row, context, span)));
    }
    Value second = values.size() > 1 ? values.get(1) : Num.exact(0);
    if (values.get(0) instanceof Num a && second instanceof Num b) {
      Num result = Num.apply(op, a, b);
      if (Double.isNaN(result.value())) {
        String written =
            Notation.write(
                op, values.stream().map(value -> Term.of(((Num) value).value())).toList());
        String sentence = "This comes to " + written + ", which has no value.";
        throw context.home() == null
            ? Failure.noAnswer(span, sentence, "")
            : Failure.invalid(span, sentence, "");
      }
      return result;
    }
    Term[] terms = new Term[values.size()];
    Arrays.setAll(terms, i -> operands.term(values.get(i), context, span));
    Term term = Term.apply(op, terms);
    return term instanceof Term.Const c ? Num.exact(c.value()) : new Field(term, false);
  }

  /**
   * In a question, a condition that has one value is decided at once, so that only one branch is
   * evaluated.
   */
  private Value decided(Expr expr, Context context) {
    Value value = evaluator.evaluate(expr, context);
    if (value instanceof Field field && field.logical() && field.term() instanceof Term.Const c) {
      return Truth.of(c.value() != 0);
    }
    return context.symbolic() || value instanceof Truth ? value : operands.resolved(value, context);
  }

  private Value logic(Expr.Binary e, Context context) {
    boolean union = e.operator() == Operator.OR;
    Value left = shaped(decided(e.left(), context), context, e.left().span());
    if (left instanceof Truth truth && truth.sure() && truth.value() == union) {
      return truth;
    }
    return logic(e, left, shaped(decided(e.right(), context), context, e.right().span()), context);
  }

  /** A gap fails its own side of an {@code or}, and leaves the other to decide. */
  private Value logicByRow(Expr.Binary e, AlignedValues sides, Context context) {
    return sides.byRow(
        row -> {
          Optional<Value> left = sides.cell(0, row);
          Optional<Value> right = sides.cell(1, row);
          if (left.isPresent() && right.isPresent()) {
            return Optional.of(logic(e, left.get(), right.get(), context));
          }
          return left.or(() -> right)
              .filter(
                  side ->
                      e.operator() == Operator.OR && side instanceof Truth truth && truth.value());
        });
  }

  private Value logic(Expr.Binary e, Value left, Value right, Context context) {
    boolean union = e.operator() == Operator.OR;
    if (AlignedValues.anyList(List.of(left, right))) {
      return logicByRow(e, AlignedValues.of(List.of(left, right), e.span()), context);
    } else if (left instanceof Truth a && right instanceof Truth b) {
      return b.sure() && b.value() == union
          ? b
          : new Truth(
              union ? a.value() || b.value() : a.value() && b.value(), a.sure() && b.sure());
    } else if (left instanceof Region a && right instanceof Region b) {
      if (a.shape().dimension() != b.shape().dimension() || a.shape().dimension() == 0) {
        throw Failure.invalid(
            e.span(), "Only shapes of one dimension combine, and not well-mixed ones.", "");
      }
      return new Region(new Shape.Combined(union, a.shape(), b.shape()));
    }
    return new Field(
        Term.apply(
            union ? Op.OR : Op.AND,
            operands.condition(left, context, e.left().span()),
            operands.condition(right, context, e.right().span())),
        true);
  }

  private Value shaped(Value value, Context context, Span span) {
    return value instanceof Value.Handle patch && value.kind() == Kind.PATCH
        ? new Region(evaluator.habitat().shape(patch, context, span))
        : value;
  }

  Value not(Expr.Not e, Context context) {
    return not(e, shaped(decided(e.operand(), context), context, e.span()), context);
  }

  private Value not(Expr.Not e, Value value, Context context) {
    if (value instanceof Value.Items list) {
      return list.map(item -> not(e, item, context));
    } else if (value instanceof Region region) {
      return new Region(new Shape.Outside(region.shape()));
    }
    return value instanceof Truth truth
        ? new Truth(!truth.value(), truth.sure())
        : new Field(operands.condition(value, context, e.operand().span()).not(), true);
  }

  Value choose(Expr.Conditional e, Context context) {
    Value condition = decided(e.condition(), context);
    if (condition instanceof Truth truth) {
      Value chosen = evaluator.evaluate(truth.value() ? e.yes() : e.no(), context);
      return truth.sure()
          ? chosen
          : widened(chosen, () -> evaluator.evaluate(truth.value() ? e.no() : e.yes(), context));
    } else if (condition instanceof Value.Items) {
      List<Value> parts =
          List.of(
              condition, evaluator.evaluate(e.yes(), context), evaluator.evaluate(e.no(), context));
      return AlignedValues.of(parts, e.span()).map(row -> chooseInRow(e, row, context));
    }
    return merge(
        operands.condition(condition, context, e.condition().span()),
        evaluator.evaluate(e.yes(), context),
        evaluator.evaluate(e.no(), context),
        context,
        e.span());
  }

  private Value chooseInRow(Expr.Conditional e, List<Value> row, Context context) {
    if (row.get(0) instanceof Truth truth) {
      Value chosen = row.get(truth.value() ? 1 : 2);
      return truth.sure() ? chosen : widened(chosen, () -> row.get(truth.value() ? 2 : 1));
    }
    Term condition = operands.condition(row.get(0), context, e.condition().span());
    return merge(condition, row.get(1), row.get(2), context, e.span());
  }

  /** A choice that the errors leave open is as uncertain as its branches are apart. */
  private static Value widened(Value chosen, Supplier<Value> other) {
    if (chosen instanceof Num a && other.get() instanceof Num b) {
      return new Num(a.value(), a.error() + Math.abs(a.value() - b.value()), a.scale());
    }
    return chosen instanceof Truth truth ? new Truth(truth.value(), false) : chosen;
  }

  private Value merge(Term condition, Value yes, Value no, Context context, Span span) {
    if (AlignedValues.anyList(List.of(yes, no))) {
      return AlignedValues.of(List.of(yes, no), span)
          .map(row -> merge(condition, row.get(0), row.get(1), context, span));
    } else if (yes instanceof Value.Point a
        && no instanceof Value.Point b
        && a.items().size() == b.items().size()) {
      return new Value.Point(
          IntStream.range(0, a.items().size())
              .mapToObj(i -> merge(condition, a.items().get(i), b.items().get(i), context, span))
              .toList());
    } else if (yes.kind() == Kind.TRUTH || yes.kind() == Kind.ZONE) {
      return new Field(
          Term.choose(
              condition,
              operands.condition(yes, context, span),
              operands.condition(no, context, span)),
          true);
    }
    return new Field(
        Term.choose(condition, operands.term(yes, context, span), operands.term(no, context, span)),
        false);
  }

  Value compare(Expr.Comparison e, Context context) {
    List<Value> values = e.operands().stream().map(operand -> decided(operand, context)).toList();
    return chain(e, values, context);
  }

  /** Only equality takes lists whole; any other comparison with a list is one for each element. */
  private Value chain(Expr.Comparison e, List<Value> values, Context context) {
    boolean whole =
        values.stream().allMatch(Value.Items.class::isInstance)
            && e.operators().stream()
                .allMatch(op -> op == Operator.EQUAL || op == Operator.UNEQUAL);
    if (!whole && AlignedValues.anyList(values)) {
      return recent.of(
          e.span(),
          values,
          () -> AlignedValues.of(values, e.span()).map(row -> chain(e, row, context)));
    }
    Term all = Term.ONE;
    boolean sure = true;
    for (int i = 0; i < e.operators().size(); i++) {
      Value link =
          compare(
              e.operators().get(i),
              dated(values.get(i), values.get(i + 1)),
              dated(values.get(i + 1), values.get(i)),
              context,
              e.span());
      if (link instanceof Truth truth) {
        if (truth.sure() && !truth.value()) {
          return truth;
        }
        sure &= truth.sure();
      }
      all = all.and(operands.condition(link, context, e.span()));
    }
    return all instanceof Term.Const c ? new Truth(c.value() != 0, sure) : new Field(all, true);
  }

  /** A string that is compared with a number may be a date. */
  private static Value dated(Value side, Value other) {
    OptionalDouble days =
        side instanceof Value.Text text && text.asNumber() == null && other instanceof Num
            ? Dates.days(text.value())
            : OptionalDouble.empty();
    return days.isPresent() ? Num.exact(days.getAsDouble()) : side;
  }

  private Value compare(Operator operator, Value left, Value right, Context context, Span span) {
    if (operator == Operator.GREATER || operator == Operator.AT_LEAST) {
      return compare(
          operator == Operator.GREATER ? Operator.LESS : Operator.AT_MOST,
          right,
          left,
          context,
          span);
    } else if (operator == Operator.UNEQUAL) {
      Value equal = compare(Operator.EQUAL, left, right, context, span);
      return equal instanceof Truth truth
          ? new Truth(!truth.value(), truth.sure())
          : new Field(((Field) equal).term().not(), true);
    }
    Op op =
        operator == Operator.LESS ? Op.LESS : operator == Operator.AT_MOST ? Op.AT_MOST : Op.EQUAL;
    if (left instanceof Num a && right instanceof Num b) {
      double error = a.error() + b.error();
      return new Truth(
          op.apply(a.value(), b.value(), 0) == 1,
          error == 0 || Math.abs(a.value() - b.value()) > error);
    } else if (op == Op.EQUAL
        && left.kind() == right.kind()
        && !(left instanceof Field || right instanceof Field || left instanceof Value.Handle)) {
      return Truth.of(isSame(left, right));
    } else if (op == Op.EQUAL && (left.kind() == Kind.TRUTH || left.kind() == Kind.ZONE)) {
      return new Field(
          Term.apply(
              op,
              operands.condition(left, context, span),
              operands.condition(right, context, span)),
          true);
    }
    return new Field(
        Term.apply(op, operands.term(left, context, span), operands.term(right, context, span)),
        true);
  }

  private static boolean isSame(Value left, Value right) {
    if (left instanceof Value.Items a && right instanceof Value.Items b) {
      return a.items().size() == b.items().size()
          && IntStream.range(0, a.items().size())
              .allMatch(i -> isSame(a.items().get(i), b.items().get(i)));
    } else if (left instanceof Truth a && right instanceof Truth b) {
      return a.value() == b.value();
    }
    if (left instanceof Value.Text a && right instanceof Value.Text b) {
      return a.matches(b);
    }
    Operands.requireComparable(left, right);
    return (left instanceof Num a && right instanceof Num b)
        ? a.value() == b.value()
        : left.equals(right);
  }
}
