package org.ecotone.query;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.search.RootFinder;
import org.ecotone.numerics.search.SampledFunction;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;

/**
 * Prepares the search of an expression over a range. It samples as densely as the cost of the
 * expression allows, and at every point that {@link Sampling} says must not be stepped over.
 */
final class Searches {
  /** The most samples of an expression that does not solve a model for each: seconds of work. */
  static final int CHEAP_BUDGET = 300_000;

  /** The same for one that does. */
  private static final int COSTLY_BUDGET = 4000;

  /** The budget grows by this much for each required point, which may need halving around it. */
  private static final int BUDGET_PER_POINT = 4;

  /** The cost is measured on a grid of this many intervals, the fewest with an inner point. */
  private static final int TRIAL_GRID = 2;

  /** With more steps of evaluation than this on the trial grid, even arithmetic is not cheap. */
  private static final int CHEAP_STEPS = 3000;

  /** A threshold only starts a branch, which Newton's method then corrects. */
  private static final double THRESHOLD_ACCURACY = 1e-4;

  /** What a sample costs, with the size of first grid and the budget that this affords. */
  private enum Cost {
    /** A sample is almost free, so the grid is dense. */
    ARITHMETIC(1500, CHEAP_BUDGET),
    /** The variable is the time or a coordinate, so all samples read one solution. */
    READING(120, CHEAP_BUDGET),
    /** Each sample solves the model, so the grid shows only the broad shape. */
    SOLVING(18, COSTLY_BUDGET);

    private final int grid;
    private final int budget;

    Cost(int grid, int budget) {
      this.grid = grid;
      this.budget = budget;
    }
  }

  /** A function with its first samples, and the most that it may have in the end. */
  record Prepared(SampledFunction function, int budget) {}

  private final QueryContext query;
  private final Evaluator evaluator;

  Searches(QueryContext query) {
    this.query = query;
    this.evaluator = query.evaluator();
  }

  /** The call's first argument as a number. */
  Function<Context, Num> argument(Expr.Call call) {
    return inner -> evaluator.number(call.arguments().get(0), inner);
  }

  /** {@code body}, which evaluates the call's arguments, as a function of its loop's variable. */
  Sampling sampling(Expr.Call call, Context context, Function<Context, Num> body) {
    return new Sampling(query, call.arguments(), call.loops().get(0).variable(), context, body);
  }

  /** The values that a loop lists; none if it gives only the ends of a range. */
  List<Double> listed(Loop loop, Context context) {
    return loop.isOpenRange()
        ? List.of()
        : evaluator.loops().values(loop, context).stream()
            .map(value -> evaluator.operands().number(value, context, loop.span()).value())
            .toList();
  }

  Prepared prepare(Sampling sampling, Loop loop, Context context) {
    List<Double> listed = listed(loop, context);
    Range range = evaluator.loops().range(loop, context);
    SampledFunction function = sampling.over(range, query.accuracy());
    long solves = query.solves();
    long steps = evaluator.steps();
    function.sampleGrid(TRIAL_GRID, listed);
    boolean cheap = query.solves() == solves && evaluator.steps() - steps < CHEAP_STEPS;
    boolean onAxis = evaluator.model().axis(loop.variable().id()).isPresent();
    Cost cost = cheap ? Cost.ARITHMETIC : onAxis ? Cost.READING : Cost.SOLVING;
    return prepare(sampling, function, cost, listed);
  }

  /** The function's trial grid must have been sampled, which settles the ends of its range. */
  private Prepared prepare(
      Sampling sampling, SampledFunction function, Cost cost, List<Double> listed) {
    List<Double> points = new ArrayList<>(sampling.landmarks(function.range(), cost.budget));
    points.addAll(listed);
    function.sampleGrid(cost.grid, points);
    int budget = cost.budget + BUDGET_PER_POINT * points.size();
    sampling.resolveInvasionRates(function, budget);
    OptionalDouble unknown = function.firstUnknown();
    if (unknown.isPresent()) {
      throw Failure.noAnswer(
          null,
          "The value at "
              + Digits.brief(unknown.getAsDouble())
              + " cannot be found, so the range cannot be searched.",
          query.remarks().obstacle());
    }
    return new Prepared(function, budget);
  }

  /** Where an invasion rate changes sign, roughly. */
  List<Num> thresholds(List<Expr> species, Expr.Name variable, Range range, Context context) {
    Sampling sampling =
        new Sampling(
            query, species, variable, context, inner -> new Invasions(query).rate(species, inner));
    SampledFunction function = sampling.over(range, THRESHOLD_ACCURACY);
    function.sampleGrid(TRIAL_GRID, List.of());
    int budget = prepare(sampling, function, Cost.SOLVING, List.of()).budget();
    return RootFinder.of(function, budget).stream()
        .map(root -> Estimates.toNum(root.place()))
        .toList();
  }
}
