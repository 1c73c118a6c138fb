package org.ecotone.numerics.cells;

import java.util.Arrays;
import org.ecotone.numerics.linear.FivePointMatrix;
import org.ecotone.numerics.linear.Lobpcg;
import org.ecotone.numerics.linear.Multigrid;
import org.ecotone.numerics.linear.PaddedGrid;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.failure.EigenFailure;

/**
 * The principal eigenpair of one field with a symmetric matrix, by {@link Lobpcg}. Its
 * preconditioner is shifted towards the eigenvalue as that becomes known, which parts it from those
 * of patches that are nearly as good. The schedule is our own.
 *
 * @param error how far the value may yet rise, judged from its last steps
 */
public record SymmetricEigenpair(double value, CellFunction vector, double error) {
  /** A bound on the work. */
  private static final int MAX_STEPS = 600;

  /** Progress is judged over this many steps, since single ones are uneven. */
  private static final int ROUND = 3;

  /**
   * It stops when a round gains less than this share of the fastest rate. A better mode that the
   * vector hardly holds would by then have shown itself.
   */
  private static final double GOAL = 1e-9;

  /** A round that gains more than this share of the last calls for a nearer shift. */
  private static final double SLOW = 0.03;

  /** Each new shift is this many times nearer to the estimate. */
  private static final double APPROACH = 8;

  /** It stays this many times the last round's gain away, so that the eigenvalue is not passed. */
  private static final double CLEARANCE = 4;

  /** The first shift clears the bound of the spectrum by this share of the fastest rate. */
  private static final double FIRST_CLEARANCE = 1e-6;

  /** A guess is raised by this share of its peak everywhere, so that it lacks no mode. */
  private static final double BACKGROUND = 1e-3;

  /** {@code start} is a guess by padded cell, or zero. It is overwritten. */
  static SymmetricEigenpair of(FiniteVolumes volumes, double[] start, double rate) {
    boolean[] active = volumes.equations.layouts().get(0).active;
    double peak = Vectors.peak(start);
    Arrays.setAll(
        start,
        cell -> !active[cell] ? 0 : peak > 0 ? Math.abs(start[cell]) / peak + BACKGROUND : 1);
    CellState state = new CellState(new double[][] {start}, new double[0], 0, false);
    FivePointMatrix matrix = volumes.matrix(state, 0).block(0, 0);
    double[] mass = volumes.mass.centre[0][0];
    double shift = lowerBound(matrix, mass) - FIRST_CLEARANCE * rate;
    Multigrid cycle = cycle(matrix, mass, shift);
    Lobpcg iteration = new Lobpcg(matrix, mass, start);
    double last = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MAX_STEPS; step += ROUND) {
      double gain = 0;
      for (int k = 0; k < ROUND; k++) {
        gain += iteration.advance(cycle);
      }
      if (!Double.isFinite(iteration.value())) {
        break;
      } else if (gain < GOAL * rate) {
        double size = Vectors.peak(start);
        double sign = Vectors.dot(start, mass) < 0 ? -1 : 1;
        Arrays.setAll(start, cell -> Math.max(0, sign * start[cell] / size));
        return new SymmetricEigenpair(
            -iteration.value(), CellFunction.of(volumes.field(0, state)), GOAL * rate);
      }
      double distance = iteration.value() - shift;
      if (gain > SLOW * last && CLEARANCE * gain < distance / APPROACH) {
        Multigrid nearer = cycle(matrix, mass, iteration.value() - distance / APPROACH);
        if (nearer.isDefinite()) {
          cycle = nearer;
          shift = iteration.value() - distance / APPROACH;
        }
      }
      last = gain;
    }
    throw new EigenFailure.Breakdown().failure();
  }

  /** By Gershgorin's theorem, since no entry off the diagonal is positive. */
  private static double lowerBound(FivePointMatrix matrix, double[] mass) {
    PaddedGrid grid = matrix.grid();
    int s = grid.stride();
    double[][] links = matrix.upper();
    return grid
        .byBand(
            (from, to) -> {
              double least = Double.POSITIVE_INFINITY;
              for (int i = grid.index(1, from), end = grid.index(0, to); i < end; i++) {
                double ratio =
                    (matrix.centre()[i]
                            + links[0][i]
                            + links[0][i - 1]
                            + links[1][i]
                            + links[1][i - s])
                        / mass[i];
                least = mass[i] > 0 && ratio < least ? ratio : least;
              }
              return least;
            })
        .stream()
        .reduce(Double.POSITIVE_INFINITY, Math::min);
  }

  private static Multigrid cycle(FivePointMatrix matrix, double[] mass, double shift) {
    return new Multigrid(matrix.withCentre(Vectors.sum(matrix.centre(), -shift, mass)));
  }
}
