package org.ecotone.query;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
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

/**
 * Least squares: {@link FitDescent} finds the way, and Gauss-Newton steps at full accuracy finish
 * (Björck 1996, chapter 9). The minimum is a local one. Standard errors come from the linearised
 * model, and numerical errors from {@link FitErrors}.
 */
public final class Fit {
  /**
   * Beyond this correlation two estimates are worth a warning: each is 20 times less sure for it.
   */
  private static final double CORRELATED = 0.999;

  /** Enough digits to tell such a correlation from 1. */
  private static final int CORRELATION_DIGITS = 5;

  /** The first spacing of differences, as a share of a parameter: ten times the rough accuracy. */
  private static final double SPACING = 1e-3;

  /** For that purpose a parameter near zero counts as this share of its start. */
  private static final double LEAST_SIZE = 1e-3;

  /** Differences and an ill-conditioned fit magnify errors, so predictions are this much better. */
  private static final double RESERVE = 60;

  /** At any tolerance, the last steps work a digit more accurately than the descent. */
  private static final double ROUGHEST = FitDescent.ROUGH.accuracy() / 10;

  /** If each step halves the last, this many gain nine digits; a slower fit states what is left. */
  private static final int MAX_STEPS = 30;

  /** A step of more than this share of a parameter is left over only where there is no minimum. */
  private static final double UNSETTLED = 1e-2;

  /** The same for a parameter near zero, as a share of its start. */
  private static final double UNSETTLED_NEAR_ZERO = 1e-6;

  /** A step shows the rate of convergence only if it is this many times its own error. */
  private static final double CLEAR = 10;

  /** Steps end once they are this many times smaller than their noise or the tolerance. */
  private static final double NEGLIGIBLE = 10;

  /** A step may raise the misfit by this many norms of the errors: one for each point compared. */
  private static final double MISFIT_NOISE = 2;

  /** A number of the fit. It has no numerical error unless it belongs to a smooth minimum. */
  public record Quantity(double value, OptionalDouble error) {
    /** As it is shown, where an error of NaN stands for none. */
    public Num shown() {
      return new Num(value, error.orElse(Double.NaN), Math.abs(value));
    }
  }

  /** There is no standard error if the data do not determine the parameter, or no row is spare. */
  public record Parameter(Quantity estimate, Optional<Quantity> standardError) {}

  /**
   * The rows of all the series, one after the other.
   *
   * @param series the series of each row, from 0
   * @param across by name, the lists that were bound row by row
   */
  public record Result(
      List<Parameter> parameters,
      Num sumOfSquares,
      List<Integer> series,
      List<Num> observed,
      List<Num> fitted,
      List<Num> residuals,
      Map<Expr.Name, List<Value>> across,
      Context context,
      Remarks remarks,
      List<String> warnings) {}

  /**
   * A point of the Gauss-Newton iteration.
   *
   * @param rate the ratio of each step to the last, as far as it has been seen
   */
  private record Iterate(
      double[] point, Column fitted, FitJacobian jacobian, FitErrors errors, double rate) {}

  private final Command.Fit command;
  private final double tolerance;
  private final Demand fine;
  private final Remarks remarks = new Remarks();
  private final Predictions predictions;
  private final double[] start;
  private final double[] sizes;

  private Fit(Workspace workspace, double tolerance, Command.Fit command, Context outer) {
    this.command = command;
    this.tolerance = tolerance;
    fine =
        new Demand(Math.max(Accuracy.TIGHTEST, Math.min(ROUGHEST, tolerance / RESERVE)), tolerance);
    predictions = new Predictions(workspace, tolerance, command, outer, remarks);
    start = predictions.start(outer);
    sizes = Arrays.stream(start).map(value -> value == 0 ? 1 : Math.abs(value)).toArray();
    int rows = predictions.data().size();
    if (rows < start.length) {
      throw Failure.invalid(
          command.data().get(0).span(),
          "There are " + rows + " rows, too few to fit " + start.length + " parameters.",
          "");
    }
  }

  public static Result of(
      Workspace workspace, double tolerance, Command.Fit command, Context context) {
    Fit fit = new Fit(workspace, tolerance, command, context);
    return fit.result(fit.gaussNewton(FitDescent.from(fit.predictions, fit.start, fit::spacings)));
  }

  private double[] spacings(double[] parameters) {
    return IntStream.range(0, parameters.length)
        .mapToDouble(j -> SPACING * Math.max(Math.abs(parameters[j]), LEAST_SIZE * sizes[j]))
        .toArray();
  }

  /** Steps until those still to come are within the tolerance. */
  private Iterate gaussNewton(double[] first) {
    Column fitted = predictions.at(first, fine);
    FitJacobian jacobian = FitJacobian.of(predictions, fine, first, fitted, spacings(first));
    Iterate current =
        new Iterate(
            first, fitted, jacobian, new FitErrors(jacobian, predictions.observed(), fitted), 0);
    for (int i = 0; i < MAX_STEPS; i++) {
      double[] noise = current.errors().noise();
      Optional<Iterate> next = step(current, noise);
      if (next.isEmpty()) {
        break;
      }
      current = next.get();
      if (hasConverged(current, noise)) {
        break;
      }
    }
    return current;
  }

  /** Empty if the step leaves the model, or makes the fit worse. */
  private Optional<Iterate> step(Iterate from, double[] noise) {
    double[] step = from.errors().step();
    double[] point = Vectors.sum(from.point(), 1, step);
    double bound =
        predictions.misfit(from.fitted().values())
            + MISFIT_NOISE * Vectors.norm(from.fitted().errors());
    Optional<Column> fitted =
        predictions
            .attempt(point, fine)
            .filter(column -> predictions.misfit(column.values()) <= bound);
    if (fitted.isEmpty()) {
      return Optional.empty();
    }
    FitJacobian jacobian = from.jacobian().moved(point, fitted.get());
    FitErrors errors = new FitErrors(jacobian, predictions.observed(), fitted.get());
    double rate = from.rate();
    if (IntStream.range(0, step.length).anyMatch(j -> Math.abs(step[j]) > CLEAR * noise[j])) {
      // Large residuals make convergence linear. Steps that alternate bound the error already.
      double[] change = from.jacobian().times(step);
      rate =
          Math.max(
              0, Vectors.dot(jacobian.times(errors.step()), change) / Vectors.dot(change, change));
    }
    return Optional.of(new Iterate(point, fitted.get(), jacobian, errors, rate));
  }

  private boolean hasConverged(Iterate iterate, double[] noise) {
    double[] next = iterate.errors().step();
    double[] remaining = Vectors.scaled(1 / (1 - Math.min(1, iterate.rate())), next);
    return IntStream.range(0, next.length)
        .allMatch(
            j ->
                Math.abs(next[j]) <= noise[j] / NEGLIGIBLE
                    || Math.abs(remaining[j])
                        <= tolerance / NEGLIGIBLE * Math.abs(iterate.point()[j]));
  }

  private Result result(Iterate last) {
    double[] point = last.point();
    FitErrors errors = last.errors();
    if (last.jacobian().isFlat()) {
      throw Failure.noAnswer(
          null,
          "The prediction does not change with "
              + (point.length == 1 ? name(0) : "these parameters")
              + ", so there is nothing to fit.",
          "If the species is extinct on every row, `set` a start at which it lives.");
    }
    List<String> warnings = new ArrayList<>(dependences(last));
    double[] found = errors.ofParameters(last.rate());
    Optional<FitJacobian> shifted = shifted(last, found);
    if (shifted.isEmpty()) {
      warnings.add(
          "The best fit found is no smooth minimum: it lies at a limit of the model or at a threshold, so the standard errors are only a guide.");
    }
    // Without a minimum to compare with, the other numbers are those of the values found.
    double[] carried = shifted.isPresent() ? found : new double[point.length];
    List<Parameter> parameters = new ArrayList<>();
    for (int j = 0; j < point.length; j++) {
      boolean determined = shifted.isPresent() && !last.jacobian().isUndetermined(j);
      parameters.add(
          new Parameter(
              new Quantity(
                  point[j], determined ? OptionalDouble.of(found[j]) : OptionalDouble.empty()),
              errors.standardError(j, carried, shifted)));
    }
    return new Result(
        parameters,
        errors.sumOfSquares(carried),
        predictions.series(),
        predictions.data(),
        errors.fitted(carried),
        errors.residuals(carried),
        predictions.across(),
        predictions.context(point),
        remarks,
        warnings);
  }

  /**
   * The slopes with the parameters moved on by their errors. Empty if there is no smooth minimum:
   * the steps have not died away, or they lead to where the model has no answer.
   */
  private Optional<FitJacobian> shifted(Iterate last, double[] errors) {
    double[] point = last.point();
    double[] step = last.errors().step();
    boolean settled =
        last.rate() < 1
            && IntStream.range(0, point.length)
                .allMatch(
                    j ->
                        Math.abs(step[j])
                            <= UNSETTLED * Math.abs(point[j]) + UNSETTLED_NEAR_ZERO * sizes[j]);
    if (!settled) {
      return Optional.empty();
    }
    double[] moved = new double[point.length];
    Arrays.setAll(moved, j -> point[j] + Math.copySign(errors[j], step[j]));
    return predictions.attempt(moved, fine).map(there -> last.jacobian().moved(moved, there));
  }

  /**
   * Warnings of parameters that the data cannot tell apart, or else of pairs that they hardly can.
   */
  private List<String> dependences(Iterate last) {
    int count = last.point().length;
    List<String> undetermined =
        IntStream.range(0, count)
            .filter(last.jacobian()::isUndetermined)
            .mapToObj(this::name)
            .toList();
    if (!undetermined.isEmpty()) {
      return List.of(
          (undetermined.size() == 1
                  ? "The data say nothing about " + undetermined.get(0)
                  : "The data cannot tell " + String.join(" and ", undetermined) + " apart")
              + ": other values fit just as well.");
    }
    RealMatrix covariance = last.errors().covariance();
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      for (int j = i + 1; j < count; j++) {
        double correlation =
            covariance.getEntry(i, j)
                / Math.sqrt(covariance.getEntry(i, i) * covariance.getEntry(j, j));
        if (Math.abs(correlation) > CORRELATED) {
          warnings.add(
              "The data can hardly tell "
                  + name(i)
                  + " and "
                  + name(j)
                  + " apart: their estimates have a correlation of "
                  + Digits.significant(correlation, CORRELATION_DIGITS)
                  + ".");
        }
      }
    }
    return warnings;
  }

  private String name(int parameter) {
    return "`" + command.parameters().get(parameter).id() + "`";
  }
}
