package org.ecotone.trust;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * Second-order finite volumes for {@code capacity·∂w/∂t = ∇·(conductance ∇w) + growth·w −
 * crowding·w²}, on a line or along a radius. Every break is a node, so the error has only even
 * powers of the spacing.
 */
final class FiniteVolumes {
  /** The coefficients at a place. */
  record Medium(double capacity, double conductance, double growth, double crowding) {
    static Medium logistic(double rate) {
      return new Medium(1, 1, rate, 1);
    }
  }

  /** The outward flux at each end is its loss times w; an infinite loss is an absorbing end. */
  record Habitat(int dimension, DoubleFunction<Medium> medium, double leftLoss, double rightLoss) {}

  private final Habitat habitat;
  private final double[] nodes;
  private final double[] link;
  private final double[] capacity;
  private final double[] growth;
  private final double[] crowding;
  private final int first;
  private final int last;

  /** With the same number of cells between each break and the next. */
  FiniteVolumes(Habitat habitat, int cells, double... breaks) {
    this.habitat = habitat;
    int n = cells * (breaks.length - 1);
    nodes = new double[n + 1];
    for (int i = 0; i < n; i++) {
      nodes[i] =
          breaks[i / cells] + (breaks[i / cells + 1] - breaks[i / cells]) * (i % cells) / cells;
    }
    nodes[n] = breaks[breaks.length - 1];
    link = new double[n];
    capacity = new double[n + 1];
    growth = new double[n + 1];
    crowding = new double[n + 1];
    for (int i = 0; i < n; i++) {
      double middle = (nodes[i] + nodes[i + 1]) / 2;
      link[i] =
          habitat.medium().apply(middle).conductance() * face(middle) / (nodes[i + 1] - nodes[i]);
      for (int node = i; node <= i + 1; node++) {
        Medium medium = habitat.medium().apply((middle + nodes[node]) / 2);
        double volume = volume(nodes[node], middle);
        capacity[node] += volume * medium.capacity();
        growth[node] += volume * medium.growth();
        crowding[node] += volume * medium.crowding();
      }
    }
    first = Double.isInfinite(habitat.leftLoss()) ? 1 : 0;
    last = Double.isInfinite(habitat.rightLoss()) ? n - 1 : n;
    growth[0] -= first == 0 ? habitat.leftLoss() * face(nodes[0]) : 0;
    growth[n] -= last == n ? habitat.rightLoss() * face(nodes[n]) : 0;
  }

  private double face(double r) {
    return switch (habitat.dimension()) {
      case 1 -> 1;
      case 2 -> 2 * Math.PI * r;
      default -> 4 * Math.PI * r * r;
    };
  }

  /** Simpson's rule is exact for a shell. */
  private double volume(double a, double b) {
    return Math.abs(b - a) * (face(a) + 4 * face((a + b) / 2) + face(b)) / 6;
  }

  /** The largest eigenvalue: above it, and only there, every pivot is positive. */
  double principalEigenvalue() {
    return Bisection.boundary(
        rate -> {
          double inflow = first == 1 ? link[0] : 0;
          for (int i = first; i <= last; i++) {
            double excess = inflow + rate * capacity[i] - growth[i];
            double onward = i < link.length ? link[i] : 0;
            if (excess + onward <= 0) {
              return false;
            }
            inflow = excess * onward / (excess + onward);
          }
          return true;
        },
        -1e9,
        1e9);
  }

  private void balance(double[] w, double[] out) {
    for (int i = first; i <= last; i++) {
      double left = i > 0 ? link[i - 1] * (w[i - 1] - w[i]) : 0;
      double right = i < link.length ? link[i] * (w[i + 1] - w[i]) : 0;
      out[i] = left + right + w[i] * (growth[i] - crowding[i] * w[i]);
    }
  }

  /** The positive steady state. Growth is concave, so Newton's method descends to it from above. */
  double[] steadyState(double ceiling) {
    double[] w = new double[nodes.length];
    Arrays.fill(w, first, last + 1, ceiling);
    double[] step = new double[w.length];
    double[] pivot = new double[w.length];
    for (int iteration = 0; ; iteration++) {
      Redraw.unless(iteration < 100);
      balance(w, step);
      for (int i = first; i <= last; i++) {
        double left = i > 0 ? link[i - 1] : 0;
        pivot[i] = left + (i < link.length ? link[i] : 0) - growth[i] + 2 * crowding[i] * w[i];
        if (i > first) {
          pivot[i] -= left * left / pivot[i - 1];
          step[i] += left * step[i - 1] / pivot[i - 1];
        }
      }
      double change = 0;
      double size = 0;
      for (int i = last; i >= first; i--) {
        step[i] = (step[i] + (i < last ? link[i] * step[i + 1] : 0)) / pivot[i];
        w[i] += step[i];
        change = Math.max(change, Math.abs(step[i]));
        size = Math.max(size, w[i]);
      }
      if (change < 1e-10 * size) {
        return w;
      }
    }
  }

  /** A start, weighted by capacity over each volume, so that a jump at a break keeps its mass. */
  double[] average(DoubleUnaryOperator start) {
    double[] w = new double[nodes.length];
    for (int i = first; i <= last; i++) {
      for (int neighbour : new int[] {i - 1, i + 1}) {
        if (neighbour >= 0 && neighbour < nodes.length) {
          double middle = (nodes[i] + nodes[neighbour]) / 2;
          double x = (nodes[i] + middle) / 2;
          double mass = volume(nodes[i], middle) * habitat.medium().apply(x).capacity();
          w[i] += start.applyAsDouble(x) * mass / capacity[i];
        }
      }
    }
    return w;
  }

  /** Raises growth per head in proportion to another density on the same nodes. */
  FiniteVolumes feeding(double gain, double[] prey) {
    for (int i = first; i <= last; i++) {
      growth[i] += gain * prey[i] * capacity[i];
    }
    return this;
  }

  /** The state at a time, by explicit steps. */
  double[] evolve(double[] w, double end) {
    double fastest = 0;
    for (int i = first; i <= last; i++) {
      double links = (i > 0 ? link[i - 1] : 0) + (i < link.length ? link[i] : 0);
      fastest = Math.max(fastest, (2 * links + 8 * Math.abs(growth[i])) / capacity[i]);
    }
    RungeKutta.Rates rates =
        (t, y, out) -> {
          balance(y, out);
          for (int i = first; i <= last; i++) {
            out[i] /= capacity[i];
          }
        };
    return new RungeKutta(rates, 0, w).advance(end, 20 + (int) (end * fastest / 2.5)).state();
  }

  /** The integral of w times a weight that is smooth between breaks. */
  double total(double[] w, DoubleUnaryOperator weight) {
    double sum = 0;
    for (int i = 0; i < link.length; i++) {
      double middle = (nodes[i] + nodes[i + 1]) / 2;
      sum +=
          weight.applyAsDouble(middle)
              * (w[i] * volume(nodes[i], middle) + w[i + 1] * volume(middle, nodes[i + 1]));
    }
    return sum;
  }

  /** The value at a break. */
  double at(double[] w, double place) {
    return w[Arrays.binarySearch(nodes, place)];
  }
}
