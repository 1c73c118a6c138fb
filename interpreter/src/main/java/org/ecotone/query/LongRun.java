package org.ecotone.query;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.ecotone.compile.Compiler;
import org.ecotone.discrete.Resolution;
import org.ecotone.eval.Context;
import org.ecotone.eval.Operands;
import org.ecotone.eval.Value;
import org.ecotone.eval.Value.Num;
import org.ecotone.model.Builtin;
import org.ecotone.model.Kind;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.run.Digits;
import org.ecotone.run.Failure;
import org.ecotone.solve.BatchMeans;
import org.ecotone.solve.Ladder;
import org.ecotone.solve.State;
import org.ecotone.solve.Trajectory;
import org.ecotone.symbolic.Axis;
import org.ecotone.symbolic.Range;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;

/** Questions about an attractor of any kind: steady, periodic or irregular. */
final class LongRun {
  private static final int BATCHES = 24;
  private static final int BEATS_PER_BATCH = 25;

  private final Answers answers;

  LongRun(Answers answers) {
    this.answers = answers;
  }

  Value ask(Builtin question, Expr.Call call, Context context) {
    Compiler compiler = answers.compiler(context.scenario());
    return switch (question) {
      case AVERAGE -> average(call.arguments().get(0), context);
      case PERIOD -> period(compiler);
      case RESILIENCE -> resilience(compiler);
      case PERSISTS -> persists(call.arguments().get(0), context);
      default ->
          compiler.present(Declaration.Species.class).stream()
              .map(
                  species ->
                      presence(compiler.unknowns(species, compiler.sites(species)), compiler))
              .reduce(Num.exact(0), Num::plus);
    };
  }

  private Value persists(Expr argument, Context context) {
    Value.Handle handle =
        Operands.as(
            Value.Handle.class,
            Kind.SPECIES,
            answers.evaluator().evaluate(argument, context),
            argument.span());
    if (context.scenario().removed().contains(handle.name())) {
      return Value.Truth.of(false);
    }
    Compiler compiler = answers.compiler(context.scenario());
    Num present =
        presence(
            compiler.unknowns(
                (Declaration.Population) handle.declaration(),
                answers.evaluator().habitat().sites(handle, context)),
            compiler);
    if (present.error() > 0) {
      throw Failure.noAnswer(
          null,
          "Whether `" + handle.name() + "` persists cannot be decided.",
          answers.remarks().obstacle());
    }
    return Value.Truth.of(present.value() > 0);
  }

  /** 1 if any of these unknowns lasts, else 0. */
  Num presence(List<Unknown> unknowns, Compiler compiler) {
    Ladder<State> ladder = answers.solver().longRun(compiler.problem(unknowns), compiler.season());
    return Refinement.estimate(
        answers,
        resolution -> {
          State state = ladder.at(resolution.level());
          return new Refinement.Sample(
              state.solution().zeros().containsAll(unknowns) ? 0 : 1, 1, 0, List.of(state));
        });
  }

  private Num period(Compiler compiler) {
    Ladder<State> ladder = answers.solver().longRun(compiler.everything(), compiler.season());
    return Refinement.estimate(
        answers,
        resolution -> {
          State state = ladder.at(resolution.level());
          if (state.kind() != State.Kind.CYCLE) {
            throw Refinement.lacking(
                state,
                Failure.noAnswer(
                    null,
                    state.isSteady()
                        ? "The populations settle to a steady state, so there is no period."
                        : "The populations fluctuate without repeating, so there is no period.",
                    state.isSteady()
                        ? ""
                        : "Their peaks come about "
                            + Digits.significant(state.period(), 2)
                            + " apart."));
          }
          return new Refinement.Sample(
              state.period(),
              state.period(),
              compiler.season() > 0 ? 0 : state.noise() * state.period(),
              List.of(state));
        });
  }

  private Num resilience(Compiler compiler) {
    Problem problem = compiler.everything();
    Ladder<State> ladder = answers.solver().longRun(problem, compiler.season());
    return Refinement.estimate(
        answers,
        resolution -> {
          State state = ladder.at(resolution.level());
          if (!state.isSteady() || problem.dependsOnTime()) {
            throw Refinement.lacking(
                state,
                Failure.noAnswer(
                    null,
                    "The populations have no steady state to return to, so `resilience` has no meaning.",
                    "Ask for `period()` or an `average`."));
          }
          double[] found = answers.solver().resilience(problem, state, resolution);
          if (!Double.isFinite(found[0])) {
            throw Failure.noAnswer(null, "There is no population to disturb.", "");
          }
          return new Refinement.Sample(
              found[0],
              Math.max(found[2], Math.abs(found[0])),
              found[1] + state.noise() * found[2],
              List.of(state));
        });
  }

  /**
   * The attractor is that of all species in the expression together, so that their phases agree.
   */
  private Num average(Expr body, Context context) {
    Set<Unknown> wanted = new LinkedHashSet<>();
    Compiler compiler = answers.compiler(context.scenario());
    while (true) {
      Problem problem = compiler.problem(wanted);
      Ladder<State> ladder = answers.solver().longRun(problem, compiler.season());
      try {
        return Refinement.estimate(
            answers,
            resolution ->
                average(body, context, problem, ladder.at(resolution.level()), resolution));
      } catch (Observation.Incomplete more) {
        wanted.addAll(more.missing());
      }
    }
  }

  private Refinement.Sample average(
      Expr body, Context context, Problem problem, State state, Resolution resolution) {
    double season = answers.compiler(context.scenario()).season();
    Trajectory orbit = state.isSteady() ? null : answers.solver().orbit(problem, state, resolution);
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
          answers.evaluator().renewBudget();
          return answers.at(
              Math.max(1e-13, resolution.timeTolerance()),
              () ->
                  answers
                      .evaluator()
                      .number(
                          expr,
                          season > 0 ? moment.withAxis(Axis.T, time) : moment.withAxes(place)));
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
    if (state.kind() == State.Kind.IRREGULAR) {
      answers
          .remarks()
          .blame(
              "The populations fluctuate irregularly, so this is a long-run estimate with three standard errors.");
      mean = batches(value, state);
    } else {
      double period = state.isSteady() ? season : state.period();
      mean =
          period == 0
              ? value.apply(0)
              : Panels.mean(
                  value,
                  Breaks.of(
                      Dependence.surfaceOf(answers.evaluator(), body, context),
                      new Range(state.time(), state.time() + period),
                      reader),
                  resolution.timeTolerance());
    }
    return new Refinement.Sample(
        mean.value(), mean.scale(), mean.error() + state.noise() * mean.scale(), List.of(state));
  }

  private static Num batches(DoubleFunction<Num> value, State state) {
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
