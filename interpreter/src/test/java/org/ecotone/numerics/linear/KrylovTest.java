package org.ecotone.numerics.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** On a cyclic shift, GMRES gains nothing until its last step. */
class KrylovTest {
  private static final double[] FIRST = {1, 0, 0, 0};

  private static double[] shifted(double[] x) {
    return new double[] {x[3], x[0], x[1], x[2]};
  }

  @Test
  void gmresReportsThatItHasNotConverged() {
    assertEquals(1, Krylov.gmres(KrylovTest::shifted, FIRST, 1e-12, 3).residual(), 1e-15);
  }

  @Test
  void gmresSolvesInAsManySteps() {
    Krylov.Solved solved = Krylov.gmres(KrylovTest::shifted, FIRST, 1e-12, 4);
    assertEquals(0, solved.residual(), 1e-15);
    assertArrayEquals(new double[] {0, 0, 0, 1}, solved.x(), 1e-15);
  }

  /** The eigenvalues are the fourth roots of unity, and one of the pair ±i is listed. */
  @Test
  void arnoldiStopsAtAnInvariantSpaceWithItsEigenvalues() {
    Krylov krylov = new Krylov(KrylovTest::shifted, FIRST);
    krylov.growTo(10);
    assertEquals(4, krylov.steps());
    assertArrayEquals(
        new double[] {-1, 0, 1},
        krylov.ritz().stream().mapToDouble(pair -> pair.value().getReal()).sorted().toArray(),
        1e-14);
  }
}
