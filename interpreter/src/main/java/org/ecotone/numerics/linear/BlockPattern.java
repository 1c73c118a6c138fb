package org.ecotone.numerics.linear;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The pattern of a matrix that is a sum of dense blocks. Each block lists its unknowns with its
 * private ones first; the others, which blocks share, are the skeleton. The pattern is analysed
 * once and serves many factorisations.
 */
public final class BlockPattern {
  /** Above this many operations the sparse library beats the banded code. */
  private static final double MAX_BANDED_WORK = 4e7;

  /** A band narrower than this leaves a sparse factor little to save, however long it is. */
  private static final int NARROW_BAND = 40;

  /** Adds one block's entries to a zeroed square matrix, in the order of its unknowns. */
  public interface Entries {
    void fill(int block, double[][] matrix);
  }

  private final int size;
  private final int[][] unknowns;
  private final int[] privates;
  private final int[] skeleton;
  private final int[][] shared;

  /** Empty if the skeleton is too wide for a band. */
  private final OptionalInt bandwidth;

  private @Nullable SparsePattern sparse;

  /** {@code centres} says where the blocks lie, for the fill-reducing order. */
  public BlockPattern(int size, int[][] unknowns, int[] privates, IntFunction<double[]> centres) {
    this.size = size;
    this.unknowns = unknowns;
    this.privates = privates;
    int[][] lists = new int[unknowns.length][];
    Arrays.setAll(lists, b -> Arrays.copyOfRange(unknowns[b], privates[b], unknowns[b].length));
    int[] order = byFirstUse(size, lists);
    int[][] numbered = renumber(size, lists, order);
    int width = widest(numbered);
    boolean banded =
        (double) order.length * width * width <= MAX_BANDED_WORK || width < NARROW_BAND;
    this.bandwidth = banded ? OptionalInt.of(width) : OptionalInt.empty();
    this.skeleton = banded ? order : NestedDissection.order(size, lists, centres);
    this.shared = banded ? numbered : renumber(size, lists, skeleton);
  }

  /** The greatest difference between two entries of one list. */
  private static int widest(int[][] lists) {
    int width = 0;
    for (int[] list : lists) {
      int low = Integer.MAX_VALUE;
      int high = 0;
      for (int index : list) {
        low = Math.min(low, index);
        high = Math.max(high, index);
      }
      width = Math.max(width, high - low);
    }
    return width;
  }

  private static int[] byFirstUse(int size, int[][] lists) {
    boolean[] seen = new boolean[size];
    int[] order = new int[size];
    int count = 0;
    for (int[] list : lists) {
      for (int unknown : list) {
        if (!seen[unknown]) {
          seen[unknown] = true;
          order[count++] = unknown;
        }
      }
    }
    return Arrays.copyOf(order, count);
  }

  private static int[][] renumber(int size, int[][] lists, int[] order) {
    int[] position = new int[size];
    for (int i = 0; i < order.length; i++) {
      position[order[i]] = i;
    }
    int[][] result = new int[lists.length][];
    for (int b = 0; b < lists.length; b++) {
      result[b] = new int[lists[b].length];
      for (int i = 0; i < lists[b].length; i++) {
        result[b][i] = position[lists[b][i]];
      }
    }
    return result;
  }

  /** A direct solver. {@code scale} holds each unknown's typical size, which guides the pivots. */
  public LinearSolver factor(Entries entries, double[] scale) {
    return new StaticCondensation(this, entries, scale);
  }

  /** An iterative solver, for three dimensions, where a direct one fills in too much. */
  public LinearSolver precondition(Entries entries, double[] scale) {
    return new IncompleteLu(this, entries, scale);
  }

  int size() {
    return size;
  }

  int count() {
    return unknowns.length;
  }

  int[] unknowns(int block) {
    return unknowns[block];
  }

  int privates(int block) {
    return privates[block];
  }

  int[] skeleton() {
    return skeleton;
  }

  /** The block's shared unknowns, as positions in the skeleton. */
  int[] shared(int block) {
    return shared[block];
  }

  SkeletonMatrix newSkeletonMatrix() {
    if (bandwidth.isPresent()) {
      return new BandedLu(skeleton.length, bandwidth.getAsInt());
    }
    if (sparse == null) {
      sparse = SparsePattern.of(skeleton.length, shared);
    }
    return new SparseLu(sparse);
  }
}
