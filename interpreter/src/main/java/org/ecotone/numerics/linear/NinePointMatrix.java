package org.ecotone.numerics.linear;

import java.util.Arrays;

/** A matrix on a grid, stored as the block of each point's row. */
record NinePointMatrix(PaddedGrid grid, double[] entries) implements GridMatrix {
  @Override
  public double diagonal(int index) {
    return entries[BLOCK * index + CENTRE];
  }

  @Override
  public void row(int index, double[] block) {
    System.arraycopy(entries, BLOCK * index, block, 0, BLOCK);
  }

  @Override
  public void column(int index, double[] block) {
    for (int k = 0; k < BLOCK; k++) {
      int other = index + (k / 3 - 1) * grid.stride() + k % 3 - 1;
      block[k] = entries[BLOCK * other + BLOCK - 1 - k];
    }
  }

  /** In four colours: the odd rows and then the even, each by its odd points and then its even. */
  @Override
  public void relaxFromZero(double[] inverse, double[] b, double[] x, double[] residual) {
    Arrays.fill(x, 0);
    grid.inTwoStages(
        row -> relaxRow(inverse, b, x, row, 1, 1), row -> relaxRow(inverse, b, x, row, 0, 1));
    grid.forBands(
        (from, to) -> {
          double[] a = entries;
          int s = grid.stride();
          for (int row = from; row < to; row++) {
            // The last colour has no residual.
            int step = 2 - row % 2;
            for (int i = row * s + 1, end = (row + 1) * s - 1; i < end; i += step) {
              residual[i] = b[i] - a[BLOCK * i + CENTRE] * x[i] - neighbours(a, x, i, s);
            }
          }
        });
  }

  @Override
  public void relaxBack(double[] inverse, double[] b, double[] x) {
    grid.inTwoStages(
        row -> relaxRow(inverse, b, x, row, 0, 2), row -> relaxRow(inverse, b, x, row, 1, 2));
  }

  private void relaxRow(
      double[] inverse, double[] b, double[] x, int row, int parity, int firstColumn) {
    if (row % 2 == parity) {
      relax(inverse, b, x, row, firstColumn);
      relax(inverse, b, x, row, 3 - firstColumn);
    }
  }

  private void relax(double[] inverse, double[] b, double[] x, int row, int firstColumn) {
    double[] a = entries;
    int s = grid.stride();
    for (int i = row * s + firstColumn, end = (row + 1) * s - 1; i < end; i += 2) {
      x[i] = inverse[i] * (b[i] - neighbours(a, x, i, s));
    }
  }

  private static double neighbours(double[] a, double[] x, int i, int s) {
    int k = BLOCK * i;
    return (a[k + SOUTH_WEST] * x[i - s - 1] + a[k + SOUTH] * x[i - s])
        + (a[k + SOUTH_EAST] * x[i - s + 1] + a[k + WEST] * x[i - 1])
        + ((a[k + EAST] * x[i + 1] + a[k + NORTH_WEST] * x[i + s - 1])
            + (a[k + NORTH] * x[i + s] + a[k + NORTH_EAST] * x[i + s + 1]));
  }
}
