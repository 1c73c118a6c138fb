package org.ecotone.numerics.discrete;

import java.util.Arrays;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.BasisValues;

/**
 * Gathers a triangle's matrix, where every node takes part at every point. The entries at one point
 * are first summed over trial functions, which leaves one outer product for each slot of the test
 * functions.
 */
final class DenseBlocks {
  /** The value and the two derivatives. */
  private static final int SLOTS = 3;

  private final int fields;

  /** By pair of fields. */
  private final Block[] blocks;

  DenseBlocks(int fields, int nodes) {
    this.fields = fields;
    blocks = new Block[fields * fields];
    Arrays.setAll(blocks, pair -> new Block(nodes));
  }

  void add(int row, int testSlot, int column, double amount, double[] trial) {
    Block block = blocks[row * fields + column];
    Vectors.add(block.sums[testSlot], amount, trial);
    block.used[testSlot] = true;
  }

  void finishPoint(BasisValues[] tests, int q) {
    for (Block block : blocks) {
      for (int slot = 0; slot < SLOTS; slot++) {
        if (block.used[slot]) {
          block.enqueue(tests[slot].weights()[q], slot);
        }
      }
    }
  }

  /** Moves the blocks into the cell's matrix, leaving out the rows that {@code replaced} marks. */
  void finishCell(double[][] matrix, int[][] positions, int[][] unknowns, boolean[] replaced) {
    for (int pair = 0; pair < blocks.length; pair++) {
      int[] rows = positions[pair / fields];
      int[] columns = positions[pair % fields];
      blocks[pair].flush();
      double[][] entries = blocks[pair].entries;
      for (int k = 0; k < entries.length; k++) {
        if (k < rows.length && !replaced[unknowns[pair / fields][k]]) {
          for (int j = 0; j < columns.length; j++) {
            matrix[rows[k]][columns[j]] += entries[k][j];
          }
        }
        Arrays.fill(entries[k], 0);
      }
    }
  }

  /**
   * Outer products wait until there are four, so that each row is read and written once for all.
   */
  private static final class Block {
    /** As many as {@link #addRow} takes. */
    private static final int BATCH = 4;

    final double[][] entries;
    final double[][] sums;
    final boolean[] used = new boolean[SLOTS];
    private final double[][] tests;
    private final double[][] trials;
    private int waiting;

    Block(int nodes) {
      entries = new double[nodes][nodes];
      sums = new double[SLOTS][nodes];
      tests = new double[BATCH][nodes];
      trials = new double[BATCH][nodes];
    }

    void enqueue(double[] test, int slot) {
      double[] zeros = trials[waiting];
      tests[waiting] = test;
      trials[waiting] = sums[slot];
      sums[slot] = zeros;
      used[slot] = false;
      if (++waiting == tests.length) {
        flush();
      }
    }

    void flush() {
      if (waiting > 0) {
        for (int k = 0; k < entries.length; k++) {
          addRow(entries[k], tests[0][k], tests[1][k], tests[2][k], tests[3][k]);
        }
        for (double[] trial : trials) {
          Arrays.fill(trial, 0);
        }
        waiting = 0;
      }
    }

    private void addRow(double[] row, double a, double b, double c, double d) {
      double[] w = trials[0];
      double[] x = trials[1];
      double[] y = trials[2];
      double[] z = trials[3];
      for (int j = 0; j < row.length; j++) {
        row[j] += (a * w[j] + b * x[j]) + (c * y[j] + d * z[j]);
      }
    }
  }
}
