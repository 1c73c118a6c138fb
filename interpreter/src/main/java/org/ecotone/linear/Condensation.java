package org.ecotone.linear;

import java.util.Arrays;
import org.ecotone.run.Control;
/** Static condensation: eliminates each block's private unknowns densely, then solves on the skeleton. */
final class Condensation implements LinearSolver {
  /** A diagonal pivot is kept unless another is this many times larger. */
  static final double PIVOT_RATIO = 10;

  /** Rows of a partial LU. Shared rows keep only their multipliers. */
  private record Front(double[][] rows, int[] swaps) {}

  private final Blocks blocks;
  private final Front[] fronts;
  private final SkeletonMatrix skeleton;
  private final double[] work;
  private final double[] reduced;

  Condensation(Blocks blocks, Blocks.Entries entries, double[] scale, Control control) {
    this.blocks = blocks;
    fronts = new Front[blocks.count()];
    skeleton = blocks.newSkeletonMatrix();
    int largest = 0;
    for (int b = 0; b < fronts.length; b++) {
      control.check();
      int n = blocks.unknowns(b).length;
      int inner = blocks.privates(b);
      largest = Math.max(largest, n);
      double[][] rows = new double[n][];
      for (int i = 0; i < n; i++) {
        rows[i] = new double[n];
      }
      entries.fill(b, rows);
      fronts[b] = new Front(rows, eliminate(rows, inner, blocks.unknowns(b), scale));
      int[] shared = blocks.shared(b);
      for (int i = inner; i < n; i++) {
        skeleton.add(shared[i - inner], shared, rows[i], inner);
        rows[i] = Arrays.copyOf(rows[i], inner);
      }
    }
    work = new double[largest];
    reduced = new double[blocks.skeleton().length];
    Arrays.setAll(reduced, i -> scale[blocks.skeleton()[i]]);
    skeleton.factor(reduced);
  }

  private static int[] eliminate(double[][] rows, int inner, int[] unknowns, double[] scale) {
    int n = rows.length;
    double[] weight = new double[inner];
    for (int i = 0; i < inner; i++) {
      double size = 0;
      for (int j = 0; j < n; j++) {
        double entry = Math.abs(rows[i][j]) * scale[unknowns[j]];
        size = entry > size ? entry : size;
      }
      weight[i] = size > 0 ? 1 / size : 1;
    }
    int[] swaps = new int[inner];
    for (int k = 0; k < inner; k++) {
      int best = k;
      double largest = PIVOT_RATIO * Math.abs(rows[k][k]) * weight[k];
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
        pivot[k] = SkeletonMatrix.LEAST_PIVOT / (weight[best] * scale[unknowns[k]]);
      }
      weight[best] = weight[k];
      for (int i = k + 1; i < n; i++) {
        double[] row = rows[i];
        if (row[k] != 0) {
          row[k] /= pivot[k];
          Vectors.add(row, -row[k], pivot, k + 1, n);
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
    for (int i = 0; i < unknowns.length; i++) {
      double[] row = front.rows()[i];
      double sum = x[i];
      for (int j = Math.min(i, inner) - 1; j >= 0; j--) {
        sum -= row[j] * x[j];
      }
      x[i] = sum;
      b[unknowns[i]] = sum;
    }
  }

  private void backward(Front front, int[] unknowns, double[] b) {
    double[] x = gather(unknowns, b);
    for (int i = front.swaps().length - 1; i >= 0; i--) {
      double[] row = front.rows()[i];
      double sum = x[i];
      for (int j = i + 1; j < row.length; j++) {
        sum -= row[j] * x[j];
      }
      x[i] = sum / row[i];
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
