package org.ecotone.query;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.Pair;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.query.Predictions.Column;
import org.ecotone.query.Predictions.Demand;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;

/** Least squares by Levenberg-Marquardt, with standard errors from the linearised model. */
public final class Fit {
  private static final double CORRELATED = 0.999;

  /** Enough to find the way downhill. No value read so roughly reaches the result. */
  private static final Demand ROUGH = new Demand(1e-4, 1e-2);

  /** The first spacing of differences, as a share of a parameter; also its least size. */
  private static final double SPACING = 1e-3;

  /** Differences and an ill-conditioned fit magnify errors, so predictions are this much better. */
  private static final double RESERVE = 60;

  private static final int MAX_ROUNDS = 30;

  /** A step of more than this share of a parameter is left over only where there is no minimum. */
  private static final double UNSETTLED = 1e-2;

  /** The same for a parameter near zero, as a share of its start. */
  private static final double UNSETTLED_NEAR_ZERO = 1e-6;

  /** A step shows the rate of convergence only if it is this many times its own error. */
  private static final double CLEAR = 10;

  /**
   * An error is NaN where there is no estimate of it, and so is a standard error where there is
   * none. {@code across} holds, by name, the lists that were bound row by row.
   */
  public record Result(
      List<Num> estimates,
      List<Num> standardErrors,
      Num sumOfSquares,
      List<Num> observed,
      List<Num> fitted,
      List<Num> residuals,
      Map<Expr.Name, List<Value>> across,
      Context context,
      Remarks remarks,
      List<String> warnings) {}

  private final Command.Fit command;
  private final double tolerance;
  private final Demand fine;
  private final Remarks remarks = new Remarks();
  private final List<String> warnings = new ArrayList<>();
  private final Predictions predictions;
  private final double[] observed;
  private final double[] sizes;
  private double[] best;
  private double least = Double.POSITIVE_INFINITY;

  private Fit(Workspace workspace, double tolerance, Command.Fit command, Context outer) {
    this.command = command;
    this.tolerance = tolerance;
    fine =
        new Demand(
            Math.max(Accuracy.TIGHTEST, Math.min(ROUGH.accuracy() / 10, tolerance / RESERVE)),
            tolerance);
    predictions = new Predictions(workspace, tolerance, command, outer, remarks);
    observed = predictions.observed().values();
    best = predictions.start(outer);
    sizes = Arrays.stream(best).map(value -> value == 0 ? 1 : Math.abs(value)).toArray();
    if (observed.length < best.length) {
      throw Failure.invalid(
          command.data().span(),
          "There are " + observed.length + " rows, too few to fit " + best.length + " parameters.",
          "");
    }
  }

  public static Result of(
      Workspace workspace, double tolerance, Command.Fit command, Context context) {
    return new Fit(workspace, tolerance, command, context).run();
  }

  private Optional<double[]> roughly(double[] parameters) {
    return predictions.attempt(parameters, ROUGH).map(Column::values);
  }

  private double[] spacings(double[] parameters) {
    return IntStream.range(0, parameters.length)
        .mapToDouble(j -> SPACING * Math.max(Math.abs(parameters[j]), SPACING * sizes[j]))
        .toArray();
  }

  private RealMatrix roughJacobian(double[] parameters, double[] here) {
    RealMatrix jacobian = MatrixUtils.createRealMatrix(observed.length, parameters.length);
    for (int j = 0; j < parameters.length; j++) {
      double[] step = new double[parameters.length];
      step[j] = spacings(parameters)[j];
      Optional<double[]> above = roughly(Vectors.sum(parameters, 1, step));
      Optional<double[]> below =
          above.isEmpty() ? roughly(Vectors.sum(parameters, -1, step)) : Optional.empty();
      jacobian.setColumn(
          j, Vectors.scaled(1 / step[j], Vectors.sum(above.orElse(here), -1, below.orElse(here))));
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
                        Optional<double[]> fitted = roughly(parameters);
                        if (fitted.isPresent() && misfit(fitted.get()) < least) {
                          least = misfit(fitted.get());
                          best = parameters;
                        }
                        return new Pair<>(
                            new ArrayRealVector(fitted.orElse(far)),
                            fitted
                                .map(values -> roughJacobian(parameters, values))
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
        double[] fitted = predictions.at(best, ROUGH).values();
        if (IntStream.range(0, fitted.length)
            .noneMatch(row -> fitted[row] == 0 && observed[row] != 0)) {
          return;
        }
        double[] other = best.clone();
        other[j] = other[j] == 0 ? factor : other[j] * factor;
        if (roughly(other)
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
    least = misfit(predictions.at(best, ROUGH).values());
    descend(best);
    escapeExtinction(best);
    return polish();
  }

  /** Gauss-Newton steps at full accuracy, until those still to come are within the tolerance. */
  private Result polish() {
    Column fitted = predictions.at(best, fine);
    FitJacobian jacobian = FitJacobian.of(predictions, fine, best, fitted, spacings(best));
    FitErrors errors = new FitErrors(jacobian, predictions.observed(), fitted);
    double rate = 0;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      double[] step = errors.step();
      double[] noise = errors.noise();
      double bound = misfit(fitted.values()) + 2 * Vectors.norm(fitted.errors());
      Optional<Column> next =
          predictions
              .attempt(Vectors.sum(best, 1, step), fine)
              .filter(column -> misfit(column.values()) <= bound);
      if (next.isEmpty()) {
        break;
      }
      double[] change = jacobian.times(step);
      best = Vectors.sum(best, 1, step);
      fitted = next.get();
      jacobian = jacobian.moved(best, fitted);
      errors = new FitErrors(jacobian, predictions.observed(), fitted);
      if (IntStream.range(0, step.length).anyMatch(j -> Math.abs(step[j]) > CLEAR * noise[j])) {
        // Large residuals make convergence linear. Steps that alternate bound the error already.
        rate =
            Math.max(
                0,
                Vectors.dot(jacobian.times(errors.step()), change) / Vectors.dot(change, change));
      }
      double[] left = Vectors.scaled(1 / (1 - Math.min(1, rate)), errors.step());
      double[] rest = errors.step();
      if (IntStream.range(0, step.length)
          .allMatch(
              j ->
                  Math.abs(rest[j]) <= noise[j] / CLEAR
                      || Math.abs(left[j]) <= tolerance / CLEAR * Math.abs(best[j]))) {
        break;
      }
    }
    return result(jacobian, errors, rate);
  }

  private String name(int parameter) {
    return "`" + command.parameters().get(parameter).id() + "`";
  }

  private Result result(FitJacobian jacobian, FitErrors errors, double rate) {
    int n = best.length;
    if (jacobian.isFlat()) {
      throw Failure.noAnswer(
          null,
          "The prediction does not change with "
              + (n == 1 ? name(0) : "these parameters")
              + ", so there is nothing to fit.",
          "If the species is extinct on every row, `set` a start at which it lives.");
    }
    warnOfDependence(jacobian, errors.covariance());
    double[] step = errors.step();
    double[] found = errors.ofParameters(rate);
    double[] moved = new double[n];
    Arrays.setAll(moved, j -> best[j] + Math.copySign(found[j], step[j]));
    // A minimum that may lie where the model has no answer is at a limit.
    Optional<FitJacobian> shifted =
        rate < 1
                && IntStream.range(0, n)
                    .allMatch(
                        j ->
                            Math.abs(step[j])
                                <= UNSETTLED * Math.abs(best[j]) + UNSETTLED_NEAR_ZERO * sizes[j])
            ? predictions.attempt(moved, fine).map(there -> jacobian.moved(moved, there))
            : Optional.empty();
    if (shifted.isEmpty()) {
      warnings.add(
          "The best fit found is no smooth minimum: it lies at a limit of the model or at a threshold, so the standard errors are only a guide.");
    }
    // Without a minimum to compare with, the other numbers are those of the values found.
    double[] carried = shifted.isPresent() ? found : new double[n];
    double[] published = new double[n];
    Arrays.setAll(published, j -> shifted.isEmpty() || jacobian.isLoose(j) ? Double.NaN : found[j]);
    return new Result(
        FitErrors.numbers(best, published),
        IntStream.range(0, n).mapToObj(j -> errors.standardError(j, carried, shifted)).toList(),
        errors.sumOfSquares(carried),
        predictions.data(),
        errors.fitted(carried),
        errors.residuals(carried),
        predictions.across(),
        predictions.context(best),
        remarks,
        warnings);
  }

  private void warnOfDependence(FitJacobian jacobian, RealMatrix covariance) {
    int n = best.length;
    List<String> loose =
        IntStream.range(0, n).filter(jacobian::isLoose).mapToObj(this::name).toList();
    if (!loose.isEmpty()) {
      warnings.add(
          (loose.size() == 1
                  ? "The data say nothing about " + loose.get(0)
                  : "The data cannot tell " + String.join(" and ", loose) + " apart")
              + ": other values fit just as well.");
    }
    for (int k = 0; k < n * n && loose.isEmpty(); k++) {
      double correlation =
          covariance.getEntry(k / n, k % n)
              / Math.sqrt(covariance.getEntry(k / n, k / n) * covariance.getEntry(k % n, k % n));
      if (k / n < k % n && Math.abs(correlation) > CORRELATED) {
        warnings.add(
            "The data can hardly tell "
                + name(k / n)
                + " and "
                + name(k % n)
                + " apart: their estimates have a correlation of "
                + Digits.significant(correlation, 5)
                + ".");
      }
    }
  }
}
