package org.ecotone.language.eval;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Value.Field;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.problem.symbolic.Ramps;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;

/** The piecewise linear function through the complete rows of two lists. */
final class Interpolation {
  /** A value that is itself a formula adds a term of its own, so there cannot be thousands. */
  static final int MAX_FORMULAS = 500;

  private record Knot(int row, double place, Value value) {}

  private final Operands operands;
  private final Span span;
  private final double[] places;
  private final List<Value> values;

  /** The knots whose values are formulas. */
  private final List<Integer> formulas;

  private final Ramps ramps;

  /** {@code lists} are the values of the call's second and third arguments. */
  Interpolation(Operands operands, Expr.Call call, List<Value> lists, Context context) {
    this.operands = operands;
    span = call.span();
    List<Knot> knots = ascending(knots(call, AlignedValues.of(lists, span), context), call);
    places = knots.stream().mapToDouble(Knot::place).toArray();
    values = knots.stream().map(Knot::value).toList();
    formulas =
        IntStream.range(0, places.length)
            .filter(i -> values.get(i) instanceof Field)
            .boxed()
            .toList();
    ramps = ramps(false);
  }

  private List<Knot> knots(Expr.Call call, AlignedValues table, Context context) {
    Expr xs = call.arguments().get(1);
    Expr ys = call.arguments().get(2);
    List<Knot> knots = new ArrayList<>();
    for (int row = 0; row < table.rows(); row++) {
      Optional<List<Value>> pair = table.complete(row);
      if (pair.isPresent()) {
        Value value = pair.get().get(1);
        // Adding zero turns -0 into 0.
        double place =
            operands.plain(
                    operands.fixed(
                        pair.get().get(0),
                        "The second argument of `interpolate`",
                        context,
                        xs.span()))
                + 0.0;
        requireFinite(place, row, xs);
        if (value instanceof Num number) {
          requireFinite(number.value(), row, ys);
        } else {
          value = new Field(operands.term(value, context, ys.span()), false);
        }
        knots.add(new Knot(row + 1, place, value));
      }
    }
    return knots;
  }

  private static void requireFinite(double value, int row, Expr list) {
    if (!Double.isFinite(value)) {
      throw Failure.invalid(
          list.span(),
          "Row " + (row + 1) + " of this list is " + Digits.brief(value) + ".",
          "Look for a division by zero, or the logarithm of zero.");
    }
  }

  /** Rows in no order are refused, since they are most often several series in one table. */
  private static List<Knot> ascending(List<Knot> knots, Expr.Call call) {
    if (knots.size() < 2) {
      throw Failure.invalid(
          call.span(), "Interpolation needs two points or more, not " + knots.size() + ".", "");
    }
    boolean rising = knots.get(1).place() > knots.get(0).place();
    for (int i = 1; i < knots.size(); i++) {
      Knot before = knots.get(i - 1);
      Knot knot = knots.get(i);
      if (knot.place() == before.place() || (knot.place() > before.place()) != rising) {
        throw Failure.invalid(
            call.arguments().get(1).span(),
            "These must rise or fall throughout, but row "
                + knot.row()
                + " has "
                + Digits.brief(knot.place())
                + " after "
                + Digits.brief(before.place())
                + ".",
            "Sort the table, or pick one series from it with `rows`.");
      }
    }
    if (!rising) {
      Collections.reverse(knots);
    }
    return knots;
  }

  Value at(Value argument, Context context) {
    if (argument instanceof Value.Items list) {
      return AlignedValues.of(List.of(list), span).map(row -> at(row.get(0), context));
    } else if (argument instanceof Num number) {
      return at(number);
    }
    Term term = operands.term(argument, context, span);
    return new Field(formula(term, term.mentions(Interpolation::isSolved)), false);
  }

  private static boolean isSolved(Symbol symbol) {
    return symbol instanceof Density || symbol instanceof Integral;
  }

  private Value at(Num argument) {
    Num read = Num.read(ramps, argument);
    return formulas.isEmpty()
        ? read
        : new Field(formula(Term.of(operands.plain(argument)), false), false);
  }

  /** Through the values that are numbers, with 0 for the others. */
  private Ramps ramps(boolean solved) {
    double[] numbers =
        values.stream()
            .mapToDouble(value -> value instanceof Num number ? operands.plain(number) : 0)
            .toArray();
    return Ramps.through(places, numbers, solved, span);
  }

  private Term formula(Term argument, boolean solved) {
    if (formulas.size() > MAX_FORMULAS) {
      throw tooManyFormulas(span);
    }
    List<Term> parts = new ArrayList<>(List.of((solved ? ramps(true) : ramps).of(argument)));
    for (int i : formulas) {
      parts.add(hat(i, solved).of(argument).times(((Field) values.get(i)).term()));
    }
    return Term.sum(parts);
  }

  static Failure tooManyFormulas(Span span) {
    return Failure.limit(
        span,
        "More than " + MAX_FORMULAS + " values of this list vary with place, time or density.",
        "Read a list of numbers, and multiply by what varies afterwards.");
  }

  /** 1 at one knot, and 0 at all the others. */
  private Ramps hat(int knot, boolean solved) {
    int[] corners =
        IntStream.of(0, knot - 1, knot, knot + 1, places.length - 1)
            .filter(i -> i >= 0 && i < places.length)
            .distinct()
            .toArray();
    return Ramps.through(
        IntStream.of(corners).mapToDouble(i -> places[i]).toArray(),
        IntStream.of(corners).mapToDouble(i -> i == knot ? 1 : 0).toArray(),
        solved,
        span);
  }
}
