package org.ecotone.numerics.linear;

import java.util.Arrays;

/** The nonzero positions of a sum of dense blocks, by rows, each row ascending. */
record SparsePattern(int[] starts, int[] columns) {

  static SparsePattern of(int size, int[][] blocks) {
    int[] first = new int[size + 1];
    for (int[] block : blocks) {
      for (int row : block) {
        first[row + 1] += block.length;
      }
    }
    Arrays.parallelPrefix(first, Integer::sum);
    int[] all = new int[first[size]];
    int[] next = first.clone();
    for (int[] block : blocks) {
      for (int row : block) {
        System.arraycopy(block, 0, all, next[row], block.length);
        next[row] += block.length;
      }
    }
    int[] starts = new int[size + 1];
    int count = 0;
    for (int row = 0; row < size; row++) {
      Arrays.sort(all, first[row], first[row + 1]);
      for (int k = first[row]; k < first[row + 1]; k++) {
        if (count == starts[row] || all[k] != all[count - 1]) {
          all[count++] = all[k];
        }
      }
      starts[row + 1] = count;
    }
    return new SparsePattern(starts, Arrays.copyOf(all, count));
  }

  int size() {
    return starts.length - 1;
  }

  int find(int row, int column) {
    return Arrays.binarySearch(columns, starts[row], starts[row + 1], column);
  }
}
