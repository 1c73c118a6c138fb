package org.ecotone.numerics.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.ecotone.numerics.linear.SpectralAbscissa;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/** Changes of variable in a linear problem. */
public final class Adjoint {
  /** Below this Péclet number drift does no harm. */
  private static final double MILD = 8;

  private Adjoint() {}

  /**
   * Divides a drifting field, and its other stages, by exp(∫v/2D), which keeps the eigenvalues.
   * Otherwise the eigenfunction spans so many orders of magnitude that rounding in its tail decides
   * them.
   */
  public static Problem symmetrised(Problem linear) {
    List<Equation.Field> fields = linear.fields();
    List<Equation.Field> moving = fields.stream().filter(Equation.Field::isContinuous).toList();
    if (fields.size() < linear.equations().size()
        || moving.stream().allMatch(field -> field.traits().drift().stream().allMatch(Term::isZero))
        || fields.stream()
            .anyMatch(
                field ->
                    !field.site().equals(moving.get(0).site()) || !field.unknown().isPrimary())) {
      return linear;
    }
    List<Term> tilt =
        IntStream.range(0, moving.get(0).flux().size())
            .mapToObj(d -> tilt(fields, moving, d))
            .toList();
    Shape.Box box = fields.get(0).site().shape().bounds().orElseThrow();
    boolean gradient =
        tilt.stream()
            .allMatch(
                part ->
                    part instanceof Term.Const || (tilt.size() == 1 && Cellwise.isOfPlace(part)));
    if (!gradient
        || tilt.stream()
            .allMatch(
                part ->
                    part instanceof Term.Const known
                        && 2 * Math.abs(known.value()) * box.longestSide() < MILD)) {
      return linear;
    }
    List<Equation> equations = new ArrayList<>();
    for (Equation.Field field : fields) {
      Equation.Field tilted =
          field.map(
              term ->
                  term.substitute(
                      symbol ->
                          symbol instanceof Gradient slope && linear.unknowns().contains(slope.of())
                              ? slope.term().plus(tilt.get(slope.axis()).times(slope.of().term()))
                              : null));
      Term carried =
          Term.sum(
              IntStream.range(0, tilted.flux().size())
                  .mapToObj(d -> tilt.get(d).times(tilted.flux().get(d)))
                  .toList());
      equations.add(tilted.with(tilted.support(), tilted.source().minus(carried)));
    }
    return new Problem(equations);
  }

  /**
   * The slope of the logarithm that is divided out along an axis. Any gives the same eigenvalues.
   * For several moving stages the best is where the growth of exp(slope·x) is least, which is
   * convex in it.
   */
  private static Term tilt(List<Equation.Field> fields, List<Equation.Field> moving, int axis) {
    List<Term> own =
        moving.stream()
            .map(
                field ->
                    field
                        .traits()
                        .drift()
                        .get(axis)
                        .over(field.traits().diffusivity().times(Term.of(2))))
            .distinct()
            .toList();
    if (own.size() == 1 || !own.stream().allMatch(Term.Const.class::isInstance)) {
      return own.size() == 1 ? own.get(0) : Term.ZERO;
    }
    Shape.Box box = fields.get(0).site().shape().bounds().orElseThrow();
    double[] middle = new double[3];
    Arrays.setAll(middle, d -> d < box.dimension() ? box.low().get(d) + box.length(d) / 2 : 0);
    ToDoubleFunction<Term> value =
        term ->
            term.evaluate(
                symbol -> Cellwise.isPlace(symbol) ? Cellwise.valueIfAny(symbol, middle) : 0);
    UnivariateFunction growth =
        slope -> {
          double[][] matrix = new double[fields.size()][fields.size()];
          for (int i = 0; i < matrix.length; i++) {
            Equation.Field field = fields.get(i);
            Arrays.setAll(
                matrix[i],
                j ->
                    value.applyAsDouble(
                        Calculus.derivative(field.source(), fields.get(j).unknown())));
            matrix[i][i] +=
                field.isContinuous()
                    ? slope
                        * (slope * value.applyAsDouble(field.traits().diffusivity())
                            - value.applyAsDouble(field.traits().drift().get(axis)))
                    : 0;
          }
          return SpectralAbscissa.of(matrix);
        };
    DoubleSummaryStatistics ends = own.stream().mapToDouble(value).summaryStatistics();
    return !Double.isFinite(growth.value(ends.getAverage()))
        ? Term.ZERO
        : Term.of(
            new BrentOptimizer(1e-6, 1e-3 / box.longestSide())
                .optimize(
                    new MaxEval(1000),
                    new UnivariateObjectiveFunction(growth),
                    GoalType.MINIMIZE,
                    new SearchInterval(ends.getMin(), ends.getMax()))
                .getPoint());
  }

  /**
   * The problem whose eigenfunction is the left one of this. It must be local, and its edges must
   * not couple its fields.
   */
  public static Optional<Problem> of(Problem linear) {
    List<Equation.Field> fields = linear.fields();
    if (fields.size() < linear.equations().size()
        || fields.stream()
            .anyMatch(
                field ->
                    field.edge().stream()
                        .anyMatch(
                            rule ->
                                rule.term()
                                    .mentions(
                                        symbol ->
                                            !symbol.equals(field.unknown())
                                                && linear
                                                    .unknowns()
                                                    .contains(Unknown.behind(symbol)))))) {
      return Optional.empty();
    }
    Term form = Term.ZERO;
    Term stored = Term.ZERO;
    for (Equation.Field field : fields) {
      Unknown test = twin(field.unknown());
      form = form.plus(Term.choose(field.support(), test.term().times(field.source()), Term.ZERO));
      stored = stored.plus(test.term().times(field.storage()));
      for (int d = 0; d < field.flux().size(); d++) {
        form = form.plus(new Gradient(test, d).term().times(field.flux().get(d)));
      }
    }
    Map<Unknown, Unknown> back =
        fields.stream()
            .collect(Collectors.toMap(field -> twin(field.unknown()), Equation.Field::unknown));
    BiFunction<Term, Symbol, Term> coefficient =
        (term, of) ->
            Calculus.derivative(term, of)
                .substitute(
                    symbol -> {
                      Unknown original = back.get(Unknown.behind(symbol));
                      return original == null
                          ? null
                          : symbol instanceof Gradient slope
                              ? new Gradient(original, slope.axis()).term()
                              : original.term();
                    });
    List<Equation> equations = new ArrayList<>();
    for (Equation.Field f : fields) {
      Term whole = form;
      List<Term> flux =
          IntStream.range(0, f.flux().size())
              .mapToObj(d -> coefficient.apply(whole, new Gradient(f.unknown(), d)))
              .toList();
      equations.add(
          new Equation.Field(
              f.unknown(),
              f.site(),
              f.support(),
              coefficient.apply(stored, f.unknown()),
              coefficient.apply(form, f.unknown()),
              flux,
              f.edge(),
              f.initial(),
              f.traits(),
              List.of(),
              f.span()));
    }
    return Optional.of(new Problem(equations));
  }

  /** A second name for a field: that of its left eigenfunction. */
  public static Unknown twin(Unknown unknown) {
    return new Unknown(unknown.owner(), unknown.member(), unknown.detail() + "*");
  }
}
