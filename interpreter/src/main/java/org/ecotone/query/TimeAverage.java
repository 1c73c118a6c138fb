package org.ecotone.query;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.DoubleFunction;
import org.ecotone.language.compile.Compiler;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.attractor.Attractor;
import org.ecotone.numerics.attractor.AttractorOrbit;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.periodic.BatchMeans;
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
  /** Enough batches for their scatter to give a standard error to about 15 per cent. */
  private static final int BATCHES = 24;

  /**
   * A batch spans this many typical times between peaks, so that batches are nearly independent.
   */
  private static final int PEAKS_PER_BATCH = 25;

  /** The error is statistical, so this many samples from one peak to the next are enough. */
  private static final int SAMPLES_PER_PEAK = 8;

  /** Evaluates an expression at one time on an attractor. */
  private interface Reader {
    Num at(Expr expr, double time);
  }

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
            resolution -> {
              Attractor state = sequence.at(resolution.level());
              return average(body, context, problem, state, resolution.on(state.meshes()));
            });
      } catch (Observation.Incomplete more) {
        wanted.addAll(more.missing());
      }
    }
  }

  private Refinement.Sample average(
      Expr body, Context context, Problem problem, Attractor state, Resolution resolution) {
    OptionalDouble season = query.compiler(context.scenario()).season();
    Reader reader = reader(context, problem, state, resolution, season);
    Num mean =
        switch (state.kind()) {
          case STEADY ->
              season.isEmpty()
                  ? reader.at(body, 0)
                  : overPeriod(
                      body, context, reader, period(state, season.getAsDouble()), resolution);
          case CYCLE ->
              overPeriod(body, context, reader, period(state, state.period()), resolution);
          case IRREGULAR -> overBatches(body, reader, state);
        };
    return new Refinement.Sample(
        mean.value(), mean.scale(), mean.error() + state.noise() * mean.scale(), List.of(state));
  }

  private static Range period(Attractor state, double length) {
    return new Range(state.time(), state.time() + length);
  }

  /** The time has a value in the expression only under seasons, which fix its phase. */
  private Reader reader(
      Context context,
      Problem problem,
      Attractor state,
      Resolution resolution,
      OptionalDouble season) {
    DoubleFunction<Solution> orbit =
        state.isSteady()
            ? time -> state.solution()
            : AttractorOrbit.of(problem, state, resolution)::at;
    double accuracy = Math.max(Accuracy.FLOOR, resolution.timeTolerance());
    return (expr, time) -> {
      Context moment =
          context.at(new Observation.Phase(context.scenario(), problem, orbit.apply(time)));
      Map<Axis, Double> place = new HashMap<>(context.axes());
      place.remove(Axis.T);
      Context inner = season.isPresent() ? moment.withAxis(Axis.T, time) : moment.withAxes(place);
      query.evaluator().renewBudget();
      return query.at(accuracy, () -> query.evaluator().number(expr, inner));
    };
  }

  private Num overPeriod(
      Expr body, Context context, Reader reader, Range period, Resolution resolution) {
    double[] breaks =
        PeriodPartition.of(
            Dependence.surfaceOf(query.evaluator(), body, context),
            period,
            (reading, time) -> singleValue(reader, reading, time));
    return AdaptiveQuadrature.mean(
        time -> reader.at(body, time), breaks, resolution.timeTolerance());
  }

  /** A density that varies with place has none; the integral around it is searched in space. */
  private static OptionalDouble singleValue(Reader reader, Expr reading, double time) {
    try {
      return OptionalDouble.of(reader.at(reading, time).value());
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.INVALID) {
        throw failure;
      }
      return OptionalDouble.empty();
    }
  }

  /** The midpoint rule over a long run, with an error from the scatter of its batches. */
  private Num overBatches(Expr body, Reader reader, Attractor state) {
    query
        .remarks()
        .noteObstacle(
            "The populations fluctuate irregularly, so this is a long-run estimate with three standard errors.");
    int samples = SAMPLES_PER_PEAK * PEAKS_PER_BATCH;
    double[] means = new double[BATCHES];
    double scale = 0;
    for (int i = 0; i < BATCHES * samples; i++) {
      Num sample =
          reader.at(body, state.time() + (i + 0.5) * state.period() * PEAKS_PER_BATCH / samples);
      means[i / samples] += sample.value() / samples;
      scale += sample.scale() / (BATCHES * samples);
    }
    var estimate = BatchMeans.estimate(means);
    return new Num(estimate.mean(), estimate.error(), scale);
  }
}
