package org.ecotone.discrete;

import java.util.Arrays;
import org.ecotone.linear.Vectors;
import org.ecotone.mesh.Stencil;

/**
 * Gathers a triangle's matrix, where every node takes part at every point. The entries at one point
 * are first summed over trial functions, so that each row then takes a single vectorised pass.
 */
final class DenseBlocks {
  private final int fields;

  /**
   * By pair of fields: the block, and for the point at hand the trial sums that go with each test
   * stencil.
   */
  private final double[][][] blocks;

  private final double[][][] trials;
  private final boolean[] pending;
private boolean gradients;

  DenseBlocks(int fields, int nodes) {
    this.fields = fields;
    blocks = new double[fields * fields][nodes][nodes];
    trials = new double[fields * fields][3][nodes];
    pending = new boolean[fields * fields];
  }

  void add(int row, int testSlot, int column, double amount, double[] trial) {
    Vectors.add(trials[row * fields + column][testSlot], amount, trial);
    pending[row * fields + column] = true;
gradients |= testSlot > 0;
  }

  void finishPoint(Stencil[] tests, int q) {
    for (int pair = 0; pair < pending.length; pair++) {
      for (int k = 0; pending[pair] && k < blocks[pair].length; k++) {
        if (gradients) { addThree( blocks[pair][k], tests[0].weights()[q][k], tests[1].weights()[q][k], tests[2].weights()[q][k], trials[pair]); } else { Vectors.add(blocks[pair][k], tests[0].weights()[q][k], trials[pair][0]); }
      }
      for (int slot = 0; pending[pair] && slot < 3; slot++) {
        Arrays.fill(trials[pair][slot], 0);
      }
      pending[pair] = false; }
gradients = false;
  }

  private static void addThree(double[] row, double a, double b, double c, double[][] vectors) {
    double[] x = vectors[0];
    double[] y = vectors[1];
    double[] z = vectors[2];
    for (int j = 0; j < row.length; j++) {
      row[j] += a * x[j] + b * y[j] + c * z[j];
    }
  }

  /** Moves the blocks into the cell's matrix, leaving out the rows that {@code replaced} marks. */
  void finishCell(double[][] matrix, int[][] positions, int[][] unknowns, boolean[] replaced) {
    for (int pair = 0; pair < pending.length; pair++) {
      int[] rows = positions[pair / fields];
      int[] columns = positions[pair % fields];
      for (int k = 0; k < blocks[pair].length; k++) {
        for (int j = 0;
            j < columns.length && k < rows.length && !replaced[unknowns[pair / fields][k]];
            j++) {
          matrix[rows[k]][columns[j]] += blocks[pair][k][j];
        }
        Arrays.fill(blocks[pair][k], 0);
      }
    }
  }
}
