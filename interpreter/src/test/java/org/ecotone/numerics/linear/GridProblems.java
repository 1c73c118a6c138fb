package org.ecotone.numerics.linear;

import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/** Diffusion on square grids of unit cells, held at zero half a cell beyond the outermost. */
final class GridProblems {
  /** The conductances of a map's cells, where zero is a hole. */
  enum Medium {
    UNIFORM,
    BLOCKS,
    SPECKLED,
    HOLED;

    double at(int column, int row) {
      return switch (this) {
        case UNIFORM -> 1;
        case BLOCKS -> Math.pow(1e4, random(column / 7, row / 5));
        case SPECKLED -> Math.pow(100, random(column, row));
        case HOLED -> column % 7 > 3 && row % 5 > 2 ? 0 : 1;
      };
    }
  }

  private GridProblems() {}

  private static double random(int column, int row) {
    return new SplittableRandom(10_007L * column + row).nextDouble();
  }

  static FivePointMatrix diffusion(int side, Medium medium) {
    PaddedGrid grid = new PaddedGrid(side, side);
    FivePointMatrix matrix = FivePointMatrix.zero(grid, true);
    double[] k = onCells(grid, i -> medium.at(grid.column(i), grid.row(i)));
    for (int i = 0; i < k.length; i++) {
      for (int axis = 0; axis < 2 && k[i] > 0; axis++) {
        int next = i + grid.step(axis);
        int position = axis == 0 ? grid.column(i) : grid.row(i);
        double link = 2 * k[i] * k[next] / (k[i] + k[next]);
        matrix.upper()[axis][i] = -link;
        matrix.centre()[i] += link + (position == 1 || position == side ? 2 * k[i] : 0);
        matrix.centre()[next] += link;
      }
    }
    return matrix;
  }

  static double[] onCells(PaddedGrid grid, IntToDoubleFunction value) {
    double[] values = new double[grid.size()];
    for (int row = 1; row <= grid.rows(); row++) {
      for (int i = grid.index(1, row); i <= grid.index(grid.columns(), row); i++) {
        values[i] = value.applyAsDouble(i);
      }
    }
    return values;
  }

  /** Between 0 and 1, so that it holds smooth modes and rough ones. */
  static double[] noise(FivePointMatrix matrix, int seed) {
    return onCells(matrix.grid(), i -> matrix.centre()[i] > 0 ? random(-seed, i) : 0);
  }

  static double[] times(FivePointMatrix matrix, double[] x) {
    double[] y = new double[x.length];
    matrix.multiply(x, y, 1, matrix.grid().rows() + 1);
    return y;
  }

  static double energyNorm(FivePointMatrix matrix, double[] x) {
    return Math.sqrt(Vectors.dot(x, times(matrix, x)));
  }
}
