package org.ecotone.numerics.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The order for a square grid of bilinear elements. */
class NestedDissectionTest {
  private static final int CELLS = 64;
  private static final int SIDE = CELLS + 1;
  private static final int SIZE = SIDE * SIDE;

  private static int[][] elements() {
    int[][] elements = new int[CELLS * CELLS][];
    for (int b = 0; b < elements.length; b++) {
      int corner = b / CELLS * SIDE + b % CELLS;
      elements[b] = new int[] {corner, corner + 1, corner + SIDE, corner + SIDE + 1};
    }
    return elements;
  }

  private static int[] order() {
    return NestedDissection.order(
        SIZE, elements(), b -> new double[] {b % CELLS, Math.floorDiv(b, CELLS), 0});
  }

  /** The entries below the diagonal of the Cholesky factor, by symbolic elimination. */
  private static int fill(int[] order) {
    int[] position = new int[SIZE];
    BitSet[] below = new BitSet[SIZE];
    for (int i = 0; i < SIZE; i++) {
      position[order[i]] = i;
      below[i] = new BitSet();
    }
    for (int[] element : elements()) {
      for (int a : element) {
        Arrays.stream(element).forEach(b -> below[position[a]].set(position[b]));
      }
    }
    int count = 0;
    for (int i = 0; i < SIZE; i++) {
      below[i].clear(0, i + 1);
      count += below[i].cardinality();
      if (!below[i].isEmpty()) {
        below[below[i].nextSetBit(0)].or(below[i]);
      }
    }
    return count;
  }

  @Test
  void listsEachUnknownOnce() {
    assertArrayEquals(
        IntStream.range(0, SIZE).toArray(), Arrays.stream(order()).sorted().toArray());
  }

  /** George (1973) has 31/4·n²·log₂ n entries on n by n elements, where a band has about n³. */
  @Test
  void fillsNoMoreThanGeorgesBound() {
    int fill = fill(order());
    assertTrue(fill <= 31 / 4.0 * CELLS * CELLS * Math.log(CELLS) / Math.log(2), "fill " + fill);
    assertTrue(fill < fill(IntStream.range(0, SIZE).toArray()) / 2, "fill " + fill);
  }
}
