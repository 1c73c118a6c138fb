package org.ecotone.solve;

import org.ecotone.discrete.DiscreteSystem;
import org.ecotone.discrete.Linearisation;
import org.ecotone.linear.LinearSolver;
import org.ecotone.linear.Vectors;
import org.ecotone.mesh.Mesh;

/**
 * One step of RODASP (Steinebach 1995), in the form of Hairer and Wanner (1996, section IV.7):
 * order four with an embedded order three, L-stable, stiffly accurate, and fit for algebraic
 * constraints and moving boundary values.
 */
final class Rosenbrock {
  static final double GAMMA = 0.25;

  private static final double[][] A = {
    {},
    {3},
    {1.831036793486759, 0.4955183967433795},
    {2.304376582692669, -0.05249275245743001, -1.176798761832782},
    {-7.170454962423024, -4.741636671481785, -16.31002631330971, -1.062004044111401},
    {-7.170454962423024, -4.741636671481785, -16.31002631330971, -1.062004044111401, 1}
  };
  private static final double[][] C = {
    {},
    {-12},
    {-8.791795173947035, -2.207865586973518},
    {10.81793056857153, 6.780270611428266, 19.53485944642410},
    {34.19095006749676, 15.49671153725963, 54.74760875964130, 14.16005392148534},
    {34.62605830930532, 15.30084976114473, 56.99955578662667, 18.40807009793095, -5.714285714285717}
  };
  private static final double[] TIMES = {0, 0.75, 0.21, 0.63, 1, 1};

  /** The shares of a step at which the formulas are read, kept off the jumps at its ends. */
  static final double[] STAGES = {1e-9, 0.21, 0.63, 0.75, 1 - 1e-9};

  /** The error estimate of a step z/r long, under growth at the rate r, is this times z⁴. */
  private static final double ERROR_CONSTANT = 0.004;

  /** Powers of (1 − γz)⁻¹ with these weights match exp(z) to third order, and are L-stable. */
  private static final double[] EXPONENTIAL = {4 / 3.0, -6, 8, -7 / 3.0};

  private static final double[] FORCING = {0.25, -0.5, -0.023504, -0.0362, 0, 0};

  /** The new state, the estimate of its local error, and the factorisation that the step used. */
  record Step(double[] state, double[] error, LinearSolver solver) {}

  private final DiscreteSystem system;
  private final boolean forced;
  private final boolean clip;

  Rosenbrock(DiscreteSystem system, boolean clip) {
    this.system = system;
    this.forced = system.problem().dependsOnTime();
    this.clip = clip;
  }

  boolean isForced() {
    return forced;
  }

  DiscreteSystem system() {
    return system;
  }

  /** The e-folds of growth that one step can follow to this tolerance. */
  static double foldsPerStep(double tolerance) {
    return Math.pow(tolerance / ERROR_CONSTANT, 0.25);
  }

  /** A small disturbance after a step of this length, whose factorisation {@code solver} holds. */
  double[] propagate(double[] disturbance, LinearSolver solver, double length) {
    double[] power = disturbance;
    double[] result = new double[disturbance.length];
    for (double weight : EXPONENTIAL) {
      power = Vectors.scaled(1 / (GAMMA * length), system.mass(power));
      solver.solve(power);
      Vectors.add(result, weight, power);
    }
    return result;
  }

  Step step(double[] state, double time, double length) {
    // Formulas are read just inside the step, since they may jump at its ends.
    double margin = Math.min(0.01 * length, 16 * Math.ulp(time + length));
    double start = time + margin;
    LinearSolver solver =
        system.factor(
            new Linearisation(state, start, 1 / (GAMMA * length), clip, Mesh.Mode.SYMMETRIC));
    double[] first = system.residual(state, start, clip);
    double[] drift = forced ? timeDerivative(state, start, 1e-3 * length, first) : first;
    double[][] k = new double[TIMES.length][];
    double[] at = state;
    for (int i = 0; i < k.length; i++) {
      at = state.clone();
      double[] carried = new double[state.length];
      for (int j = 0; j < i; j++) {
        Vectors.add(at, A[i][j], k[j]);
        Vectors.add(carried, C[i][j] / length, k[j]);
      }
      k[i] =
          i == 0
              ? first.clone()
              : system.residual(
                  at, Math.min(time + TIMES[i] * length, time + length - margin), clip);
      Vectors.add(k[i], 1, system.mass(carried));
      if (forced) {
        Vectors.add(k[i], length * FORCING[i], drift);
      }
      solver.solve(k[i]);
    }
    Vectors.add(at, 1, k[k.length - 1]);
    return new Step(at, k[k.length - 1], solver);
  }

  /** A one-sided difference of third order. */
  private double[] timeDerivative(double[] state, double time, double spacing, double[] here) {
    double exact = Math.max((time + spacing) - time, Math.ulp(time));
    double[] weights = {3, -1.5, 1 / 3.0};
    double[] slope = new double[here.length];
    for (int i = 0; i < weights.length; i++) {
      Vectors.add(
          slope,
          weights[i] / exact,
          Vectors.sum(system.residual(state, time + (i + 1) * exact, clip), -1, here));
    }
    return slope;
  }
}
