package org.ecotone.numerics.cells;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ecotone.numerics.linear.FivePointMatrix;
import org.ecotone.numerics.linear.PaddedGrid;
import org.ecotone.numerics.linear.Vectors;

/**
 * The blocks of a site's matrix. Variables are the fields and then the scalars. A block that was
 * never written is an empty array.
 */
final class CellMatrix {
  /** A few roundings of an entry. */
  private static final double ROUNDING = 2e-15;

  private static final double[] NONE = new double[0];
  private static final double[][] NO_LINKS = new double[0][];

  final PaddedGrid grid;
  final int fields;

  /** By two variables of which at least one is a field, the entry at each cell. */
  final double[][][] centre;

  /** By two fields and an axis, the entries that join cells, as in {@link FivePointMatrix}. */
  final double[][][][] upper;

  final double[][][][] lower;

  /** Among the scalars. */
  final double[][] corner;

  CellMatrix(PaddedGrid grid, int fields, int scalars) {
    this.grid = grid;
    this.fields = fields;
    centre = new double[fields + scalars][fields + scalars][];
    upper = new double[fields][fields][][];
    lower = new double[fields][fields][][];
    corner = new double[scalars][scalars];
    for (int f = 0; f < centre.length; f++) {
      Arrays.fill(centre[f], NONE);
    }
    for (int f = 0; f < fields; f++) {
      Arrays.fill(upper[f], NO_LINKS);
      Arrays.fill(lower[f], NO_LINKS);
    }
  }

  /** A block, to be written. */
  synchronized double[] centre(int row, int column) {
    if (centre[row][column].length == 0) {
      centre[row][column] = new double[grid.size()];
    }
    return centre[row][column];
  }

  /** Makes room for the links of a block. */
  synchronized void link(int row, int column, boolean symmetric) {
    if (!isLinked(row, column)) {
      upper[row][column] = new double[2][grid.size()];
      lower[row][column] = symmetric ? upper[row][column] : new double[2][grid.size()];
    }
  }

  boolean isLinked(int row, int column) {
    return upper[row][column].length > 0;
  }

  /**
   * Keeps one array for both directions of a field's own links, if they differ only by rounding.
   */
  void mergeIfSymmetric(int f) {
    double[][] ahead = upper[f][f];
    double[][] behind = lower[f][f];
    boolean same =
        block(f, f).isSymmetric()
            || IntStream.range(0, 2)
                .allMatch(
                    axis ->
                        IntStream.range(0, grid.size())
                            .allMatch(
                                i ->
                                    Math.abs(ahead[axis][i] - behind[axis][i])
                                        <= ROUNDING * Math.abs(ahead[axis][i])));
    lower[f][f] = same ? ahead : behind;
  }

  /** A block of two fields that are linked. */
  FivePointMatrix block(int row, int column) {
    return new FivePointMatrix(grid, centre(row, column), upper[row][column], lower[row][column]);
  }

  /** Adds another matrix's entries within cells, times a factor. */
  void addCentres(double factor, CellMatrix other) {
    for (int f = 0; f < fields; f++) {
      for (int g = 0; g < fields; g++) {
        double[] from = other.centre[f][g];
        if (from.length > 0 && factor != 0) {
          double[] to = centre(f, g);
          grid.forBands(
              (low, high) ->
                  Vectors.add(to, factor, from, grid.index(0, low), grid.index(0, high)));
        }
      }
    }
  }

  /** Adds the product of one block of two fields with x, times a factor, on some rows. */
  void addProduct(
      int row, int column, double factor, double[] x, double[] y, int fromRow, int toRow) {
    double[] diagonal = centre[row][column];
    int s = grid.stride();
    int from = fromRow * s + 1;
    int end = toRow * s - 1;
    if (diagonal.length > 0) {
      for (int i = from; i < end; i++) {
        y[i] += factor * diagonal[i] * x[i];
      }
    }
    addLinks(row, column, factor, x, y, fromRow, toRow);
  }

  /** The same with the entries that join cells alone. */
  void addLinks(
      int row, int column, double factor, double[] x, double[] y, int fromRow, int toRow) {
    int s = grid.stride();
    int from = fromRow * s + 1;
    int end = toRow * s - 1;
    if (isLinked(row, column)) {
      double[] east = upper[row][column][0];
      double[] west = lower[row][column][0];
      double[] north = upper[row][column][1];
      double[] south = lower[row][column][1];
      for (int i = from; i < end; i++) {
        y[i] +=
            factor
                * ((east[i] * x[i + 1] + west[i - 1] * x[i - 1])
                    + (north[i] * x[i + s] + south[i - s] * x[i - s]));
      }
    }
  }
}
