package org.ecotone.query;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.search.SampledFunction;
import org.ecotone.numerics.search.SamplingPoints;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;

/**
 * An expression as a function of one variable, with what is known of where it could change: from
 * the formulas, from the steps and cells of the solutions that it reads, and from the invasion
 * rates of the species that are absent.
 */
final class Sampling {
  /**
   * A feature that the variable moves across a patch or through time gets at most this many
   * samples.
   */
  private static final int MAX_SHIFTS = 150;

  private final QueryContext query;
  private final Expr.Name variable;
  private final Context context;
  private final Function<Context, Num> body;
  private final Set<Term> formulas;
  private final Map<Double, Map<Unknown, Double>> margins = new HashMap<>();

  /** {@code question} holds the expressions that {@code body} evaluates. */
  Sampling(
      QueryContext query,
      List<Expr> question,
      Expr.Name variable,
      Context context,
      Function<Context, Num> body) {
    this.query = query;
    this.variable = variable;
    this.context = context;
    this.body = body;
    formulas = Dependence.of(query.evaluator(), question, variable, context);
  }

  Num at(double x, double accuracy) {
    Observed observed = new Observed();
    Num value = at(x, accuracy, observed);
    if (!observed.margins().isEmpty()) {
      margins.put(x, observed.margins());
    }
    return value;
  }

  private Num at(double x, double accuracy, Observed observed) {
    try {
      query.evaluator().renewBudget();
      return query.observing(
          observed,
          () ->
              query.at(
                  accuracy,
                  () -> body.apply(query.evaluator().bind(variable, Num.exact(x), context))));
    } catch (Failure failure) {
      throw failure.when(variable.id() + " = " + Digits.brief(x));
    }
  }

  /** The points within a range, whose ends have values, that a search must not step over. */
  NavigableSet<Double> landmarks(Range range, int most) {
    NavigableSet<Double> marks = new TreeSet<>(ofFormulas(formulas, range, most));
    Observed low = new Observed();
    Observed high = new Observed();
    at(range.low(), SampledFunction.ROUGH, low);
    at(range.high(), SampledFunction.ROUGH, high);
    for (Axis axis : Axis.values()) {
      OptionalDouble first = low.reading(axis);
      OptionalDouble last = high.reading(axis);
      if (first.isPresent() && last.isPresent() && first.getAsDouble() != last.getAsDouble()) {
        // The variable is the time or a coordinate, or is taken to move one evenly.
        Range read = new Range(first.getAsDouble(), last.getAsDouble());
        (read.width() > 0 ? high : low)
            .landmarks(axis)
            .map(mark -> (mark - read.low()) / read.width())
            .filter(share -> share > 0 && share < 1)
            .map(range::along)
            .forEach(marks::add);
      }
    }
    return marks;
  }

  /** The same from the formulas alone. */
  static NavigableSet<Double> ofFormulas(Set<Term> formulas, Range range, int most) {
    List<Term> fixed = new ArrayList<>();
    List<Term> shifting = new ArrayList<>();
    formulas.forEach(formula -> sort(formula, fixed, shifting));
    NavigableSet<Double> marks =
        new TreeSet<>(SamplingPoints.of(fixed, Dependence.VARIABLE, range, most));
    // A feature that the variable moves could meet another anywhere, so its width sets the spacing
    // throughout.
    List<Term> centred =
        shifting.stream()
            .map(
                term ->
                    term.substitute(
                        symbol ->
                            symbol instanceof Dependence.Coordinate
                                ? Term.of(range.middle())
                                : null))
            .toList();
    double[] own =
        SamplingPoints.of(centred, Dependence.VARIABLE, range, most).stream()
            .mapToDouble(Double::doubleValue)
            .toArray();
    double spacing =
        IntStream.range(3, own.length)
            .mapToDouble(i -> own[i] - own[i - 3])
            .min()
            .orElse(range.width());
    int count = (int) Math.min(MAX_SHIFTS, range.width() / spacing);
    IntStream.range(1, count).forEach(i -> marks.add(range.along((double) i / count)));
    return marks;
  }

  /**
   * Parts a formula into the pieces that hold no coordinate, and those in which the variable shifts
   * one.
   */
  static void sort(Term term, List<Term> fixed, List<Term> shifting) {
    if (!term.mentions(Dependence.Coordinate.class::isInstance)) {
      fixed.add(term);
    } else if (term instanceof Term.Node node && term.mentions(Dependence.VARIABLE::equals)) {
      if (!node.op().isStep()
          && !node.mentions(
              symbol -> !(symbol instanceof Dependence.Coordinate || symbol == Dependence.VARIABLE))
          && onlyShifts(node)) {
        shifting.add(node);
      }
      node.args().forEach(arg -> sort(arg, fixed, shifting));
    }
  }

  private static boolean onlyShifts(Term term) {
    if (!(term instanceof Term.Node node) || !term.mentions(Dependence.VARIABLE::equals)) {
      return !term.mentions(Dependence.VARIABLE::equals);
    }
    return (term.mentions(Dependence.Coordinate.class::isInstance)
            && term.symbols().stream()
                .allMatch(symbol -> Calculus.derivative(term, symbol) instanceof Term.Const))
        || node.args().stream().allMatch(Sampling::onlyShifts);
  }

  /** Adds samples wherever an absent species might be able to invade between them. */
  void watchAbsent(SampledFunction curve, int budget) {
    List<Unknown> absent =
        margins.values().stream()
            .flatMap(rates -> rates.keySet().stream())
            .distinct()
            .sorted(Comparator.comparing(Unknown::toString))
            .toList();
    for (Unknown unknown : absent) {
      curve.watch(x -> margins.getOrDefault(x, Map.of()).getOrDefault(unknown, Double.NaN), budget);
    }
  }
}
