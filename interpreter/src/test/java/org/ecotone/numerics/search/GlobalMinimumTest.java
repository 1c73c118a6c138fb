package org.ecotone.numerics.search;

import static org.ecotone.numerics.search.Counted.ACCURACY;
import static org.ecotone.numerics.search.Counted.BUDGET;
import static org.ecotone.numerics.search.Counted.assertCovers;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/** Minima in closed form. */
class GlobalMinimumTest {
  private static GlobalMinimum of(Counted f, double from, double to) {
    return GlobalMinimum.of(f.sampled(from, to), BUDGET);
  }

  @Test
  void placesASmoothMinimumBetterThanComparingValuesCould() {
    Counted f = Counted.noisy(x -> x + 1 / x);
    GlobalMinimum minimum = of(f, 0.3, 5);
    assertCovers(2, minimum.value(), 10 * ACCURACY);
    assertCovers(1, minimum.place(), Math.sqrt(ACCURACY) / 10);
    assertTrue(minimum.tie().isEmpty());
    f.assertAtMost(130);
  }

  @Test
  void ranksDipsOfNearlyOneDepth() {
    Counted f = Counted.exact(x -> Math.cos(x) + 1e-6 * Math.pow(x - 3 * Math.PI, 2));
    GlobalMinimum minimum = of(f, 1, 18);
    assertCovers(-1, minimum.value(), ACCURACY);
    assertCovers(3 * Math.PI, minimum.place(), 10 * ACCURACY);
    assertTrue(minimum.tie().isEmpty());
    f.assertAtMost(130);
  }

  @Test
  void givesTheFirstOfATieAndReportsTheSecond() {
    Counted f = Counted.exact(Math::cos);
    GlobalMinimum minimum = of(f, 1, 12);
    assertCovers(Math.PI, minimum.place(), 10 * ACCURACY);
    assertEquals(3 * Math.PI, minimum.tie().orElseThrow(), 1e-6);
    f.assertAtMost(110);
  }

  @Test
  void aTieWithinTheNoiseLeavesThePlaceOpen() {
    Counted f = Counted.noisy(x -> Math.cos(x) - 1e-12 * x);
    assertCovers(3 * Math.PI, of(f, 1, 12).place(), 7);
    f.assertAtMost(150);
  }

  @Test
  void findsAMinimumAtAnEnd() {
    Counted f = Counted.exact(x -> -x * x);
    GlobalMinimum minimum = of(f, -1, 2);
    assertEquals(-4, minimum.value().value());
    assertEquals(2, minimum.place().value());
    f.assertAtMost(30);
  }

  @Test
  void findsAMinimumAtAKink() {
    Counted f = Counted.exact(x -> 1 + Math.abs(x - 1.7));
    GlobalMinimum minimum = of(f, 1, 3);
    assertCovers(1, minimum.value(), ACCURACY);
    assertCovers(1.7, minimum.place(), ACCURACY);
    f.assertAtMost(80);
  }

  @Test
  void aJumpBesideTheMinimumIsNoPartOfItsError() {
    Counted f = Counted.exact(x -> x < 1.7 ? 3 - x : x + 1);
    assertCovers(1.3, of(f, 1, 3).value(), ACCURACY);
    f.assertAtMost(100);
  }
}
