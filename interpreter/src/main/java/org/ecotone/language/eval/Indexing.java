package org.ecotone.language.eval;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Value.Field;
import org.ecotone.language.eval.Value.Items;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.model.Builtin;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Uses;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Elements;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;

/**
 * The element of a list, or the member of a family, at an index. An index that varies with time or
 * place counts the rows of a table, gaps included, so that a gap never shifts a series.
 */
final class Indexing {
  private final Evaluator evaluator;
  private final Operands operands;

  Indexing(Evaluator evaluator) {
    this.evaluator = evaluator;
    this.operands = evaluator.operands();
  }

  Value of(Expr.Index e, Context context) {
    Value target = evaluator.evaluate(e.target(), context);
    Span span = e.index().span();
    if (target instanceof Value.Handle handle) {
      double member =
          operands
              .fixed(evaluator.evaluate(e.index(), context), "The index of a family", context, span)
              .value();
      return evaluator.habitat().member(handle, member, context, span);
    }
    Items list =
        target instanceof Value.Point point
            ? new Items(point.items())
            : Operands.as(Items.class, Kind.LIST, target, e.target().span());
    Value index = evaluator.evaluate(e.index(), context);
    if (!(index instanceof Num)) {
      index =
          context.symbolic()
              ? operands.captured(index, context)
              : operands.resolved(index, context);
    }
    if (index instanceof Field field && !field.logical() && !(field.term() instanceof Term.Const)) {
      return varying(cells(list, span), fromTheStart(field.term(), context), context, span);
    }
    double at = operands.number(index, context, span).value();
    boolean byRow = !list.gaps().isEmpty() && (list.gaps().counted() || roundsAnAxis(e.index()));
    int size = byRow ? list.rows() : list.items().size();
    if (at % 1 != 0 || at < 1 || at > size) {
      throw Elements.noElement(at, size, "", span);
    }
    return byRow
        ? list.inRow((int) at - 1).orElseThrow(() -> Elements.gap(at, "", span))
        : list.items().get((int) at - 1);
  }

  /** In an equation, ceil(t) is 0 for an instant only, and that belongs to the first element. */
  private static Term fromTheStart(Term index, Context context) {
    return context.home() != null
            && index instanceof Term.Node node
            && node.op() == Op.CEIL
            && node.symbols().equals(Set.of(Axis.T))
        ? Term.choose(Term.apply(Op.EQUAL, node.arg(0), Term.ZERO), Term.ONE, index)
        : index;
  }

  /** Such as floor(t) + 1, which means the same row whether or not the time has been given. */
  private boolean roundsAnAxis(Expr index) {
    return Uses.flattened(List.of(index)).stream()
        .anyMatch(
            part ->
                part instanceof Expr.Call call
                    && Builtin.named(call.callee().id())
                        .flatMap(Builtin::operation)
                        .filter(Op::isStep)
                        .isPresent()
                    && mentionsAnAxis(call));
  }

  private boolean mentionsAnAxis(Expr expr) {
    return Uses.flattened(List.of(expr)).stream()
        .anyMatch(
            part ->
                part instanceof Expr.Name name && evaluator.model().axis(name.id()).isPresent());
  }

  private static List<Optional<Value>> cells(Items list, Span span) {
    AlignedValues rows = AlignedValues.of(List.of(list), span);
    return IntStream.range(0, rows.rows()).mapToObj(row -> rows.cell(0, row)).toList();
  }

  private Value varying(List<Optional<Value>> cells, Term index, Context context, Span span) {
    Value first =
        cells.stream()
            .flatMap(Optional::stream)
            .findFirst()
            .orElseThrow(() -> Failure.invalid(span, "This list has no element to pick.", ""));
    if (first instanceof Items || first instanceof Value.Point) {
      List<Value> parts = new ArrayList<>();
      for (int j = 0; j < parts(first).size(); j++) {
        parts.add(varying(across(cells, j, first, span), index, context, span));
      }
      return first instanceof Items ? new Items(parts) : new Value.Point(parts);
    } else if (first.kind() == Kind.TRUTH || first.kind() == Kind.ZONE) {
      Term picked =
          picked(
              cells,
              index,
              i -> operands.condition(cells.get(i).orElseThrow(), context, span),
              span);
      return new Field(Term.apply(Op.LESS, Term.ZERO, picked), true);
    }
    return new Field(
        picked(cells, index, i -> operands.term(cells.get(i).orElseThrow(), context, span), span),
        false);
  }

  private static List<Value> parts(Value value) {
    return value instanceof Items list
        ? list.items()
        : value instanceof Value.Point point ? point.items() : List.of();
  }

  /** One part of each of some lists or points. */
  private static List<Optional<Value>> across(
      List<Optional<Value>> cells, int part, Value first, Span span) {
    if (cells.stream()
        .flatMap(Optional::stream)
        .anyMatch(cell -> parts(cell).size() != parts(first).size())) {
      throw Failure.invalid(
          span, "An index that varies needs elements that all have one length.", "");
    }
    return cells.stream().map(cell -> cell.map(value -> parts(value).get(part))).toList();
  }

  /** The numbers are one table, and each element that is a formula adds a choice. */
  private static Term picked(
      List<Optional<Value>> cells, Term index, IntFunction<Term> element, Span span) {
    double[] numbers = new double[cells.size()];
    List<Term> parts = new ArrayList<>();
    for (int i = 0; i < numbers.length; i++) {
      Term term = cells.get(i).isPresent() ? element.apply(i) : Term.of(Double.NaN);
      if (term instanceof Term.Const c) {
        numbers[i] = c.value();
      } else if (parts.size() == Interpolation.MAX_FORMULAS) {
        throw Interpolation.tooManyFormulas(span);
      } else {
        parts.add(Term.choose(Term.apply(Op.EQUAL, index, Term.of(i + 1)), term, Term.ZERO));
      }
    }
    parts.add(0, new Elements(numbers, span).of(index));
    return Term.sum(parts);
  }
}
