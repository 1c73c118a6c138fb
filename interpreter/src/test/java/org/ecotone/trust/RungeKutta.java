package org.ecotone.trust;

/** The classical method of order four, with fixed steps. It holds the current time and state. */
final class RungeKutta {
  /** The right-hand side of a system of ordinary differential equations. */
  interface Rates {
    void at(double t, double[] y, double[] rates);
  }

  /** Subnormal numbers are very slow, and nothing so small regrows in the times asked about. */
  private static final double NEGLIGIBLE = 1e-200;

  private final Rates rates;
  private final double[] y;
  private final double[] stage;
  private final double[][] slopes;
  private double time;

  RungeKutta(Rates rates, double time, double... start) {
    this.rates = rates;
    this.time = time;
    this.y = start.clone();
    this.stage = new double[y.length];
    this.slopes = new double[4][y.length];
  }

  double time() {
    return time;
  }

  double get(int index) {
    return y[index];
  }

  double[] state() {
    return y.clone();
  }

  /** One step. The ends are sampled from just inside, so that a jump there does no harm. */
  RungeKutta step(double h) {
    double inside = Math.min(h / 4, 64 * Math.ulp(time + h));
    rates.at(time + inside, y, slopes[0]);
    rates.at(time + h / 2, ahead(h / 2, slopes[0]), slopes[1]);
    rates.at(time + h / 2, ahead(h / 2, slopes[1]), slopes[2]);
    rates.at(time + h - inside, ahead(h, slopes[2]), slopes[3]);
    for (int i = 0; i < y.length; i++) {
      double next =
          y[i] + h / 6 * (slopes[0][i] + 2 * (slopes[1][i] + slopes[2][i]) + slopes[3][i]);
      y[i] = Math.abs(next) < NEGLIGIBLE ? 0 : next;
    }
    time += h;
    return this;
  }

  private double[] ahead(double h, double[] slope) {
    for (int i = 0; i < y.length; i++) {
      stage[i] = y[i] + h * slope[i];
    }
    return stage;
  }

  RungeKutta advance(double end, int steps) {
    double start = time;
    for (int i = 1; i <= steps; i++) {
      step((end - start) / steps);
      time = start + (end - start) * i / steps;
    }
    time = end;
    return this;
  }

  /** Stops at every break, and gives each piece at least 8 steps before they are refined. */
  RungeKutta through(double[] breaks, double longestStep, int refinement) {
    for (double end : breaks) {
      if (end > time) {
        advance(end, refinement * (int) Math.max(8, Math.ceil((end - time) / longestStep)));
      }
    }
    return this;
  }

  /** Runs until a component next passes a level, upward or downward; false if the end is first. */
  boolean cross(int index, double level, boolean upward, double h, double end) {
    double sign = upward ? 1 : -1;
    while (time < end) {
      double[] before = state();
      double then = time;
      step(h);
      if (sign * (before[index] - level) < 0 && sign * (y[index] - level) >= 0) {
        double part =
            Bisection.boundary(
                s -> sign * (new RungeKutta(rates, then, before).step(s).get(index) - level) >= 0,
                0,
                h);
        System.arraycopy(before, 0, y, 0, y.length);
        time = then;
        step(part);
        y[index] = level;
        return time < end;
      }
    }
    return false;
  }
}
