package org.ecotone.query;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.query.Predictions.Column;
import org.ecotone.query.Predictions.Demand;

/**
 * The way down to a fit's minimum, by the Levenberg-Marquardt method (Moré 1978) on rough
 * predictions. It gives the best point seen, which is no worse than the start; {@link Fit} then
 * finds whether that is a minimum.
 */
final class FitDescent {
  /** Enough to find the way downhill. No value read so roughly reaches the result. */
  static final Demand ROUGH = new Demand(1e-4, 1e-2);

  /** The first step is at most this share of the scaled parameters, so as not to cross zero. */
  private static final double FIRST_STEP = 0.7;

  /**
   * The descent ends once the sum of squares falls by less than this share: far below its noise.
   */
  private static final double COST_TOLERANCE = 1e-9;

  /** Or once the parameters move by less than this share, which Gauss-Newton steps make up for. */
  private static final double PARAMETER_TOLERANCE = 1e-6;

  /** A descent that needs more points than this is crawling along a valley. */
  private static final int MAX_EVALUATIONS = 200;

  /**
   * Where the model has no answer, predictions count as this many times too large, to be refused.
   */
  private static final double PENALTY = 1e3;

  /** The misfit counts for at most this in that penalty, whose square must not overflow. */
  private static final double LARGEST_MISFIT = 1e100;

  /** Other starts are these multiples of a parameter: down and up, and the nearest first. */
  private static final double[] RESTART_FACTORS = {0.25, 4, 1 / 32.0, 32, 1e-3, 1e3};

  private final Predictions predictions;
  private final double[] observed;
  private final UnaryOperator<double[]> spacings;
  private double[] best;
  private double leastMisfit;

  private FitDescent(Predictions predictions, double[] start, UnaryOperator<double[]> spacings) {
    this.predictions = predictions;
    this.spacings = spacings;
    observed = predictions.observed().values();
    best = start;
    leastMisfit = predictions.misfit(predictions.at(start, ROUGH).values());
  }

  /** {@code spacings} gives, for a point, the spacing of differences along each parameter. */
  static double[] from(Predictions predictions, double[] start, UnaryOperator<double[]> spacings) {
    FitDescent descent = new FitDescent(predictions, start, spacings);
    descent.descend(start);
    descent.escapeExtinction();
    return descent.best;
  }

  private Optional<double[]> roughly(double[] parameters) {
    return predictions.attempt(parameters, ROUGH).map(Column::values);
  }

  private void descend(double[] start) {
    double peak = Vectors.peak(observed);
    double misfit = Math.min(leastMisfit, LARGEST_MISFIT);
    double[] penalty =
        Vectors.scaled(
            PENALTY,
            Arrays.stream(observed).map(value -> Math.abs(value) + peak + misfit).toArray());
    try {
      new LevenbergMarquardtOptimizer()
          .withInitialStepBoundFactor(FIRST_STEP)
          .withCostRelativeTolerance(COST_TOLERANCE)
          .withParameterRelativeTolerance(PARAMETER_TOLERANCE)
          .optimize(
              new LeastSquaresBuilder()
                  .start(start)
                  .target(observed)
                  .maxEvaluations(MAX_EVALUATIONS)
                  .maxIterations(MAX_EVALUATIONS)
                  .model(point -> linearised(point.toArray(), penalty))
                  .build());
    } catch (MathIllegalStateException e) {
      // The best point seen is kept, so it does not matter how the optimiser ends.
      return;
    }
  }

  /** The predictions and their slopes. Keeps the point if it is the best so far. */
  private Pair<RealVector, RealMatrix> linearised(double[] parameters, double[] penalty) {
    Optional<double[]> fitted = roughly(parameters);
    if (fitted.isEmpty()) {
      return new Pair<>(
          new ArrayRealVector(penalty),
          MatrixUtils.createRealMatrix(observed.length, parameters.length));
    }
    double misfit = predictions.misfit(fitted.get());
    if (misfit < leastMisfit) {
      leastMisfit = misfit;
      best = parameters;
    }
    return new Pair<>(new ArrayRealVector(fitted.get()), jacobian(parameters, fitted.get()));
  }

  /** Forward differences, or backward ones at a limit of the model. */
  private RealMatrix jacobian(double[] parameters, double[] here) {
    RealMatrix jacobian = MatrixUtils.createRealMatrix(observed.length, parameters.length);
    double[] spacing = spacings.apply(parameters);
    for (int j = 0; j < parameters.length; j++) {
      double[] step = new double[parameters.length];
      step[j] = spacing[j];
      Optional<double[]> above = roughly(Vectors.sum(parameters, 1, step));
      Optional<double[]> below =
          above.isEmpty() ? roughly(Vectors.sum(parameters, -1, step)) : Optional.empty();
      jacobian.setColumn(
          j, Vectors.scaled(1 / step[j], Vectors.sum(above.orElse(here), -1, below.orElse(here))));
    }
    return jacobian;
  }

  /**
   * Where the species is extinct the prediction is flat, and no slope leads out; so other starts
   * are tried.
   */
  private void escapeExtinction() {
    for (double factor : RESTART_FACTORS) {
      for (int j = 0; j < best.length; j++) {
        double[] fitted = predictions.at(best, ROUGH).values();
        int[] extinct =
            IntStream.range(0, fitted.length)
                .filter(row -> fitted[row] == 0 && observed[row] != 0)
                .toArray();
        if (extinct.length == 0) {
          return;
        }
        double[] other = best.clone();
        other[j] = other[j] == 0 ? factor : other[j] * factor;
        if (roughly(other)
            .filter(values -> Arrays.stream(extinct).anyMatch(row -> values[row] != 0))
            .isPresent()) {
          descend(other);
        }
      }
    }
  }
}
