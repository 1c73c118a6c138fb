package org.ecotone.numerics.linear;

import java.util.Arrays;
import org.ecotone.runtime.Request;

/**
 * Static condensation (Guyan 1965; Karniadakis and Sherwin 2005): eliminates each block's private
 * unknowns densely, then solves for the Schur complement on the skeleton. Pivots are sought among a
 * block's private rows only, so each private submatrix must be nonsingular in itself.
 */
final class StaticCondensation implements LinearSolver {

  /** A partial LU: the multipliers row by row, then the private rows of U from the last. */
  private record Front(double[] factors, int[] swaps) {}

  private final BlockPattern blocks;
  private final Front[] fronts;
  private final SkeletonMatrix skeleton;
  private final double[] work;
  private final double[] reduced;

  StaticCondensation(BlockPattern blocks, BlockPattern.Entries entries, double[] scale) {
    this.blocks = blocks;
    fronts = new Front[blocks.count()];
    skeleton = blocks.newSkeletonMatrix();
    int largest = 0;
    double[][] rows = new double[0][];
    for (int b = 0; b < fronts.length; b++) {
      Request.check();
      int n = blocks.unknowns(b).length;
      int inner = blocks.privates(b);
      largest = Math.max(largest, n);
      rows = rows.length == n ? rows : new double[n][n];
      entries.fill(b, rows);
      int[] swaps = eliminate(rows, inner, blocks.unknowns(b), scale);
      fronts[b] = new Front(packed(rows, inner), swaps);
      int[] shared = blocks.shared(b);
      for (int i = inner; i < n; i++) {
        skeleton.add(shared[i - inner], shared, rows[i], inner);
      }
      for (double[] row : rows) {
        Arrays.fill(row, 0);
      }
    }
    work = new double[largest];
    reduced = new double[blocks.skeleton().length];
    Arrays.setAll(reduced, i -> scale[blocks.skeleton()[i]]);
    skeleton.factor(reduced);
  }

  private static double[] packed(double[][] rows, int inner) {
    int n = rows.length;
    double[] factors = new double[inner * (2 * n - inner)];
    int at = 0;
    for (int i = 0; i < n; i++) {
      System.arraycopy(rows[i], 0, factors, at, Math.min(i, inner));
      at += Math.min(i, inner);
    }
    for (int i = inner - 1; i >= 0; i--) {
      System.arraycopy(rows[i], i, factors, at, n - i);
      at += n - i;
    }
    return factors;
  }

  /** The factors that scale each private row to a largest entry of 1. */
  private static double[] rowWeights(double[][] rows, int inner, int[] unknowns, double[] scale) {
    int n = rows.length;
    double[] weight = new double[inner];
    double[] columns = new double[n];
    for (int j = 0; j < n; j++) {
      columns[j] = scale[unknowns[j]];
    }
    for (int i = 0; i < inner; i++) {
      double[] row = rows[i];
      // The diagonal is usually the largest, so that the test below is seldom true.
      double size = Math.abs(row[i]) * columns[i];
      for (int j = 0; j < n; j++) {
        if (Math.abs(row[j]) * columns[j] > size) {
          size = Math.abs(row[j]) * columns[j];
        }
      }
      weight[i] = size > 0 ? 1 / size : 1;
    }
    return weight;
  }

  private static int[] eliminate(double[][] rows, int inner, int[] unknowns, double[] scale) {
    int n = rows.length;
    double[] weight = rowWeights(rows, inner, unknowns, scale);
    int[] swaps = new int[inner];
    for (int k = 0; k < inner; k++) {
      int best = k;
      double largest = Pivoting.RATIO * Math.abs(rows[k][k]) * weight[k];
      for (int i = k + 1; i < inner; i++) {
        if (Math.abs(rows[i][k]) * weight[i] > largest) {
          largest = Math.abs(rows[i][k]) * weight[i];
          best = i;
        }
      }
      double[] pivot = rows[best];
      rows[best] = rows[k];
      rows[k] = pivot;
      swaps[k] = best;
      if (pivot[k] == 0) {
        pivot[k] = Pivoting.LEAST / (weight[best] * scale[unknowns[k]]);
      }
      weight[best] = weight[k];
      int end = n;
      while (end > k + 1 && pivot[end - 1] == 0) {
        end--;
      }
      for (int i = k + 1; i < n; i++) {
        double[] row = rows[i];
        if (row[k] != 0) {
          row[k] /= pivot[k];
          Vectors.add(row, -row[k], pivot, k + 1, end);
        }
      }
    }
    return swaps;
  }

  @Override
  public void solve(double[] b) {
    for (int block = 0; block < fronts.length; block++) {
      forward(fronts[block], blocks.unknowns(block), b);
    }
    int[] order = blocks.skeleton();
    for (int i = 0; i < order.length; i++) {
      reduced[i] = b[order[i]];
    }
    skeleton.solve(reduced);
    for (int i = 0; i < order.length; i++) {
      b[order[i]] = reduced[i];
    }
    for (int block = 0; block < fronts.length; block++) {
      backward(fronts[block], blocks.unknowns(block), b);
    }
  }

  private void forward(Front front, int[] unknowns, double[] b) {
    double[] x = gather(unknowns, b);
    int inner = front.swaps().length;
    for (int k = 0; k < inner; k++) {
      double held = x[k];
      x[k] = x[front.swaps()[k]];
      x[front.swaps()[k]] = held;
    }
    double[] factors = front.factors();
    int at = 0;
    for (int i = 0; i < unknowns.length; i++) {
      double sum = x[i];
      int count = Math.min(i, inner);
      for (int j = 0; j < count; j++) {
        sum -= factors[at + j] * x[j];
      }
      at += count;
      x[i] = sum;
      b[unknowns[i]] = sum;
    }
  }

  private void backward(Front front, int[] unknowns, double[] b) {
    double[] x = gather(unknowns, b);
    double[] factors = front.factors();
    int n = unknowns.length;
    int inner = front.swaps().length;
    int at = inner * (inner - 1) / 2 + (n - inner) * inner;
    for (int i = inner - 1; i >= 0; i--) {
      double sum = x[i];
      for (int j = n - 1; j > i; j--) {
        sum -= factors[at - i + j] * x[j];
      }
      x[i] = sum / factors[at];
      at += n - i;
      b[unknowns[i]] = x[i];
    }
  }

  private double[] gather(int[] unknowns, double[] b) {
    for (int i = 0; i < unknowns.length; i++) {
      work[i] = b[unknowns[i]];
    }
    return work;
  }
}
