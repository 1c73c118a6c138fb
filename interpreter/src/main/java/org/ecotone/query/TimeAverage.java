package org.ecotone.query;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.ecotone.language.compile.Compiler;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.attractor.Attractor;
import org.ecotone.numerics.attractor.AttractorOrbit;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.periodic.BatchMeans;
import org.ecotone.numerics.time.Trajectory;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Expr;

/**
 * The long-run mean of an expression on an attractor of any kind: steady, periodic or irregular.
 */
final class TimeAverage {
  private static final int BATCHES = 24;
  private static final int BEATS_PER_BATCH = 25;

  private final QueryContext query;

  TimeAverage(QueryContext query) {
    this.query = query;
  }

  /**
   * The attractor is that of all species in the expression together, so that their phases agree.
   */
  Num of(Expr body, Context context) {
    Set<Unknown> wanted = new LinkedHashSet<>();
    Compiler compiler = query.compiler(context.scenario());
    while (true) {
      Problem problem = compiler.problem(wanted);
      RefinementSequence<Attractor> sequence = query.attractor(problem, compiler.season());
      try {
        return Refinement.estimate(
            query,
            resolution ->
                average(body, context, problem, sequence.at(resolution.level()), resolution));
      } catch (Observation.Incomplete more) {
        wanted.addAll(more.missing());
      }
    }
  }

  private Refinement.Sample average(
      Expr body, Context context, Problem problem, Attractor state, Resolution resolution) {
    OptionalDouble season = query.compiler(context.scenario()).season();
    Trajectory orbit = state.isSteady() ? null : AttractorOrbit.of(problem, state, resolution);
    BiFunction<Expr, Double, Num> evaluate =
        (expr, time) -> {
          Context moment =
              context.at(
                  new Observation.Phase(
                      context.scenario(),
                      problem,
                      orbit == null ? state.solution() : orbit.at(time)));
          Map<Axis, Double> place = new HashMap<>(context.axes());
          place.remove(Axis.T);
          query.evaluator().renewBudget();
          return query.at(
              Math.max(1e-13, resolution.timeTolerance()),
              () ->
                  query
                      .evaluator()
                      .number(
                          expr,
                          season.isPresent()
                              ? moment.withAxis(Axis.T, time)
                              : moment.withAxes(place)));
        };
    DoubleFunction<Num> value = time -> evaluate.apply(body, time);
    Breaks.Reader reader =
        (reading, time) -> {
          try {
            return evaluate.apply(reading, time).value();
          } catch (Failure failure) {
            // A density that varies with place has no single value; the integral around it is
            // searched in space.
            if (failure.kind() != Failure.Kind.INVALID) {
              throw failure;
            }
            return Double.NaN;
          }
        };
    Num mean;
    if (state.kind() == Attractor.Kind.IRREGULAR) {
      query
          .remarks()
          .blame(
              "The populations fluctuate irregularly, so this is a long-run estimate with three standard errors.");
      mean = batches(value, state);
    } else {
      OptionalDouble period = state.isSteady() ? season : OptionalDouble.of(state.period());
      mean =
          period.isEmpty()
              ? value.apply(0)
              : Panels.mean(
                  value,
                  Breaks.of(
                      Dependence.surfaceOf(query.evaluator(), body, context),
                      new Range(state.time(), state.time() + period.getAsDouble()),
                      reader),
                  resolution.timeTolerance());
    }
    return new Refinement.Sample(
        mean.value(), mean.scale(), mean.error() + state.noise() * mean.scale(), List.of(state));
  }

  private static Num batches(DoubleFunction<Num> value, Attractor state) {
    int samples = 8 * BEATS_PER_BATCH;
    double[] means = new double[BATCHES];
    double scale = 0;
    for (int i = 0; i < BATCHES * samples; i++) {
      Num sample =
          value.apply(state.time() + (i + 0.5) * state.period() * BEATS_PER_BATCH / samples);
      means[i / samples] += sample.value() / samples;
      scale += sample.scale() / (BATCHES * samples);
    }
    double[] estimate = BatchMeans.of(means);
    return new Num(estimate[0], estimate[1], scale);
  }

  /** Gauss's rule on panels that are halved until they agree. */
  private static final class Panels {

    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(6, 0, 1);

    static Num mean(DoubleFunction<Num> value, double[] breaks, double tolerance) {
      int count = breaks.length - 1;
      List<Num> rough =
          IntStream.range(0, count)
              .mapToObj(i -> panel(value, breaks[i], breaks[i + 1] - breaks[i]))
              .toList();
      double allowed = 0.5 * tolerance * rough.stream().mapToDouble(Num::scale).sum() / count;
      return IntStream.range(0, count)
          .mapToObj(
              i -> refined(value, breaks[i], breaks[i + 1] - breaks[i], rough.get(i), allowed, 0))
          .reduce(Num.exact(0), Num::plus)
          .times(1 / (breaks[count] - breaks[0]));
    }

    private static Num refined(
        DoubleFunction<Num> value,
        double from,
        double length,
        Num whole,
        double allowed,
        int depth) {
      Num left = panel(value, from, length / 2);
      Num right = panel(value, from + length / 2, length / 2);
      double gap = Math.abs(left.value() + right.value() - whole.value());
      if (gap <= Math.max(allowed, left.error() + right.error()) || depth > 40) {
        return left.plus(right).plus(new Num(0, gap, 0));
      }
      return refined(value, from, length / 2, left, allowed, depth + 1)
          .plus(refined(value, from + length / 2, length / 2, right, allowed, depth + 1));
    }

    private static Num panel(DoubleFunction<Num> value, double from, double length) {
      return IntStream.range(0, RULE.getNumberOfPoints())
          .mapToObj(
              i -> value.apply(from + length * RULE.getPoint(i)).times(length * RULE.getWeight(i)))
          .reduce(Num.exact(0), Num::plus);
    }
  }
}
