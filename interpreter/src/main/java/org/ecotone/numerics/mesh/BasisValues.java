package org.ecotone.numerics.mesh;

import java.util.Arrays;
import org.ecotone.numerics.linear.Vectors;

/**
 * At point q, a value or a derivative is {@code scale} times the sum of weights[q][k] times node
 * nodes[q][k]. A point that uses every node lists them in order.
 */
public record BasisValues(int[][] nodes, double[][] weights, double scale) {

  /** The values at points that are these nodes, where one function is 1 and the others vanish. */
  static BasisValues atNodes(int[] locals) {
    int[][] nodes = new int[locals.length][];
    Arrays.setAll(nodes, q -> new int[] {locals[q]});
    double[][] ones = new double[locals.length][];
    Arrays.fill(ones, new double[] {1});
    return new BasisValues(nodes, ones, 1);
  }

  public double value(int q, double[] nodal) {
    int[] at = nodes[q];
    double[] by = weights[q];
    if (at.length == nodal.length) {
      return scale * Vectors.dot(by, nodal);
    }
    double sum = 0;
    for (int k = 0; k < at.length; k++) {
      sum += by[k] * nodal[at[k]];
    }
    return scale * sum;
  }

  /**
   * As {@link #value}, for weights that sum to zero. Taking differences keeps a constant's slope
   * exactly zero.
   */
  public double slope(int q, double[] nodal, double level) {
    int[] at = nodes[q];
    double[] by = weights[q];
    double even = 0;
    double odd = 0;
    int k = 0;
    // Two partial sums, since one running sum would wait on each addition.
    for (; at.length == nodal.length && k + 1 < by.length; k += 2) {
      even += by[k] * (nodal[k] - level);
      odd += by[k + 1] * (nodal[k + 1] - level);
    }
    for (; k + 1 < at.length; k += 2) {
      even += by[k] * (nodal[at[k]] - level);
      odd += by[k + 1] * (nodal[at[k + 1]] - level);
    }
    return scale * (even + odd + (k < at.length ? by[k] * (nodal[at[k]] - level) : 0));
  }

  /** The transpose: adds {@code amount} times each test function at point q. */
  public void spread(int q, double amount, double[] nodal) {
    int[] at = nodes[q];
    double[] by = weights[q];
    double scaled = scale * amount;
    if (at.length == nodal.length) {
      Vectors.add(nodal, scaled, by);
      return;
    }
    for (int k = 0; k < at.length; k++) {
      nodal[at[k]] += scaled * by[k];
    }
  }
}
