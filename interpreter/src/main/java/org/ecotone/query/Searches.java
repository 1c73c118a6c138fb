package org.ecotone.query;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.search.GlobalMinimum;
import org.ecotone.numerics.search.RootFinder;
import org.ecotone.numerics.search.SampledFunction;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;

/** Roots and extrema of an expression as a parameter varies. */
final class Searches {
  /**
   * First samples, for an expression that solves a model, one that reads a trajectory, and plain
   * arithmetic.
   */
  private static final int COSTLY = 18;

  private static final int IN_TIME = 120;
  private static final int CHEAP = 1500;

  /** The most samples of an expression that solves a model each time, and of one that does not. */
  private static final int FEW = 4000;

  static final int MANY = 300_000;

  private final QueryContext query;
  private final Evaluator evaluator;

  Searches(QueryContext query) {
    this.query = query;
    this.evaluator = query.evaluator();
  }

  /** Which extreme is wanted, as the sign that makes it a minimum. */
  enum Sense {
    LEAST(1),
    GREATEST(-1);

    private final int sign;

    Sense(int sign) {
      this.sign = sign;
    }
  }

  private record Objective(Sampling sampling, SampledFunction.Function values) {}

  /** The first samples, and the most that there may be in the end. */
  private record Survey(SampledFunction curve, int budget) {}

  /** The call's first argument as a number. */
  Function<Context, Num> argument(Expr.Call call) {
    return inner -> evaluator.number(call.arguments().get(0), inner);
  }

  List<Num> roots(Expr.Call call, Context context) {
    Survey survey = surveyed(call, context, function(call, context, argument(call), 1));
    return RootFinder.of(survey.curve(), survey.budget(), warner(call));
  }

  Num extremeValue(Expr.Call call, Context context, Sense sense) {
    return extreme(call, context, sense.sign, false);
  }

  Num extremePlace(Expr.Call call, Context context, Sense sense) {
    return extreme(call, context, sense.sign, true);
  }

  private Num extreme(Expr.Call call, Context context, double sign, boolean place) {
    Loop loop = call.loops().get(0);
    Objective objective = function(call, context, argument(call), sign);
    if (!loop.isOpenRange()) {
      return among(given(loop, context), objective.values(), place, sign, loop);
    }
    Survey survey = surveyed(call, context, objective);
    GlobalMinimum minimum =
        GlobalMinimum.of(survey.curve(), survey.budget(), place ? warner(call) : message -> {});
    query
        .remarks()
        .blame(
            place
                ? "The function is too flat there for its extreme to be placed more exactly."
                : "");
    return place ? minimum.place() : minimum.value().times(sign);
  }

  private Consumer<String> warner(Expr.Call call) {
    return message -> query.remarks().warn(call.span(), message);
  }

  private Objective function(
      Expr.Call call, Context context, Function<Context, Num> body, double sign) {
    Sampling sampling =
        new Sampling(query, call.arguments(), call.loops().get(0).variable(), context, body);
    return new Objective(sampling, (x, accuracy) -> sampling.at(x, accuracy).times(sign));
  }

  private List<Double> given(Loop loop, Context context) {
    return loop.isOpenRange()
        ? List.of()
        : evaluator.loops().values(loop, context).stream()
            .map(value -> evaluator.operands().number(value, context, loop.span()).value())
            .toList();
  }

  private Survey surveyed(Expr.Call call, Context context, Objective objective) {
    Loop loop = call.loops().get(0);
    List<Double> given = given(loop, context);
    double[] ends = evaluator.loops().rising(loop, context);
    SampledFunction curve =
        new SampledFunction(objective.values(), ends[0], ends[1], query.accuracy());
    long solves = query.solves();
    long steps = evaluator.steps();
    curve.survey(2, given);
    boolean cheap = query.solves() == solves && evaluator.steps() - steps < 3000;
    boolean onAxis = evaluator.model().axis(loop.variable().id()).isPresent();
    return new Survey(
        curve,
        survey(
            curve,
            objective.sampling(),
            cheap ? CHEAP : onAxis ? IN_TIME : COSTLY,
            given,
            cheap || onAxis ? MANY : FEW));
  }

  /** Takes the first samples, and gives the most that there may be in the end. */
  private int survey(
      SampledFunction curve, Sampling sampling, int count, List<Double> given, int most) {
    List<Double> points = new ArrayList<>(sampling.landmarks(curve.range(), most));
    points.addAll(given);
    curve.survey(count, points);
    int budget = most + 4 * points.size();
    sampling.watchAbsent(curve, budget);
    Optional<Map.Entry<Double, Num>> unknown = curve.firstUnknown();
    if (unknown.isPresent()) {
      throw Failure.noAnswer(
          null,
          "The value at "
              + Digits.brief(unknown.get().getKey())
              + " cannot be found, so the range cannot be searched.",
          query.remarks().obstacle());
    }
    return budget;
  }

  /** Where an invasion rate changes sign, roughly. */
  List<Num> thresholds(List<Expr> species, Expr.Name variable, double[] ends, Context context) {
    Sampling sampling =
        new Sampling(
            query, species, variable, context, inner -> new Invasions(query).rate(species, inner));
    SampledFunction curve = new SampledFunction(sampling::at, ends[0], ends[1], 1e-4);
    curve.survey(2, List.of());
    return RootFinder.of(curve, survey(curve, sampling, COSTLY, List.of(), FEW), message -> {});
  }

  /** The extreme of a list of points, as opposed to a whole range. */
  private Num among(
      List<Double> points,
      SampledFunction.Function function,
      boolean place,
      double sign,
      Loop loop) {
    List<Num> values = points.stream().map(x -> function.at(x, query.accuracy())).toList();
    int best =
        IntStream.range(0, values.size())
            .boxed()
            .min(Comparator.comparingDouble(i -> values.get(i).value()))
            .orElseThrow(() -> Failure.noAnswer(loop.span(), "The list is empty.", ""));
    return place ? Num.exact(points.get(best)) : values.get(best).times(sign);
  }

  /** The one root. {@code named} words the function, given the text of the call's arguments. */
  Num onlyRoot(
      Expr.Call call, Context context, Function<Context, Num> body, UnaryOperator<String> named) {
    Survey survey = surveyed(call, context, function(call, context, body, 1));
    SampledFunction curve = survey.curve();
    List<Num> roots = RootFinder.of(curve, survey.budget(), warner(call));
    if (roots.size() == 1) {
      return roots.get(0);
    }
    String arguments =
        call.arguments().stream()
            .map(argument -> argument.span().excerpt())
            .collect(Collectors.joining(", "));
    String subject = named.apply(arguments);
    String variable = call.loops().get(0).variable().id();
    String range =
        variable
            + " in "
            + Digits.brief(curve.range().low())
            + ".."
            + Digits.brief(curve.range().high());
    if (roots.isEmpty()) {
      throw Failure.noAnswer(
          call.span(),
          "`"
              + subject
              + "` does not change sign for "
              + range
              + ": it is "
              + RootFinder.describe(curve)
              + ".",
          "Try a wider range, or `plot` it.");
    }
    String places =
        roots.stream()
                .limit(8)
                .map(root -> Digits.brief(root.value()))
                .collect(Collectors.joining(", "))
            + (roots.size() > 8 ? ", …" : "");
    throw Failure.noAnswer(
        call.span(),
        "`"
            + subject
            + "` changes sign "
            + roots.size()
            + " times for "
            + range
            + ": at "
            + places
            + ".",
        "Narrow the range, or ask for all of them: roots(" + subject + " for " + range + ")");
  }
}
