package org.ecotone.query;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.util.Pair;
import org.ecotone.eval.Context;
import org.ecotone.eval.Evaluator;
import org.ecotone.eval.Operands;
import org.ecotone.eval.Value;
import org.ecotone.eval.Value.Num;
import org.ecotone.linear.Vectors;
import org.ecotone.model.Kind;
import org.ecotone.run.Digits;
import org.ecotone.run.Failure;
import org.ecotone.syntax.Binding;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Modifier;
import org.ecotone.syntax.Span;

/** Least squares by Levenberg-Marquardt, with standard errors from the linearised model. */
public final class Fit {
  /** Columns of the Jacobian that are this nearly dependent cannot be told apart. */
  private static final double DEPENDENT = 1e-5;

  private static final double CORRELATED = 0.999;
  private static final double ROUGH = 1e-4;

  /**
   * A standard error is NaN where there is none. {@code across} holds, by name, the lists that were
   * bound row by row.
   */
  public record Result(
      List<Num> estimates,
      double[] standardErrors,
      double[] observed,
      double[] fitted,
      Map<Expr.Name, double[]> across,
      Context context,
      List<String> warnings) {}

  private final Answers answers;
  private final Command.Fit command;
  private final Context context;
  private final double[] observed;
  private final Map<Expr.Name, List<Value>> columns = new LinkedHashMap<>();
  private final double[] sizes;
  private double[] best;
  private double least = Double.POSITIVE_INFINITY;

  private Fit(Answers answers, Command.Fit command, Context outer) {
    this.answers = answers;
    this.command = command;
    Evaluator evaluator = answers.evaluator();
    observed =
        numbers(
            Operands.as(
                    Value.Items.class,
                    Kind.LIST,
                    answers.value(command.data(), outer),
                    command.data().span())
                .items(),
            command.data().span());
    Context inner =
        evaluator.modified(
            command.modifiers().stream().filter(Modifier.Without.class::isInstance).toList(),
            outer);
    for (Binding binding :
        command.modifiers().stream()
            .flatMap(
                modifier ->
                    modifier instanceof Modifier.With with
                        ? with.bindings().stream()
                        : Stream.empty())
            .toList()) {
      Value value = answers.value(binding.value(), outer);
      if (command.parameters().stream().anyMatch(name -> name.id().equals(binding.name().id()))) {
        throw Failure.invalid(
            binding.name().span(),
            "`" + binding.name().id() + "` is being fitted, so it cannot be given a value too.",
            "To choose its start, `set` it before the fit.");
      } else if (value instanceof Value.Items list && list.items().size() != observed.length) {
        throw Failure.invalid(
            binding.value().span(),
            "This has " + list.items().size() + " rows, but the data have " + observed.length + ".",
            "");
      } else if (value instanceof Value.Items list) {
        columns.put(binding.name(), list.items());
      } else {
        inner = evaluator.bind(binding.name(), value, inner);
      }
    }
    context = inner;
    best =
        command.parameters().stream()
            .mapToDouble(name -> evaluator.number(name, outer).value())
            .toArray();
    sizes = Arrays.stream(best).map(value -> value == 0 ? 1 : Math.abs(value)).toArray();
    if (observed.length < best.length) {
      throw Failure.invalid(
          command.data().span(),
          "There are " + observed.length + " rows, too few to fit " + best.length + " parameters.",
          "");
    }
  }

  private static double[] numbers(List<Value> values, Span span) {
    return values.stream()
        .mapToDouble(value -> Operands.as(Num.class, Kind.NUMBER, value, span).value())
        .toArray();
  }

  public static Result of(Answers answers, Command.Fit command, Context context) {
    return new Fit(answers, command, context).run();
  }

  private Context with(double[] parameters) {
    Context inner = context;
    for (int j = 0; j < parameters.length; j++) {
      inner =
          answers.evaluator().bind(command.parameters().get(j), Num.exact(parameters[j]), inner);
    }
    return inner;
  }

  private double[] predict(double[] parameters, double accuracy) {
    Context fitted = with(parameters);
    return answers
        .at(
            accuracy,
            () ->
                answers.spread(
                    observed.length,
                    (own, row) -> {
                      Context inner = fitted;
                      for (Map.Entry<Expr.Name, List<Value>> column : columns.entrySet()) {
                        inner =
                            own.evaluator()
                                .bind(column.getKey(), column.getValue().get(row), inner);
                      }
                      try {
                        return own.evaluator().number(command.prediction(), inner).value();
                      } catch (Failure failure) {
                        throw failure.when("row " + (row + 1));
                      }
                    }))
        .stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  /** Empty where the model has no answer, such as at a negative diffusion. */
  private Optional<double[]> attempt(double[] parameters, double accuracy) {
    try {
      return Optional.of(predict(parameters, accuracy))
          .filter(values -> Double.isFinite(Vectors.peak(values)));
    } catch (Failure failure) {
      if (failure.kind() == Failure.Kind.STOPPED) {
        throw failure;
      }
      return Optional.empty();
    }
  }

  private RealMatrix jacobian(double[] parameters, double[] here, double accuracy, double spacing) {
    RealMatrix jacobian = MatrixUtils.createRealMatrix(observed.length, parameters.length);
    for (int j = 0; j < parameters.length; j++) {
      double[] step = new double[parameters.length];
      step[j] = spacing * Math.max(Math.abs(parameters[j]), 1e-3 * sizes[j]);
      Optional<double[]> above = attempt(Vectors.sum(parameters, 1, step), accuracy);
      Optional<double[]> below =
          accuracy < ROUGH || above.isEmpty()
              ? attempt(Vectors.sum(parameters, -1, step), accuracy)
              : Optional.empty();
      jacobian.setColumn(
          j,
          Vectors.scaled(
              1 / (step[j] * (above.isPresent() && below.isPresent() ? 2 : 1)),
              Vectors.sum(above.orElse(here), -1, below.orElse(here))));
    }
    return jacobian;
  }

  private double misfit(double[] fitted) {
    return Vectors.norm(Vectors.sum(fitted, -1, observed));
  }

  /** Keeps the best point seen, so that it does not matter how the optimiser ends. */
  private void descend(double[] start) {
    double[] far =
        Vectors.scaled(
            1e3,
            Arrays.stream(observed)
                .map(value -> Math.abs(value) + Vectors.peak(observed) + Math.min(least, 1e100))
                .toArray());
    try {
      new LevenbergMarquardtOptimizer()
          .withInitialStepBoundFactor(0.7)
          .withCostRelativeTolerance(1e-9)
          .withParameterRelativeTolerance(1e-6)
          .optimize(
              new LeastSquaresBuilder()
                  .start(start)
                  .target(observed)
                  .maxEvaluations(200)
                  .maxIterations(200)
                  .model(
                      point -> {
                        double[] parameters = point.toArray();
                        Optional<double[]> fitted = attempt(parameters, ROUGH);
                        if (fitted.isPresent() && misfit(fitted.get()) < least) {
                          least = misfit(fitted.get());
                          best = parameters;
                        }
                        return new Pair<>(
                            new ArrayRealVector(fitted.orElse(far)),
                            fitted
                                .map(values -> jacobian(parameters, values, ROUGH, 1e-3))
                                .orElseGet(
                                    () ->
                                        MatrixUtils.createRealMatrix(
                                            observed.length, parameters.length)));
                      })
                  .build());
    } catch (MathIllegalStateException e) {
      // The refinement that follows says whether the best point is a minimum.
      return;
    }
  }

  /**
   * Where the species is extinct the prediction is flat, and no slope leads out; so other starts
   * are tried.
   */
  private void escapeExtinction(double[] start) {
    for (double factor : new double[] {0.25, 4, 1 / 32.0, 32, 1e-3, 1e3}) {
      for (int j = 0; j < start.length; j++) {
        double[] fitted = predict(best, ROUGH);
        if (IntStream.range(0, fitted.length)
            .noneMatch(row -> fitted[row] == 0 && observed[row] != 0)) {
          return;
        }
        double[] other = best.clone();
        other[j] = other[j] == 0 ? factor : other[j] * factor;
        if (attempt(other, ROUGH)
            .filter(
                values ->
                    IntStream.range(0, fitted.length)
                        .anyMatch(
                            row -> fitted[row] == 0 && values[row] != 0 && observed[row] != 0))
            .isPresent()) {
          descend(other);
        }
      }
    }
  }

  private Result run() {
    least = misfit(predict(best, ROUGH));
    descend(best);
    escapeExtinction(best);
    double accuracy = Math.max(1e-12, Math.min(1e-5, answers.accuracy() / 30));
    double[] fitted = predict(best, accuracy);
    double[] step = new double[best.length];
    RealMatrix jacobian = jacobian(best, fitted, accuracy, 1e-4);
    // Gauss-Newton steps at full accuracy. The last is the estimates' error.
    for (int round = 0; round < 30; round++) {
      step = inverse(jacobian).operate(Vectors.sum(observed, -1, fitted));
      double bound = misfit(fitted) * (1 + 1e-9) + accuracy * 1e-2 * Vectors.norm(fitted);
      Optional<double[]> next =
          attempt(Vectors.sum(best, 1, step), accuracy).filter(values -> misfit(values) <= bound);
      if (next.isEmpty()) {
        break;
      }
      best = Vectors.sum(best, 1, step);
      fitted = next.get();
      if (Vectors.peak(
              Vectors.quotient(
                  step, Arrays.stream(best).map(value -> Math.abs(value) + 1e-300).toArray()))
          < answers.accuracy()) {
        break;
      }
      jacobian = jacobian(best, fitted, accuracy, 1e-4);
    }
    return result(jacobian, fitted, step);
  }

  private static double[] lengths(RealMatrix jacobian) {
    return IntStream.range(0, jacobian.getColumnDimension())
        .mapToDouble(j -> Math.max(Vectors.norm(jacobian.getColumn(j)), 1e-150))
        .toArray();
  }

  private static SingularValueDecomposition decompose(RealMatrix jacobian) {
    return new SingularValueDecomposition(
        jacobian.multiply(
            MatrixUtils.createRealDiagonalMatrix(
                Arrays.stream(lengths(jacobian)).map(length -> 1 / length).toArray())));
  }

  /** The pseudo-inverse, without the directions that the data do not determine. */
  private static RealMatrix inverse(RealMatrix jacobian) {
    SingularValueDecomposition svd = decompose(jacobian);
    return MatrixUtils.createRealDiagonalMatrix(
            Arrays.stream(lengths(jacobian)).map(length -> 1 / length).toArray())
        .multiply(svd.getV())
        .multiply(
            MatrixUtils.createRealDiagonalMatrix(
                Arrays.stream(svd.getSingularValues())
                    .map(value -> value > DEPENDENT ? 1 / value : 0)
                    .toArray()))
        .multiply(svd.getUT());
  }

  private Result result(RealMatrix jacobian, double[] fitted, double[] step) {
    int n = best.length;
    IntFunction<String> name = j -> "`" + command.parameters().get(j).id() + "`";
    if (Arrays.stream(lengths(jacobian)).allMatch(length -> length <= 1e-150)) {
      throw Failure.noAnswer(
          null,
          "The prediction does not change with "
              + (n == 1 ? name.apply(0) : "these parameters")
              + ", so there is nothing to fit.",
          "If the species is extinct on every row, `set` a start at which it lives.");
    }
    RealMatrix covariance = inverse(jacobian).multiply(inverse(jacobian).transpose());
    double spread =
        observed.length > n ? misfit(fitted) / Math.sqrt(observed.length - n) : Double.NaN;
    double[] errors =
        IntStream.range(0, n)
            .mapToDouble(j -> spread * Math.sqrt(covariance.getEntry(j, j)))
            .toArray();
    SingularValueDecomposition svd = decompose(jacobian);
    List<Integer> loose =
        IntStream.range(0, n)
            .filter(
                j ->
                    IntStream.range(0, n)
                        .anyMatch(
                            k ->
                                svd.getSingularValues()[k] <= DEPENDENT
                                    && Math.abs(svd.getV().getEntry(j, k)) > 0.01))
            .boxed()
            .toList();
    loose.forEach(j -> errors[j] = Double.NaN);
    List<String> warnings = new ArrayList<>();
    if (!loose.isEmpty()) {
      warnings.add(
          (loose.size() == 1
                  ? "The data say nothing about " + name.apply(loose.get(0))
                  : "The data cannot tell "
                      + loose.stream().map(name::apply).collect(Collectors.joining(" and "))
                      + " apart")
              + ": other values fit just as well.");
    }
    for (int k = 0; k < n * n && loose.isEmpty(); k++) {
      double correlation =
          covariance.getEntry(k / n, k % n)
              / Math.sqrt(covariance.getEntry(k / n, k / n) * covariance.getEntry(k % n, k % n));
      if (k / n < k % n && Math.abs(correlation) > CORRELATED) {
        warnings.add(
            "The data can hardly tell "
                + name.apply(k / n)
                + " and "
                + name.apply(k % n)
                + " apart: their estimates have a correlation of "
                + Digits.significant(correlation, 5)
                + ".");
      }
    }
    if (IntStream.range(0, n)
        .anyMatch(j -> Math.abs(step[j]) > 1e-2 * Math.abs(best[j]) + 1e-6 * sizes[j])) {
      warnings.add(
          "The best fit found is no smooth minimum: it lies at a limit of the model or at a threshold, so the standard errors are only a guide.");
    }
    Map<Expr.Name, double[]> across = new LinkedHashMap<>();
    columns.forEach(
        (column, values) ->
            across.put(
                column,
                values.stream()
                    .mapToDouble(value -> value instanceof Num number ? number.value() : Double.NaN)
                    .toArray()));
    List<Num> estimates =
        IntStream.range(0, n)
            .mapToObj(
                j ->
                    new Num(
                        best[j],
                        Math.min(Math.abs(step[j]), 1e-2 * Math.abs(best[j]))
                            + 1e-9 * Math.abs(best[j]),
                        Math.abs(best[j])))
            .toList();
    return new Result(estimates, errors, observed, fitted, across, with(best), warnings);
  }
}
