package org.ecotone.numerics.search;

import static org.ecotone.numerics.search.Counted.ACCURACY;
import static org.ecotone.numerics.search.Counted.BUDGET;
import static org.ecotone.numerics.search.Counted.assertCovers;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.ecotone.problem.failure.SearchFailure;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;

/** Roots in closed form, from a grid too coarse to show them all. */
class RootFinderTest {
  private static List<Root> assertRoots(Counted f, double from, double to, double... exact) {
    List<Root> roots = RootFinder.of(f.sampled(from, to), BUDGET);
    assertEquals(exact.length, roots.size(), roots.toString());
    for (int i = 0; i < exact.length; i++) {
      assertCovers(exact[i], roots.get(i).place(), 10 * ACCURACY * (to - from));
    }
    return roots;
  }

  @Test
  void findsEverySimpleRootInOrder() {
    Counted f = Counted.exact(Math::cos);
    List<Root> roots = assertRoots(f, -1, 10, Math.PI / 2, 3 * Math.PI / 2, 5 * Math.PI / 2);
    assertFalse(roots.stream().anyMatch(Root::throughPole));
    f.assertAtMost(70);
  }

  @Test
  void partsAPairFarCloserThanTheGrid() {
    Counted f = Counted.exact(x -> (x - 1.3) * (x - 1.30001));
    assertRoots(f, 1, 3, 1.3, 1.30001);
    f.assertAtMost(100);
  }

  @Test
  void aTouchIsNoRoot() {
    Counted f = Counted.exact(x -> (x - 1.3) * (x - 1.3));
    assertRoots(f, 1, 3);
    f.assertAtMost(120);
  }

  @Test
  void aTouchIsNoRootThoughNoiseCrossesZero() {
    Counted f = Counted.noisy(x -> (x - 1.3) * (x - 1.3));
    assertRoots(f, 1, 3);
    f.assertAtMost(50);
  }

  @Test
  void aJumpAcrossZeroIsARootAndNoPole() {
    Counted f = Counted.exact(x -> x < 1.7 ? -1 : 2);
    assertFalse(assertRoots(f, 1, 3, 1.7).get(0).throughPole());
    f.assertAtMost(150);
  }

  @Test
  void aPoleIsPlacedLikeARoot() {
    Counted f = Counted.exact(Math::tan);
    assertRoots(f, 1, 4, Math.PI / 2, Math.PI);
    f.assertAtMost(400);
  }

  /** A pole is told by the median sample, so this needs a grid that outnumbers those beside it. */
  @Test
  void aPoleIsMarked() {
    Counted f = Counted.exact(Math::tan);
    List<Root> roots = RootFinder.of(f.sampled(1, 4, 500), BUDGET);
    assertEquals(List.of(true, false), roots.stream().map(Root::throughPole).toList());
    f.assertAtMost(900);
  }

  @Test
  void aZeroAtEitherEndIsARoot() {
    Counted f = Counted.exact(x -> (x - 1) * (x - 3));
    assertRoots(f, 1, 3, 1, 3);
    f.assertAtMost(30);
  }

  @Test
  void aStretchOfZerosAtAnEndIsNoRoot() {
    Counted f = Counted.exact(x -> Math.max(0, x - 2));
    assertRoots(f, 1, 3);
    f.assertAtMost(30);
  }

  @Test
  void findsARootManyOrdersBelowTheRange() {
    Counted f = Counted.exact(x -> Math.log(x / 1e-5));
    assertCovers(1e-5, assertRoots(f, 0, 10, 1e-5).get(0).place(), ACCURACY * 1e-5);
    f.assertAtMost(70);
  }

  @Test
  void theErrorCoversNoiseAtASimpleRoot() {
    Counted f = Counted.noisy(x -> x * x - 2);
    assertRoots(f, 1, 3, Math.sqrt(2));
    f.assertAtMost(70);
  }

  @Test
  void theErrorCoversNoiseAtATripleRoot() {
    Counted f = Counted.noisy(x -> Math.pow(x - 1.7, 3));
    List<Root> roots = RootFinder.of(f.sampled(1, 3), BUDGET);
    assertEquals(1, roots.size());
    assertCovers(1.7, roots.get(0).place(), 10 * Math.cbrt(ACCURACY));
    f.assertAtMost(200);
  }

  @Test
  void failsWhereAnErrorCouldHideRoots() {
    Counted f = new Counted((x, accuracy) -> new Estimate(1, x > 2 && x < 2.5 ? 2 : 0, 1));
    Failure failure = assertThrows(Failure.class, () -> RootFinder.of(f.sampled(1, 3), BUDGET));
    assertTrue(
        failure.reason().orElseThrow() instanceof SearchFailure.UnknownSign sign
            && sign.near() > 2
            && sign.near() < 2.5);
  }

  @Test
  void failsWhenTheBudgetIsSpent() {
    Counted f = Counted.exact(x -> Math.sin(1e6 * x));
    Failure failure = assertThrows(Failure.class, () -> RootFinder.of(f.sampled(1, 3), 100));
    assertEquals(Optional.of(new SearchFailure.TooManySamples(100)), failure.reason());
    f.assertAtMost(200);
  }
}
