package org.ecotone.numerics.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A fill-reducing order (George 1973): halve the blocks by position, number each half, and number
 * the unknowns that the halves share last. Each cut is the best of several directions and ranks, by
 * the size of its separator over the product of the sizes of its sides. On a regular grid of n
 * unknowns in the plane, the factor has O(n log n) entries.
 */
final class NestedDissection {
  /** Each side of a cut has at least one in so many blocks, so that the depth is logarithmic. */
  private static final int IMBALANCE = 4;

  private static final double[][] DIRECTIONS = {{1, 0, 0}, {0, 1, 0}, {1, 1, 0}, {1, -1, 0}};

  private final int[][] lists;
  private final double[][] centres;
  private final boolean[] placed;
  private final int[] firstRank;
  private final int[] lastRank;
  private final int[] order;
  private int free;

  private NestedDissection(int size, int[][] lists, IntFunction<double[]> centres) {
    this.lists = lists;
    this.centres = new double[lists.length][];
    Arrays.setAll(this.centres, centres);
    placed = new boolean[size];
    firstRank = new int[size];
    lastRank = new int[size];
    order = new int[size];
    free = size;
  }

  /** The unknowns that occur in {@code lists}, in order of elimination. */
  static int[] order(int size, int[][] lists, IntFunction<double[]> centres) {
    NestedDissection dissection = new NestedDissection(size, lists, centres);
    dissection.split(IntStream.range(0, lists.length).boxed().toList());
    return Arrays.copyOfRange(dissection.order, dissection.free, size);
  }

  /** Fills the order from its end. */
  private void split(List<Integer> blocks) {
    if (blocks.size() == 1) {
      Arrays.stream(lists[blocks.get(0)]).forEach(this::place);
      return;
    }
    List<Integer> best = blocks;
    int bestCut = blocks.size() / 2;
    double least = Double.POSITIVE_INFINITY;
    for (double[] direction : DIRECTIONS) {
      List<Integer> sorted = new ArrayList<>(blocks);
      sorted.sort(Comparator.comparingDouble(b -> Vectors.dot(direction, centres[b])));
      int[] crossing = crossings(sorted);
      int n = sorted.size();
      int fewest = Math.max(1, n / IMBALANCE);
      for (int cut = fewest; cut <= n - fewest; cut++) {
        double cost = (crossing[cut] + 1.0) / ((double) cut * (n - cut));
        if (cost < least) {
          least = cost;
          best = sorted;
          bestCut = cut;
        }
      }
    }
    rank(best);
    for (int b : best) {
      for (int unknown : lists[b]) {
        if (firstRank[unknown] < bestCut && lastRank[unknown] >= bestCut) {
          place(unknown);
        }
      }
    }
    split(best.subList(bestCut, best.size()));
    split(best.subList(0, bestCut));
  }

  private void rank(List<Integer> sorted) {
    for (int r = 0; r < sorted.size(); r++) {
      for (int unknown : lists[sorted.get(r)]) {
        lastRank[unknown] = r;
      }
      for (int unknown : lists[sorted.get(sorted.size() - 1 - r)]) {
        firstRank[unknown] = sorted.size() - 1 - r;
      }
    }
  }

  /** For each cut, how many unknowns without a place lie on both sides of it. */
  private int[] crossings(List<Integer> sorted) {
    rank(sorted);
    int[] crossing = new int[sorted.size() + 1];
    for (int r = 0; r < sorted.size(); r++) {
      crossing[r + 1] = crossing[r];
      for (int unknown : lists[sorted.get(r)]) {
        if (!placed[unknown]) {
          crossing[r + 1] += (firstRank[unknown] == r ? 1 : 0) - (lastRank[unknown] == r ? 1 : 0);
        }
      }
    }
    return crossing;
  }

  private void place(int unknown) {
    if (!placed[unknown]) {
      placed[unknown] = true;
      order[--free] = unknown;
    }
  }
}
