package org.ecotone.query;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.query.Predictions.Column;
import org.ecotone.query.Predictions.Demand;
import org.ecotone.runtime.Failure;

/**
 * The slopes of a fit's predictions by differences, with the error of each. Two spacings are
 * extrapolated (Richardson 1911), and their disagreement is the estimate of truncation.
 */
final class FitJacobian {
  /** Columns that are this nearly dependent cannot be told apart. */
  private static final double DEPENDENT = 1e-5;

  /** A parameter with this share in a dependent direction is not determined. */
  private static final double INVOLVED = 0.01;

  /** Stands in for the length of a column of zeros; its square is still a double. */
  private static final double FLAT = 1e-150;

  /** One change of spacing. It is made when one part of the error is this many times the other. */
  private static final double RESCALING = 8;

  /** Enough such changes to go from noisy predictions to exact ones. */
  private static final int MAX_RESCALINGS = 3;

  /** The slopes along one parameter, with the two parts of their errors. */
  private record Slope(double[] values, double[] truncation, double[] noise, double spacing) {
    double[] errors() {
      return Vectors.sum(truncation, 1, noise);
    }
  }

  private final Predictions predictions;
  private final Demand demand;
  private final List<Slope> slopes;
  private final SingularValueDecomposition svd;
  private final RealMatrix inverse;

  /** Starts from these spacings, and changes each at most {@code rescalings} times. */
  private FitJacobian(
      Predictions predictions,
      Demand demand,
      double[] at,
      Column here,
      double[] spacings,
      int rescalings) {
    this.predictions = predictions;
    this.demand = demand;
    slopes =
        IntStream.range(0, at.length)
            .mapToObj(j -> tuned(predictions, demand, at, here, j, spacings[j], rescalings))
            .toList();
    RealMatrix matrix = MatrixUtils.createRealMatrix(here.values().length, at.length);
    double[] scaling = new double[at.length];
    for (int j = 0; j < at.length; j++) {
      scaling[j] = 1 / Math.max(Vectors.norm(slopes.get(j).values()), FLAT);
      matrix.setColumn(j, Vectors.scaled(scaling[j], slopes.get(j).values()));
    }
    svd = new SingularValueDecomposition(matrix);
    inverse =
        MatrixUtils.createRealDiagonalMatrix(scaling)
            .multiply(svd.getV())
            .multiply(
                MatrixUtils.createRealDiagonalMatrix(
                    Arrays.stream(svd.getSingularValues())
                        .map(value -> value > DEPENDENT ? 1 / value : 0)
                        .toArray()))
            .multiply(svd.getUT());
  }

  /** Looks for the spacings at which truncation and the predictions' errors balance. */
  static FitJacobian of(
      Predictions predictions, Demand demand, double[] at, Column here, double[] spacings) {
    return new FitJacobian(predictions, demand, at, here, spacings, MAX_RESCALINGS);
  }

  /** The same spacings at a point nearby. */
  FitJacobian moved(double[] at, Column here) {
    return new FitJacobian(
        predictions, demand, at, here, slopes.stream().mapToDouble(Slope::spacing).toArray(), 0);
  }

  private static Slope tuned(
      Predictions predictions,
      Demand demand,
      double[] at,
      Column here,
      int j,
      double spacing,
      int rescalings) {
    Slope best =
        slope(predictions, demand, at, here, j, spacing)
            .orElseThrow(
                () ->
                    Failure.noAnswer(
                        null,
                        "The model has no answer on either side of the best fit found, so it cannot be checked.",
                        "Try another start, or a looser tolerance."));
    for (int k = 0; k < rescalings; k++) {
      double truncation = Vectors.norm(best.truncation());
      double noise = Vectors.norm(best.noise());
      double factor =
          noise > RESCALING * truncation
              ? RESCALING
              : truncation > RESCALING * noise ? 1 / RESCALING : 1;
      Optional<Slope> other =
          factor == 1
              ? Optional.empty()
              : slope(predictions, demand, at, here, j, factor * best.spacing());
      if (other.isEmpty() || Vectors.norm(other.get().errors()) >= Vectors.norm(best.errors())) {
        break;
      }
      best = other.get();
    }
    return best;
  }

  /** Central, or one-sided at a limit of the model. */
  private static Optional<Slope> slope(
      Predictions predictions, Demand demand, double[] at, Column here, int j, double spacing) {
    DoubleFunction<List<Column>> side =
        step ->
            DoubleStream.of(step, 2 * step)
                .mapToObj(
                    distance -> {
                      double[] point = at.clone();
                      point[j] += distance;
                      return predictions.attempt(point, demand);
                    })
                .flatMap(Optional::stream)
                .toList();
    List<Column> above = side.apply(spacing);
    List<Column> below = side.apply(-spacing);
    if (above.size() < 2 && below.size() < 2) {
      return Optional.empty();
    }
    boolean central = above.size() == below.size();
    List<Column> high = above.size() == 2 ? above : List.of(here, here);
    List<Column> low = below.size() == 2 ? below : List.of(here, here);
    double width = central ? 2 * spacing : spacing;
    Column fine = quotient(high.get(0), low.get(0), width);
    Column coarse = quotient(high.get(1), low.get(1), 2 * width);
    // Richardson's weight is 1/(2^p − 1) for differences of order p.
    double weight = central ? 1 / 3.0 : 1;
    double[] gap = Vectors.sum(fine.values(), -1, coarse.values());
    return Optional.of(
        new Slope(
            Vectors.sum(fine.values(), weight, gap),
            Arrays.stream(gap).map(value -> weight * Math.abs(value)).toArray(),
            Vectors.sum(Vectors.scaled(1 + weight, fine.errors()), weight, coarse.errors()),
            spacing));
  }

  private static Column quotient(Column high, Column low, double width) {
    return new Column(
        Vectors.scaled(1 / width, Vectors.sum(high.values(), -1, low.values())),
        Vectors.scaled(1 / width, Vectors.sum(high.errors(), 1, low.errors())));
  }

  /** The slope of each row along one parameter. */
  double[] along(int parameter) {
    return slopes.get(parameter).values();
  }

  double[] errorsAlong(int parameter) {
    return slopes.get(parameter).errors();
  }

  /** The change of the predictions, to first order, under a step of the parameters. */
  double[] times(double[] step) {
    double[] change = new double[along(0).length];
    for (int j = 0; j < step.length; j++) {
      Vectors.add(change, step[j], along(j));
    }
    return change;
  }

  /** The pseudo-inverse, without the directions that the data do not determine. */
  RealMatrix inverse() {
    return inverse;
  }

  /** Whether no prediction changes with any parameter. */
  boolean isFlat() {
    return slopes.stream().allMatch(slope -> Vectors.norm(slope.values()) <= FLAT);
  }

  /** Whether other values of this parameter fit just as well. */
  boolean isUndetermined(int parameter) {
    return IntStream.range(0, slopes.size())
        .anyMatch(
            k ->
                svd.getSingularValues()[k] <= DEPENDENT
                    && Math.abs(svd.getV().getEntry(parameter, k)) > INVOLVED);
  }
}
