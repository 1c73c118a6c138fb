package org.ecotone.query;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.query.Predictions.Column;

/**
 * How far a fit's numbers may be from those of the exact minimum: no matter of statistics. The next
 * Gauss-Newton step and the errors of the rows and slopes are carried to first order through the
 * pseudo-inverse. The rule is our own.
 */
final class FitErrors {
  /** The estimate is of first order, and its rate of convergence is only measured. */
  private static final double MARGIN = 2;

  private final FitJacobian jacobian;
  private final Column fitted;
  private final double[] residuals;
  private final double[] rowErrors;

  FitErrors(FitJacobian jacobian, Column observed, Column fitted) {
    this.jacobian = jacobian;
    this.fitted = fitted;
    residuals = Vectors.sum(observed.values(), -1, fitted.values());
    rowErrors = Vectors.sum(observed.errors(), 1, fitted.errors());
  }

  private static double[] absolute(double[] values) {
    return Arrays.stream(values).map(Math::abs).toArray();
  }

  /** The next step of Gauss-Newton. */
  double[] step() {
    return jacobian.inverse().operate(residuals);
  }

  /** The inverse of JᵀJ. */
  RealMatrix covariance() {
    return jacobian.inverse().multiply(jacobian.inverse().transpose());
  }

  /** How much the errors of the rows and of the slopes could change that step. */
  double[] noise() {
    RealMatrix covariance = covariance();
    double[] gradient = new double[covariance.getRowDimension()];
    Arrays.setAll(gradient, j -> Vectors.dot(jacobian.errorsAlong(j), absolute(residuals)));
    return IntStream.range(0, gradient.length)
        .mapToDouble(
            j ->
                Vectors.dot(absolute(jacobian.inverse().getRow(j)), rowErrors)
                    + Vectors.dot(absolute(covariance.getRow(j)), gradient))
        .toArray();
  }

  /** The sum of all steps to come, if each is {@code rate} times the last. */
  double[] ofParameters(double rate) {
    return Vectors.scaled(MARGIN / (1 - rate), Vectors.sum(absolute(step()), 1, noise()));
  }

  /** What those errors do to each prediction. */
  private double[] carried(double[] errors) {
    double[] carried = new double[residuals.length];
    for (int j = 0; j < errors.length; j++) {
      Vectors.add(carried, errors[j], absolute(jacobian.along(j)));
    }
    return carried;
  }

  List<Num> fitted(double[] errors) {
    return numbers(fitted.values(), Vectors.sum(fitted.errors(), 1, carried(errors)));
  }

  List<Num> residuals(double[] errors) {
    return numbers(residuals, Vectors.sum(rowErrors, 1, carried(errors)));
  }

  private static List<Num> numbers(double[] values, double[] errors) {
    return IntStream.range(0, values.length)
        .mapToObj(i -> new Num(values[i], errors[i], Math.abs(values[i])))
        .toList();
  }

  /** At a minimum the parameters' errors count only to second order. */
  Num sumOfSquares(double[] errors) {
    double sum = Vectors.dot(residuals, residuals);
    double[] moved = Vectors.sum(rowErrors, 1, carried(errors));
    return new Num(
        sum, 2 * Vectors.dot(absolute(residuals), rowErrors) + Vectors.dot(moved, moved), sum);
  }

  /**
   * Empty where no row is spare, or the data do not determine the parameter. {@code shifted} holds
   * the slopes with the parameters moved by their errors; without it the result has no error.
   */
  Optional<Fit.Quantity> standardError(
      int parameter, double[] errors, Optional<FitJacobian> shifted) {
    int spare = residuals.length - errors.length;
    if (spare == 0 || jacobian.isUndetermined(parameter)) {
      return Optional.empty();
    }
    Num sum = sumOfSquares(errors);
    double spread = Math.sqrt(sum.value() / spare);
    double spreadError =
        Math.max(
            Math.sqrt((sum.value() + sum.error()) / spare) - spread,
            spread - Math.sqrt(Math.max(0, sum.value() - sum.error()) / spare));
    double gain = Vectors.norm(jacobian.inverse().getRow(parameter));
    OptionalDouble error =
        shifted.isEmpty()
            ? OptionalDouble.empty()
            : OptionalDouble.of(spreadError * gain + spread * gainError(parameter, shifted.get()));
    return Optional.of(new Fit.Quantity(spread * gain, error));
  }

  /** The error in the norm of a row of the pseudo-inverse, from the parameters' and the slopes'. */
  private double gainError(int parameter, FitJacobian shifted) {
    double[] row = jacobian.inverse().getRow(parameter);
    double gain = Vectors.norm(row);
    double error = Math.abs(Vectors.norm(shifted.inverse().getRow(parameter)) - gain);
    RealMatrix covariance = covariance();
    for (int k = 0; k < covariance.getRowDimension(); k++) {
      error +=
          Vectors.dot(absolute(row), jacobian.errorsAlong(k))
              * Math.abs(covariance.getEntry(k, parameter))
              / gain;
    }
    return error;
  }
}
