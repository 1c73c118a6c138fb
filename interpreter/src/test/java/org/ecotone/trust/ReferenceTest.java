package org.ecotone.trust;

import static java.lang.Math.PI;
import static java.lang.Math.abs;
import static java.lang.Math.cosh;
import static java.lang.Math.exp;
import static java.lang.Math.pow;
import static java.lang.Math.sqrt;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** The references reproduce closed forms within their own bounds, and answers are judged fairly. */
class ReferenceTest {
  private static final double ABSORBING = Double.POSITIVE_INFINITY;

  private static void assertHolds(double truth, Estimate estimate, double relative) {
    assertEquals(truth, estimate.value(), estimate.bound());
    assertTrue(estimate.bound() < relative * abs(truth), estimate::toString);
  }

  @Test
  void rungeKuttaFollowsATinyFounder() {
    RungeKutta.Rates rates = (t, y, out) -> out[0] = y[0] * (1 - y[0]);
    Estimate end =
        Richardson.rungeKutta(k -> new RungeKutta(rates, 0, 1e-20).advance(45, 3000 * k).state())[
            0];
    assertHolds(1 / (1 + 1e20 * exp(-45)), end, 1e-9);
  }

  @Test
  void theMethodOfLinesCarriesAblowitzAndZeppetellasWave() {
    DoubleBinaryOperator wave = (x, t) -> pow(1 + exp((x - 80) / sqrt(6) - 5 * t / 6), -2);
    IntFunction<double[]> solve =
        cells -> {
          Profile start = Profile.sample(x -> wave.applyAsDouble(x, 0), 0, 180, 180 * cells);
          MethodOfLines fisher = MethodOfLines.logistic(false, x -> 1);
          return new double[] {fisher.evolve(new double[] {0, 10}, 1, start)[0].at(100)};
        };
    assertHolds(
        wave.applyAsDouble(100, 10),
        Richardson.eighthOrder(solve.apply(6), solve.apply(9))[0],
        1e-8);
  }

  @Test
  void theMethodOfLinesSpreadsAGaussianInThePlane() {
    MethodOfLines heat =
        new MethodOfLines(new double[] {1}, true, x -> 0, t -> 0, (s, h, f, u, v) -> 0);
    IntFunction<double[]> solve =
        cells -> {
          Profile start = Profile.sample(r -> exp(-r * r / 4), 0, 24, 24 * cells);
          Profile u = heat.evolve(new double[] {0, 2}, 1, start)[0];
          return new double[] {u.at(3), u.radialTotal()};
        };
    Estimate[] found = Richardson.eighthOrder(solve.apply(4), solve.apply(6));
    assertHolds(exp(-0.75) / 3, found[0], 1e-8);
    assertHolds(4 * PI, found[1], 1e-8);
  }

  @Test
  void theEdgeOfAColonySmoothsAsTheHeatKernelSays() {
    MethodOfLines heat =
        new MethodOfLines(new double[] {1}, false, x -> 0, t -> 0, (s, h, f, u, v) -> 0);
    Estimate truth = Quadrature.integral(x -> exp(-pow(3 - x, 2) / 4) / sqrt(4 * PI), -2, 2);
    assertEquals(truth.value(), heat.smoothEdge(x -> x < 2 ? 1 : 0, 2, 9).at(3), 1e-9);
  }

  @Test
  void finiteVolumesFindTheFirstModeOfADiskAndOfABall() {
    for (int dimension = 2; dimension <= 3; dimension++) {
      FiniteVolumes.Habitat habitat =
          new FiniteVolumes.Habitat(dimension, r -> FiniteVolumes.Medium.logistic(0), 0, ABSORBING);
      IntFunction<double[]> solve =
          k -> new double[] {new FiniteVolumes(habitat, 24 * k, 0, 1).principalEigenvalue()};
      double zero = dimension == 2 ? Bessel.firstZero(0) : PI;
      assertHolds(-zero * zero, Richardson.romberg(5, solve)[0], 1e-9);
    }
  }

  @Test
  void finiteVolumesFindTheSteadyStateOfARefuge() {
    // u = 1/cosh² has u'' = 4u − 6u², so it is steady under this growth rate.
    FiniteVolumes.Habitat habitat =
        new FiniteVolumes.Habitat(
            1, x -> FiniteVolumes.Medium.logistic(7 / pow(cosh(x), 2) - 4), 0, 0);
    IntFunction<double[]> solve =
        k -> {
          FiniteVolumes grid = new FiniteVolumes(habitat, 4 * k, Bump.breaks(-300, 500, 0, 1));
          return new double[] {grid.total(grid.steadyState(3), x -> 1)};
        };
    assertHolds(2, Richardson.romberg(5, solve)[0], 1e-9);
  }

  @Test
  void transferMatricesGiveTheRateUnderDrift() {
    List<TransferMatrices.Layer> halves =
        Collections.nCopies(2, new TransferMatrices.Layer(1, 0.01, 2, 3));
    assertEquals(
        3 - 25 - 0.01 * PI * PI / 4,
        TransferMatrices.principalEigenvalue(halves, 1, ABSORBING, ABSORBING),
        1e-12);
  }

  @Test
  void besselZerosAreTheTabulatedOnes() {
    assertEquals(2.404825557695773, Bessel.firstZero(0), 1e-14);
    assertEquals(1.841183781340659, Bessel.turningPoints(1, 5)[0], 1e-14);
    assertEquals(Bessel.firstZero(1), Bessel.turningPoints(0, 5)[0], 1e-14);
  }

  @Test
  void answersAreJudgedByToleranceAndThenByTheirOwnError() {
    Estimate two = new Estimate(2, 1e-12);
    assertEquals(Outcome.COVERED, Outcome.of(2 + 1e-7, 2e-7, two, 1, 1e-6));
    assertEquals(Outcome.OUTSIDE, Outcome.of(2 + 1e-7, 1e-8, two, 1, 1e-6));
    assertEquals(Outcome.WRONG, Outcome.of(2 + 1e-5, 1, two, 1, 1e-6));
    assertEquals(Outcome.WRONG, Outcome.of(Double.NaN, 1, two, 1, 1e-6));
    assertEquals(Outcome.WRONG, Outcome.of(0, 3, two, 1, 1e-6));
    assertEquals(Outcome.COVERED, Outcome.of(0, 3, two, 1e7, 1e-6));
  }

  @Test
  void aSeedAlwaysGivesTheSameTrial() {
    assertEquals(Generator.trial(8), Generator.trial(8));
  }
}
