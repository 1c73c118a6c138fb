package org.ecotone.query;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.PivotSelectionRule;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.ecotone.numerics.linear.Vectors;

/**
 * Looks for an average Lyapunov function that is a product of powers of the densities (Hofbauer
 * 1981; Schreiber 2000): weights under which the invasion rates sum to one sign at every state. A
 * linear programme maximises the least sum, with each rate at the unfavourable end of its error.
 * Its answer is checked against every state before it is believed.
 */
final class AverageLyapunov {
  /** Rows and weights are scaled to 1, so a sum below this may be only rounding. */
  private static final double LEAST_MARGIN = 1e-12;

  /** The simplex method's default for comparing two doubles, in units of the last place. */
  private static final int ULPS = 10;

  /** A pivot below this is rounding. The default would drop entries above the least margin. */
  private static final double LEAST_PIVOT = 1e-14;

  /** Bland's rule cannot cycle, so this guards only against rounding. */
  private static final int MAX_PIVOTS = 100_000;

  private AverageLyapunov() {}

  /** Weights that sum to 1 and show that these states repel, if there are any. */
  static Optional<List<Double>> repellingWeights(List<BoundaryState> states, int species) {
    return weights(states, species, 1);
  }

  /** Whether some weights show that these states attract. */
  static boolean attracts(List<BoundaryState> states, int species) {
    return weights(states, species, -1).isPresent();
  }

  private static Optional<List<Double>> weights(
      List<BoundaryState> states, int species, double sign) {
    // After the weights, two more variables are the positive and negative parts of the margin.
    int variables = species + 2;
    double[] margin = new double[variables];
    margin[species] = 1;
    margin[species + 1] = -1;
    List<double[]> rows = new ArrayList<>();
    List<LinearConstraint> constraints = new ArrayList<>();
    for (BoundaryState state : states) {
      double[] rates = new double[variables];
      state.rates().forEach((i, rate) -> rates[i] = sign * rate.value() - rate.error());
      double[] row = Vectors.scaled(1 / Vectors.peak(rates), rates);
      rows.add(row);
      constraints.add(new LinearConstraint(Vectors.sum(row, -1, margin), Relationship.GEQ, 0));
    }
    double[] total = new double[variables];
    Arrays.fill(total, 0, species, 1);
    constraints.add(new LinearConstraint(total, Relationship.EQ, 1));
    double[] best =
        new SimplexSolver(LEAST_MARGIN, ULPS, LEAST_PIVOT)
            .optimize(
                new MaxIter(MAX_PIVOTS),
                new LinearObjectiveFunction(margin, 0),
                new LinearConstraintSet(constraints),
                GoalType.MAXIMIZE,
                new NonNegativeConstraint(true),
                PivotSelectionRule.BLAND)
            .getPoint();
    return rows.stream().allMatch(row -> Vectors.dot(row, best) > LEAST_MARGIN)
        ? Optional.of(Arrays.stream(best, 0, species).boxed().toList())
        : Optional.empty();
  }
}
