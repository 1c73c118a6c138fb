package org.ecotone.numerics.linear;

import java.util.ArrayList;
import java.util.List;

/**
 * One V-cycle of black box multigrid (Dendy 1982), as a preconditioner whose cost is linear in the
 * points. It is symmetric and positive definite if the matrix is symmetric. Grids get no coarser
 * than the distance over which the matrix couples points, so that a small value far from the others
 * keeps digits of its own. One thread at a time may use it.
 */
public final class Multigrid {
  /** Where no row's neighbours weigh more than this share of its diagonal, sweeps are enough. */
  private static final double DOMINANT = 0.5;

  /** A grid with its work space; {@code residual} is zero wherever the sweeps do not write it. */
  private record Level(GridMatrix matrix, double[] inverse, double[] residual) {}

  /** The way to the next grid, with that grid's right-hand side and solution. */
  private record Descent(
      GridTransfer restriction, GridTransfer prolongation, double[] b, double[] x) {}

  private final List<Level> levels = new ArrayList<>();
  private final List<Descent> descents = new ArrayList<>();
  private boolean definite = true;

  public Multigrid(FivePointMatrix finest) {
    GridMatrix matrix = finest;
    while (add(matrix) && matrix.grid().columns() * matrix.grid().rows() > 1) {
      GridTransfer prolongation =
          new GridTransfer(
              matrix,
              finest.isSymmetric()
                  ? GridTransfer.Couplings.ROWS
                  : GridTransfer.Couplings.SYMMETRIC_PART);
      GridTransfer restriction =
          finest.isSymmetric()
              ? prolongation
              : new GridTransfer(matrix, GridTransfer.Couplings.COLUMNS);
      matrix = restriction.coarsened(prolongation);
      int size = matrix.grid().size();
      descents.add(new Descent(restriction, prolongation, new double[size], new double[size]));
    }
  }

  /** Adds a level; true if a coarser one would help. */
  private boolean add(GridMatrix matrix) {
    PaddedGrid grid = matrix.grid();
    double[] inverse = new double[grid.size()];
    double[] counts =
        grid.sums(
            (from, to) -> {
              double[] block = new double[GridMatrix.BLOCK];
              int negative = 0;
              boolean coupled = false;
              for (int i = grid.index(1, from), end = grid.index(0, to); i < end; i++) {
                double diagonal = matrix.diagonal(i);
                inverse[i] = diagonal > 0 ? 1 / diagonal : 0;
                negative += diagonal >= 0 ? 0 : 1;
                coupled = coupled || (diagonal > 0 && !isDominant(matrix, i, block));
              }
              return new double[] {negative, coupled ? 1 : 0};
            });
    levels.add(new Level(matrix, inverse, new double[grid.size()]));
    definite = counts[0] == 0;
    return definite && counts[1] > 0;
  }

  private static boolean isDominant(GridMatrix matrix, int index, double[] block) {
    matrix.row(index, block);
    double sum = 0;
    for (double entry : block) {
      sum += Math.abs(entry);
    }
    return sum <= (1 + DOMINANT) * block[GridMatrix.CENTRE];
  }

  /** False if some grid shows that the matrix has a negative eigenvalue. The cycle is then poor. */
  public boolean isDefinite() {
    return definite;
  }

  /**
   * Sets x to an approximate solution. Both are zero on the frame and where there is no unknown.
   */
  public void apply(double[] b, double[] x) {
    cycle(0, b, x);
  }

  private void cycle(int depth, double[] b, double[] x) {
    Level level = levels.get(depth);
    level.matrix().relaxFromZero(level.inverse(), b, x, level.residual());
    if (depth < descents.size()) {
      Descent descent = descents.get(depth);
      descent.restriction().restrict(level.residual(), descent.b());
      cycle(depth + 1, descent.b(), descent.x());
      descent.prolongation().prolong(descent.x(), x);
    }
    level.matrix().relaxBack(level.inverse(), b, x);
  }
}
