package org.ecotone.numerics.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Grading, balancing, merging and covering on one axis. */
class PartitionTest {
  private static Partition anchored(double... anchors) {
    return Partition.of(anchors, false);
  }

  private static Partition unit(double... breaks) {
    return new Partition(breaks, new double[] {0, 1}, false);
  }

  private static double widthAt(Partition partition, double x) {
    return partition.width(partition.cellAt(x));
  }

  private static double worstRatio(Partition partition) {
    return IntStream.range(1, partition.cells())
        .mapToDouble(i -> partition.width(i) / partition.width(i - 1))
        .map(ratio -> Math.max(ratio, 1 / ratio))
        .max()
        .orElse(1);
  }

  /** Each of the four half-stretches needs log₃(length/layer) cells, and one more. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-1, 1e-4, 1e-8})
  void gradingReachesTheLayerInLogarithmicallyManyCells(double layer) {
    Partition graded = anchored(0, 2, 4).graded(layer);
    for (double x : new double[] {0, 2 - layer / 10, 2, 4}) {
      assertTrue(widthAt(graded, x) <= layer && widthAt(graded, x) > layer / 3);
    }
    assertTrue(graded.cells() <= 4 * (2 + Math.log(1 / layer) / Math.log(3)));
    assertTrue(worstRatio(graded) < 3.001);
  }

  @Test
  void thereIsNoLayerAtAMirrorOrACentre() {
    double[] ends = {0, 9};
    assertArrayEquals(new double[] {0, 1, 3, 9}, Partition.of(ends, true).graded(1).breaks());
    assertArrayEquals(new double[] {0, 6, 8, 9}, anchored(ends).gradedAsRadius(1).breaks());
  }

  @Test
  void balancingHalvesTowardsANarrowCell() {
    Partition balanced = anchored(0, 1.0 / 1024, 1).balanced();
    assertTrue(worstRatio(balanced) <= 3.1);
    assertTrue(balanced.cells() <= 11);
    assertSame(balanced, balanced.balanced());
  }

  @Test
  void halvingEndsBeforeTheBreaksRunTogether() {
    Partition partition = anchored(1e9, 1e9 + 1);
    for (int round = 0; round < 100; round++) {
      partition = partition.split(cell -> cell == 0);
    }
    assertTrue(partition.width(0) > 100 * Math.ulp(1e9));
  }

  @Test
  void mergingKeepsAnchorsAndUsesEachCellOnce() {
    Partition even = new Partition(new double[] {0, 1, 2, 3, 4, 5}, new double[] {0, 1, 5}, false);
    assertArrayEquals(new double[] {0, 1, 3, 5}, even.merged(i -> true).breaks());
  }

  @Test
  void coveringHasTheBreaksOfBothButNoSlivers() {
    assertArrayEquals(
        new double[] {0, 0.25, 0.5, 0.75, 1},
        unit(0, 0.25, 0.5, 1).covering(unit(0, 0.501, 0.75, 1)).breaks());
  }

  @Test
  void coveringKeepsEveryAnchorHoweverClose() {
    assertArrayEquals(
        new double[] {0, 0.5, 0.501, 1},
        anchored(0, 0.5, 1).covering(anchored(0, 0.501, 1)).breaks());
  }

  @Test
  void coveringUnfoldsAMirror() {
    Partition half = Partition.of(new double[] {0, 0.125, 0.5}, true);
    Partition whole = half.covering(anchored(0, 1));
    assertFalse(whole.mirrored());
    assertArrayEquals(new double[] {0, 0.125, 0.5, 0.875, 1}, whole.breaks());
  }

  @Test
  void breaksMoveWithTheirAnchors() {
    Partition own = unit(0, 0.25, 1);
    assertArrayEquals(new double[] {2, 3, 6}, own.carriedTo(anchored(2, 6)).orElseThrow().breaks());
    assertTrue(own.carriedTo(anchored(2, 3, 6)).isEmpty());
  }
}
