package org.ecotone.numerics.linear;

/**
 * Gaussian elimination within a band, with threshold pivoting (Golub and Van Loan 1996, section
 * 4.3). It takes O(n·w²) operations for n rows and a half-width w, and a solve takes O(n·w). A
 * singular matrix is factorised too: see {@link Pivoting#LEAST}.
 */
final class BandedLu implements SkeletonMatrix {
  private final int size;
  private final int width;

  /** Row i holds the columns from {@code start(i)} on, with room for the fill that swaps bring. */
  private double[][] rows;

  private double[] packed = new double[0];

  /** One past the last column that may be nonzero, by row. */
  private final int[] ends;

  /** One past the last row with a multiplier, by column. */
  private final int[] depths;

  private final int[] swaps;

  BandedLu(int size, int width) {
    this.size = size;
    this.width = width;
    rows = new double[size][];
    for (int i = 0; i < size; i++) {
      rows[i] = new double[Math.min(size, i + 2 * width + 1) - start(i)];
    }
    ends = new int[size];
    depths = new int[size];
    swaps = new int[size];
  }

  /**
   * With its fill, a row spans three half-widths. If that is the whole matrix, all rows start at
   * zero, which makes for faster loops.
   */
  private int start(int row) {
    return size <= 3 * width ? 0 : Math.max(0, row - width);
  }

  @Override
  public void add(int row, int[] columns, double[] values, int from) {
    for (int k = 0; k < columns.length; k++) {
      rows[row][columns[k] - start(row)] += values[from + k];
      ends[row] = Math.max(ends[row], columns[k] + 1);
    }
  }

  @Override
  public void factor(double[] scale) {
    double[] weight = new double[size];
    for (int i = 0; i < size; i++) {
      double largest = 0;
      for (int j = start(i); j < ends[i]; j++) {
        double entry = Math.abs(rows[i][j - start(i)]) * scale[j];
        largest = entry > largest ? entry : largest;
      }
      weight[i] = largest > 0 ? 1 / largest : 1;
    }
    for (int k = 0; k < size; k++) {
      int last = Math.min(size, k + width + 1);
      int best = k;
      double largest = Pivoting.RATIO * Math.abs(rows[k][k - start(k)]) * weight[k];
      for (int i = k + 1; i < last; i++) {
        double candidate = Math.abs(rows[i][k - start(i)]) * weight[i];
        if (candidate > largest) {
          largest = candidate;
          best = i;
        }
      }
      swap(k, best);
      if (rows[k][k - start(k)] == 0) {
        rows[k][k - start(k)] = Pivoting.LEAST / (weight[best] * scale[k]);
      }
      weight[best] = weight[k];
      eliminate(k, last);
    }
    pack();
  }

  private void swap(int k, int other) {
    swaps[k] = other;
    if (other != k) {
      int end = Math.max(ends[k], ends[other]);
      for (int j = k; j < end; j++) {
        double held = rows[k][j - start(k)];
        rows[k][j - start(k)] = rows[other][j - start(other)];
        rows[other][j - start(other)] = held;
      }
      ends[k] = end;
      ends[other] = end;
    }
  }

  private void eliminate(int k, int last) {
    double[] pivot = rows[k];
    int at = k - start(k);
    int length = ends[k] - k;
    for (int i = k + 1; i < last; i++) {
      double[] row = rows[i];
      int offset = k - start(i);
      if (row[offset] != 0) {
        double factor = row[offset] / pivot[at];
        row[offset] = factor;
        if (offset == at) {
          Vectors.add(row, -factor, pivot, at + 1, at + length);
        } else {
          for (int j = 1; j < length; j++) {
            row[offset + j] -= factor * pivot[at + j];
          }
        }
        ends[i] = Math.max(ends[i], ends[k]);
        depths[k] = i + 1;
      }
    }
  }

  @Override
  public void solve(double[] b) {
    int at = 0;
    for (int k = 0; k < size; k++) {
      double value = b[swaps[k]];
      b[swaps[k]] = b[k];
      b[k] = value;
      int shift = at - k - 1;
      for (int i = k + 1; i < depths[k]; i++) {
        b[i] -= packed[shift + i] * value;
      }
      at += depths[k] - k - 1;
    }
    for (int i = size - 1; i >= 0; i--) {
      double sum = b[i];
      int shift = at - i;
      for (int j = i + 1; j < ends[i]; j++) {
        sum -= packed[shift + j] * b[j];
      }
      b[i] = sum / packed[at];
      at += ends[i] - i;
    }
  }

  /** Lays the factors out in the order in which a solve reads them. */
  private void pack() {
    int count = 0;
    for (int k = 0; k < size; k++) {
      depths[k] = Math.max(depths[k], k + 1);
      ends[k] = Math.max(ends[k], k + 1);
      count += depths[k] + ends[k] - 2 * k - 1;
    }
    packed = new double[count];
    int at = 0;
    for (int k = 0; k < size; k++) {
      for (int i = k + 1; i < depths[k]; i++) {
        packed[at++] = rows[i][k - start(i)];
      }
    }
    for (int i = size - 1; i >= 0; i--) {
      System.arraycopy(rows[i], i - start(i), packed, at, ends[i] - i);
      at += ends[i] - i;
    }
    rows = new double[0][];
  }
}
