package org.ecotone.query;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.eval.Context;
import org.ecotone.eval.Evaluator;
import org.ecotone.eval.Value;
import org.ecotone.eval.Value.Num;
import org.ecotone.model.Builtin;
import org.ecotone.run.Digits;
import org.ecotone.run.Failure;
import org.ecotone.search.Curve;
import org.ecotone.search.Minimum;
import org.ecotone.search.Roots;
import org.ecotone.search.Slope;
import org.ecotone.symbolic.Range;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;

/** Roots, extrema and derivatives of an expression as a parameter varies. */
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

  private static final int MANY = 300_000;

  /** A derivative's first step, as a share of its variable. */
  private static final double FIRST_STEP = 0.03;

  private final Answers answers;
  private final Evaluator evaluator;

  Searches(Answers answers) {
    this.answers = answers;
    this.evaluator = answers.evaluator();
  }

  Value ask(Builtin question, Expr.Call call, Context context) {
    Loop loop = call.loops().get(0);
    Expr.Name variable = loop.variable();
    double sign = question == Builtin.MAXIMUM || question == Builtin.ARGMAX ? -1 : 1;
    Function<Context, Num> body =
        inner ->
            question == Builtin.CRITICAL
                ? new Invasions(answers).rate(call.arguments(), inner)
                : evaluator.number(call.arguments().get(0), inner);
    Sampling sampling = new Sampling(answers, call.arguments(), variable, context, body);
    Curve.Function function = (x, accuracy) -> sampling.at(x, accuracy).times(sign);
    boolean place = question == Builtin.ARGMIN || question == Builtin.ARGMAX;
    boolean extremum = place || question == Builtin.MINIMUM || question == Builtin.MAXIMUM;
    List<Double> given =
        loop.isOpenRange()
            ? List.of()
            : evaluator.loops().values(loop, context).stream()
                .map(value -> evaluator.operands().number(value, context, loop.span()).value())
                .toList();
    if (extremum && !loop.isOpenRange()) {
      return among(given, function, place, sign, loop);
    }
    double[] ends = evaluator.loops().rising(loop, context);
    Curve curve = new Curve(function, ends[0], ends[1], answers.accuracy());
    long solves = answers.solves();
    long steps = evaluator.steps();
    curve.survey(2, given);
    boolean cheap = answers.solves() == solves && evaluator.steps() - steps < 3000;
    boolean onAxis = evaluator.model().axis(variable.id()).isPresent();
    int budget =
        survey(
            curve,
            sampling,
            cheap ? CHEAP : onAxis ? IN_TIME : COSTLY,
            given,
            cheap || onAxis ? MANY : FEW);
    Consumer<String> warn = message -> answers.remarks().warn(call.span(), message);
    if (extremum) {
      Minimum minimum = Minimum.of(curve, budget, place ? warn : message -> {});
      answers
          .remarks()
          .blame(
              place
                  ? "The function is too flat there for its extreme to be placed more exactly."
                  : "");
      return place ? minimum.place() : minimum.value().times(sign);
    }
    List<Num> roots = Roots.of(curve, budget, warn);
    return question == Builtin.ROOTS
        ? new Value.Items(List.copyOf(roots))
        : only(roots, curve, question, call, ends);
  }

  /** Takes the first samples, and gives the most that there may be in the end. */
  private int survey(Curve curve, Sampling sampling, int count, List<Double> given, int most) {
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
          answers.remarks().obstacle());
    }
    return budget;
  }

  /** Where an invasion rate changes sign, roughly. */
  List<Num> thresholds(List<Expr> species, Expr.Name variable, double[] ends, Context context) {
    Sampling sampling =
        new Sampling(
            answers,
            species,
            variable,
            context,
            inner -> new Invasions(answers).rate(species, inner));
    Curve curve = new Curve(sampling::at, ends[0], ends[1], 1e-4);
    curve.survey(2, List.of());
    return Roots.of(curve, survey(curve, sampling, COSTLY, List.of(), FEW), message -> {});
  }

  /** The extreme of a list of points, as opposed to a whole range. */
  private Num among(
      List<Double> points, Curve.Function function, boolean place, double sign, Loop loop) {
    List<Num> values = points.stream().map(x -> function.at(x, answers.accuracy())).toList();
    int best =
        IntStream.range(0, values.size())
            .boxed()
            .min(Comparator.comparingDouble(i -> values.get(i).value()))
            .orElseThrow(() -> Failure.noAnswer(loop.span(), "The list is empty.", ""));
    return place ? Num.exact(points.get(best)) : values.get(best).times(sign);
  }

  private static Num only(
      List<Num> roots, Curve curve, Builtin question, Expr.Call call, double[] ends) {
    if (roots.size() == 1) {
      return roots.get(0);
    }
    String arguments =
        call.arguments().stream()
            .map(argument -> argument.span().excerpt())
            .collect(Collectors.joining(", "));
    String subject = question == Builtin.CRITICAL ? "invasion(" + arguments + ")" : arguments;
    String variable = call.loops().get(0).variable().id();
    String range = variable + " in " + Digits.brief(ends[0]) + ".." + Digits.brief(ends[1]);
    if (roots.isEmpty()) {
      throw Failure.noAnswer(
          call.span(),
          "`"
              + subject
              + "` does not change sign for "
              + range
              + ": it is "
              + Roots.describe(curve)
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

  Value derivative(Expr.Call call, Context context) {
    Expr.Name variable = (Expr.Name) call.arguments().get(1);
    double x = evaluator.number(variable, context).value();
    double accuracy = answers.accuracy();
    Map<Double, Num> known = new HashMap<>();
    Sampling sampling =
        new Sampling(
            answers,
            call.arguments().subList(0, 1),
            variable,
            context,
            inner -> evaluator.number(call.arguments().get(0), inner));
    DoubleFunction<Num> function =
        at -> known.computeIfAbsent(at, key -> sampling.at(at, Math.max(1e-13, 1e-3 * accuracy)));
    Num centre = function.apply(x);
    double step = x == 0 ? naturalStep(function, centre) : FIRST_STEP * Math.abs(x);
    step = plainStep(sampling, x, step);
    while (Math.abs(step) > 1e-4 * Math.abs(x)
        && x != 0
        && !(works(function, x + step) && works(function, x - step))
        && works(function, x * (1 + 1e-5))
        && works(function, x * (1 - 1e-5))) {
      step /= 4;
    }
    int side = !works(function, x - step) ? 1 : !works(function, x + step) ? -1 : 0;
    Num slope = Slope.of(function, x, step, side, accuracy);
    if (side == 0 && hasKink(function, x, step, slope)) {
      if (x == 0) {
        return Slope.of(function, x, step, 1, accuracy);
      }
      throw Failure.noAnswer(
          call.span(),
          "There is no derivative at "
              + variable.id()
              + " = "
              + Digits.brief(x)
              + ": the slopes on its two sides differ.",
          "Ask a little to one side.");
    }
    return slope;
  }

  /**
   * A step, no longer than {@code longest}, over which the formulas and the solutions are plain.
   */
  private static double plainStep(Sampling sampling, double x, double longest) {
    for (Range range :
        List.of(
            new Range(x - longest, x + longest),
            new Range(x, x + longest),
            new Range(x - longest, x))) {
      DoubleFunction<Num> rough = at -> sampling.at(at, Curve.ROUGH);
      if (works(rough, range.low()) && works(rough, range.high())) {
        // The nearest few landmarks lie about one feature's width away.
        return sampling.landmarks(range, MANY).stream()
            .mapToDouble(mark -> Math.abs(mark - x))
            .sorted()
            .skip(4)
            .findFirst()
            .orElse(longest);
      }
    }
    return longest;
  }

  /**
   * At zero a parameter has no size of its own, so the step is one that changes the answer by a few
   * per cent.
   */
  private static double naturalStep(DoubleFunction<Num> function, Num centre) {
    double step = 0.03;
    for (int i = 0; i < 12 && step > 1e-12 && step < 1e12; i++) {
      double change =
          works(function, step)
              ? Math.abs(function.apply(step).value() - centre.value()) / centre.scale()
              : 1;
      if (!Double.isFinite(change) || change == 0 || (change > 1e-4 && change < 0.2)) {
        break;
      }
      step *= change < 0.2 ? 30 : 1 / 20.0;
    }
    return step;
  }

  /** At a kink the second difference shrinks only as fast as the step. */
  private static boolean hasKink(DoubleFunction<Num> function, double x, double step, Num slope) {
    DoubleUnaryOperator bend =
        h -> {
          Num sum =
              function.apply(x + h).plus(function.apply(x - h)).plus(function.apply(x).times(-2));
          return Math.max(0, Math.abs(sum.value()) - sum.error() - 1e-15 * sum.scale()) / h;
        };
    double h = step;
    for (int i = 0; i < 12; i++) {
      double before = bend.applyAsDouble(h);
      h /= 2.5;
      if (before <= 1e-7 * slope.scale() || bend.applyAsDouble(h) < 0.7 * before) {
        return false;
      }
    }
    return true;
  }

  private static boolean works(DoubleFunction<Num> function, double x) {
    try {
      return Double.isFinite(function.apply(x).value());
    } catch (Failure failure) {
      if (failure.kind() == Failure.Kind.STOPPED) {
        throw failure;
      }
      return false;
    }
  }
}
