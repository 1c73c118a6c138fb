package org.ecotone.numerics.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.symbolic.Symbol;

/**
 * Finds the weighted sums of the fields' totals that a problem conserves: the left null space of
 * their changes in random states. A sum that is conserved is found; one that is not would have to
 * cancel to ten digits in every state tried. The test is our own.
 */
final class ConservedSums {
  /** A weighted sum that cancels to this share of its terms is zero, but for rounding. */
  static final double CANCELS = 1e-10;

  /** There are twice as many trial states as fields, and this many more, to reach every size. */
  private static final int EXTRA_TRIALS = 8;

  /** Trial states are the start times powers of ten, up to this many either way. */
  private static final int DECADES = 2;

  /** Each entry then varies by up to this share, which keeps it positive. */
  private static final double SCATTER = 0.5;

  /** The cheap test draws its values between this and 1, away from any pole at zero. */
  private static final double LEAST_VALUE = 0.1;

  /** By field and trial state, the change of the field's total, and the size of its terms. */
  private record Changes(double[][] net, double[][] gross) {}

  private ConservedSums() {}

  /** The fields that have a total, in the order of the weights. */
  static List<Equation.Field> storing(Problem problem) {
    return problem.fields().stream().filter(field -> !field.storage().isZero()).toList();
  }

  /**
   * A cheap test that most problems fail: whether the sources are linearly dependent at a few
   * points, by Gram-Schmidt.
   */
  static boolean mayExist(List<Equation.Field> fields) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] sources = new double[fields.size()][fields.size() + 1];
    for (int trial = 0; trial <= fields.size(); trial++) {
      Map<Symbol, Double> values = new HashMap<>();
      ToDoubleFunction<Symbol> point =
          symbol ->
              symbol instanceof PiecewiseConstant
                  ? 1
                  : values.computeIfAbsent(symbol, unused -> random.nextDouble(LEAST_VALUE, 1));
      for (int f = 0; f < fields.size(); f++) {
        sources[f][trial] = fields.get(f).source().evaluate(point);
      }
    }
    for (int f = 0; f < sources.length; f++) {
      double size = Vectors.norm(sources[f]);
      for (int g = 0; g < f; g++) {
        Vectors.add(sources[f], -Vectors.dot(sources[f], sources[g]), sources[g]);
      }
      if (!(Vectors.norm(sources[f]) > CANCELS * size)) {
        return true;
      }
      sources[f] = Vectors.scaled(1 / Vectors.norm(sources[f]), sources[f]);
    }
    return false;
  }

  /** A basis of the weights under which the total changes cancel, by Gaussian elimination. */
  static List<double[]> weights(DiscreteSystem system) {
    List<Equation.Field> fields = storing(system.problem());
    Changes changes = sample(system, fields);
    double[][] net = changes.net();
    double[][] gross = changes.gross();
    BitSet pinned = system.constrained();
    List<double[]> basis = new ArrayList<>();
    List<Integer> independent = new ArrayList<>();
    double[][] weights = new double[fields.size()][fields.size()];
    int[] pivots = new int[fields.size()];
    for (int f = 0; f < fields.size(); f++) {
      DofRange range = system.range(fields.get(f).unknown());
      if (!pinned.get(range.from(), range.to()).isEmpty()
          || !Double.isFinite(Vectors.peak(net[f]))) {
        continue;
      }
      weights[f][f] = 1;
      for (int g : independent) {
        double factor = -net[f][pivots[g]] / net[g][pivots[g]];
        Vectors.add(net[f], factor, net[g]);
        Vectors.add(weights[f], factor, weights[g]);
        Vectors.add(gross[f], Math.abs(factor), gross[g]);
      }
      pivots[f] = leastCancelled(net[f], gross[f]);
      if (shareLeft(net[f], gross[f], pivots[f]) < CANCELS) {
        basis.add(weights[f]);
      } else {
        independent.add(f);
      }
    }
    return basis;
  }

  private static Changes sample(DiscreteSystem system, List<Equation.Field> fields) {
    int trials = 2 * fields.size() + EXTRA_TRIALS;
    Changes changes =
        new Changes(new double[fields.size()][trials], new double[fields.size()][trials]);
    double[] scale = system.scale(InitialCondition.unconstrained(system));
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < trials; trial++) {
      double[] state = new double[scale.length];
      double level = Math.pow(10, trial % (2 * DECADES + 1) - DECADES);
      Arrays.setAll(state, i -> level * scale[i] * random.nextDouble(1 - SCATTER, 1 + SCATTER));
      double[] residual = system.residual(state, 0, false);
      for (int f = 0; f < fields.size(); f++) {
        DofRange range = system.range(fields.get(f).unknown());
        changes.net()[f][trial] = range.sum(residual);
        changes.gross()[f][trial] = range.peak(residual);
      }
    }
    return changes;
  }

  private static int leastCancelled(double[] net, double[] gross) {
    int best = 0;
    for (int trial = 1; trial < net.length; trial++) {
      if (Double.compare(shareLeft(net, gross, trial), shareLeft(net, gross, best)) > 0) {
        best = trial;
      }
    }
    return best;
  }

  private static double shareLeft(double[] net, double[] gross, int trial) {
    return net[trial] == 0 ? 0 : Math.abs(net[trial]) / gross[trial];
  }
}
