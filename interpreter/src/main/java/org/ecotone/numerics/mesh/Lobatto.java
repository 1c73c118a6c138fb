package org.ecotone.numerics.mesh;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Lagrange polynomials on the Gauss-Lobatto-Legendre points of [−1, 1] (Canuto and others 2006,
 * section 2.3). The rule of degree p integrates polynomials of degree 2p − 1 exactly.
 */
final class Lobatto {
  /** Newton's method from the Chebyshev points doubles its digits, so this is more than enough. */
  private static final int NEWTON_STEPS = 12;

  /** A point within rounding of a node is that node, where the barycentric formula is 0/0. */
  private static final double AT_NODE = 1e-15;

  /** Static, since these are constants of mathematics: a few degrees, computed on first use. */
  private static final Map<Integer, Lobatto> BY_DEGREE = new ConcurrentHashMap<>();

  final int degree;
  final double[] nodes;
  final double[] weights;

  /** Entry [i][j] is the slope of polynomial j at node i. */
  final double[][] slopes;

  /** Row k takes nodal values to the coefficient of the Legendre polynomial of degree k. */
  final double[][] modes;

  /** The Legendre polynomial of the top degree, at each node. */
  private final double[] top;

  static Lobatto of(int degree) {
    return BY_DEGREE.computeIfAbsent(degree, Lobatto::new);
  }

  private Lobatto(int p) {
    degree = p;
    nodes = new double[p + 1];
    weights = new double[p + 1];
    top = new double[p + 1];
    for (int i = 0; i <= p; i++) {
      double x = 2 * i == p ? 0 : -Math.cos(Math.PI * i / p);
      for (int iteration = 0; iteration < NEWTON_STEPS; iteration++) {
        x -= (x * legendre(p, x) - legendre(p - 1, x)) / ((p + 1) * legendre(p, x));
      }
      nodes[i] = 2 * i > p ? -nodes[p - i] : x;
      top[i] = legendre(p, nodes[i]);
      weights[i] = 2 / (p * (p + 1) * top[i] * top[i]);
    }
    slopes = new double[p + 1][p + 1];
    modes = new double[p + 1][p + 1];
    for (int i = 0; i <= p; i++) {
      for (int j = 0; j <= p; j++) {
        if (i != j) {
          slopes[i][j] = top[i] / (top[j] * (nodes[i] - nodes[j]));
          slopes[i][i] -= slopes[i][j];
        }
        modes[i][j] = weights[j] * legendre(i, nodes[j]) * (i == p ? p / 2.0 : i + 0.5);
      }
    }
  }

  /**
   * By the recurrence: Commons Math holds these in powers of x, which loses digits at high degree.
   */
  private static double legendre(int n, double x) {
    double previous = 0;
    double current = 1;
    for (int k = 0; k < n; k++) {
      double next = ((2 * k + 1) * x * current - k * previous) / (k + 1);
      previous = current;
      current = next;
    }
    return current;
  }

  /** All the polynomials at x, by the barycentric formula (Berrut and Trefethen 2004). */
  double[] basis(double x) {
    double[] values = new double[degree + 1];
    double sum = 0;
    for (int j = 0; j <= degree; j++) {
      if (Math.abs(x - nodes[j]) < AT_NODE) {
        Arrays.fill(values, 0);
        values[j] = 1;
        return values;
      }
      values[j] = 1 / (top[j] * (x - nodes[j]));
      sum += values[j];
    }
    for (int j = 0; j <= degree; j++) {
      values[j] /= sum;
    }
    return values;
  }
}
