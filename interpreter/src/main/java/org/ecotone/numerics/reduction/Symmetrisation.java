package org.ecotone.numerics.reduction;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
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
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;

/**
 * Divides a drifting field, and those coupled to it, by exp(∫v/2D). That is a similarity, so it
 * keeps the eigenvalues. Without it the eigenfunction spans so many orders of magnitude that
 * rounding in its tail decides them (Reddy and Trefethen 1994).
 */
public final class Symmetrisation {
  /** Below this Péclet number the eigenfunction spans under two decades, and drift does no harm. */
  private static final double MILD = 8;

  /** Any slope is exact, so the best is sought only to this share, or this many e-folds a side. */
  private static final double SLOPE_ACCURACY = 1e-6;

  private static final double FOLDS_ACCURACY = 1e-3;

  /** Far more than Brent's method needs for that. */
  private static final int MAX_EVALUATIONS = 1000;

  private Symmetrisation() {}

  /** The changed problem; the same one if its drift is mild, or is not known to be a gradient. */
  public static Problem of(Problem linear) {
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
    Shape.Box box = fields.get(0).site().shape().bounds().orElseThrow();
    // Any slope is exact, so on a map the one that suits the middle of its scales will do.
    Metric metric = fields.get(0).site().metric();
    Range scales = metric.range(box);
    Term scale = Term.of((scales.low() + scales.high()) / 2);
    List<Equation.Field> onGround = fields.stream().map(one -> one.map(metric::onGround)).toList();
    List<Term> slopes =
        IntStream.range(0, moving.get(0).flux().size())
            .mapToObj(axis -> scale.times(slope(onGround, moving, axis, box)))
            .toList();
    return isGradient(slopes) && !isMild(slopes, box)
        ? new Problem(fields.stream().map(field -> divided(field, slopes, linear)).toList())
        : linear;
  }

  private static boolean isGradient(List<Term> slopes) {
    return slopes.stream()
        .allMatch(
            slope ->
                slope instanceof Term.Const || (slopes.size() == 1 && Cellwise.isOfPlace(slope)));
  }

  /** The Péclet number vL/D is twice the slope times the length. */
  private static boolean isMild(List<Term> slopes, Shape.Box box) {
    return slopes.stream()
        .allMatch(
            slope ->
                slope instanceof Term.Const known
                    && 2 * Math.abs(known.value()) * box.longestSide() < MILD);
  }

  private static Equation.Field divided(Equation.Field field, List<Term> slopes, Problem linear) {
    Equation.Field changed =
        field.map(
            term ->
                term.substitute(
                    symbol ->
                        symbol instanceof Gradient gradient
                                && linear.unknowns().contains(gradient.of())
                            ? gradient
                                .term()
                                .plus(slopes.get(gradient.axis()).times(gradient.of().term()))
                            : null));
    Term carried =
        Term.sum(
            IntStream.range(0, changed.flux().size())
                .mapToObj(axis -> slopes.get(axis).times(changed.flux().get(axis)))
                .toList());
    return changed.with(changed.support(), changed.source().minus(carried));
  }

  /**
   * The slope of the logarithm that is divided out along an axis. If the moving fields ask for
   * different ones, the best is where the growth of exp(slope·x) is least, which is convex in it.
   */
  private static Term slope(
      List<Equation.Field> fields, List<Equation.Field> moving, int axis, Shape.Box box) {
    List<Term> own =
        moving.stream()
            .map(Equation.Field::traits)
            .map(traits -> traits.drift().get(axis).over(traits.diffusivity().times(Term.of(2))))
            .distinct()
            .toList();
    if (own.size() == 1) {
      return own.get(0);
    } else if (!own.stream().allMatch(Term.Const.class::isInstance)) {
      return Term.ZERO;
    }
    double[] middle = new double[3];
    Arrays.setAll(middle, d -> d < box.dimension() ? box.low().get(d) + box.length(d) / 2 : 0);
    UnivariateFunction growth = slope -> growth(fields, axis, slope, middle);
    DoubleSummaryStatistics ends =
        own.stream().mapToDouble(term -> valueAt(term, middle)).summaryStatistics();
    if (!Double.isFinite(growth.value(ends.getAverage()))) {
      return Term.ZERO;
    }
    return Term.of(
        new BrentOptimizer(SLOPE_ACCURACY, FOLDS_ACCURACY / box.longestSide())
            .optimize(
                new MaxEval(MAX_EVALUATIONS),
                new UnivariateObjectiveFunction(growth),
                GoalType.MINIMIZE,
                new SearchInterval(ends.getMin(), ends.getMax()))
            .getPoint());
  }

  /** The growth rate of exp(slope·x), with the coefficients frozen at a place. */
  private static double growth(
      List<Equation.Field> fields, int axis, double slope, double[] place) {
    double[][] matrix = new double[fields.size()][fields.size()];
    for (int i = 0; i < matrix.length; i++) {
      Equation.Field field = fields.get(i);
      Arrays.setAll(
          matrix[i],
          j -> valueAt(Calculus.derivative(field.source(), fields.get(j).unknown()), place));
      matrix[i][i] +=
          field.isContinuous()
              ? slope
                  * (slope * valueAt(field.traits().diffusivity(), place)
                      - valueAt(field.traits().drift().get(axis), place))
              : 0;
    }
    return SpectralAbscissa.of(matrix);
  }

  private static double valueAt(Term term, double[] place) {
    return term.evaluate(
        symbol -> Cellwise.isPlace(symbol) ? Cellwise.valueIfAny(symbol, place) : 0);
  }
}
