package org.ecotone.trust;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * One or two species with constant diffusion between reflecting ends, on a line or along a radius:
 * central differences of eighth order, and RK4. Every operation is local, so the thin tail ahead of
 * a front keeps its relative accuracy.
 */
record MethodOfLines(
    double[] diffusion,
    boolean radial,
    DoubleUnaryOperator habitat,
    DoubleUnaryOperator forcing,
    Reaction reaction) {

  /** The growth of one species, given the habitat at its place and the forcing at its time. */
  interface Reaction {
    double of(int species, double habitat, double forcing, double u, double v);
  }

  private static final int REACH = 4;

  /** Fisher's equation, with a growth rate that may vary with place. */
  static MethodOfLines logistic(boolean radial, DoubleUnaryOperator rate) {
    return new MethodOfLines(
        new double[] {1}, radial, rate, t -> 0, (species, r, forcing, u, v) -> u * (r - u));
  }

  /** From the first time to the last, with steps that stop at each and shrink as h². */
  Profile[] evolve(double[] times, int leastSteps, Profile... start) {
    Profile grid = start[0];
    int n = grid.values().length;
    double h = grid.spacing();
    double[] quality = Profile.sample(habitat, grid.left(), grid.right(), n).values();
    double[] padded = new double[n + 2 * REACH];
    int other = (start.length - 1) * n;
    RungeKutta.Rates rates =
        (t, y, out) -> {
          double now = forcing.applyAsDouble(t);
          for (int species = 0; species < start.length; species++) {
            int offset = species * n;
            System.arraycopy(y, offset, padded, REACH, n);
            diffuse(padded, diffusion[species] / (h * h), out, offset);
            for (int i = 0; i < n; i++) {
              out[offset + i] += reaction.of(species, quality[i], now, y[i], y[other + i]);
            }
          }
        };
    double[] y = Arrays.stream(start).flatMapToDouble(p -> Arrays.stream(p.values())).toArray();
    RungeKutta run = new RungeKutta(rates, times[0], y);
    double longest = (radial ? 0.2 : 0.38) * h * h / Arrays.stream(diffusion).max().orElseThrow();
    for (int i = 1; i < times.length; i++) {
      int stable = (int) Math.ceil((times[i] - times[i - 1]) / longest);
      run.advance(times[i], Math.max(leastSteps, stable));
    }
    double[] end = run.state();
    Profile[] profiles = new Profile[start.length];
    Arrays.setAll(
        profiles,
        s -> new Profile(grid.left(), grid.right(), Arrays.copyOfRange(end, s * n, s * n + n)));
    return profiles;
  }

  private void diffuse(double[] u, double rate, double[] out, int offset) {
    int n = u.length - 2 * REACH;
    for (int k = 0; k < REACH; k++) {
      u[REACH - 1 - k] = u[REACH + k];
      u[REACH + n + k] = u[REACH + n - 1 - k];
    }
    for (int i = REACH; i < n + REACH; i++) {
      double twice = 2 * u[i];
      out[offset + i - REACH] =
          rate
              * (8.0 / 5 * (u[i - 1] + u[i + 1] - twice)
                  - 1.0 / 5 * (u[i - 2] + u[i + 2] - twice)
                  + 8.0 / 315 * (u[i - 3] + u[i + 3] - twice)
                  - 1.0 / 560 * (u[i - 4] + u[i + 4] - twice));
    }
    for (int i = REACH; radial && i < n + REACH; i++) {
      double slope =
          4.0 / 5 * (u[i + 1] - u[i - 1])
              - 1.0 / 5 * (u[i + 2] - u[i - 2])
              + 4.0 / 105 * (u[i + 3] - u[i - 3])
              - 1.0 / 280 * (u[i + 4] - u[i - 4]);
      out[offset + i - REACH] += rate * slope / (i - REACH + 0.5);
    }
  }

  /**
   * The right half of a symmetric colony with an edge at a whole number, at t = 1 with unit
   * diffusion. The edge is first followed on very fine cells, which double as it smooths out.
   */
  Profile smoothEdge(DoubleUnaryOperator colony, int edge, int cellsPerUnit) {
    int finest = 10;
    Profile profile = Profile.sample(colony, 0, edge + 1, (edge + 1) * cellsPerUnit << finest);
    double time = 0;
    for (int level = finest; level >= 0; level--) {
      double end = Math.pow(4, -level);
      profile = evolve(new double[] {time, end}, 1, profile)[0];
      time = end;
      if (level > 0) {
        Profile fine = profile;
        int reach = edge + (int) Math.ceil(48 * Math.sqrt(end));
        profile =
            Profile.sample(
                x -> x < fine.right() ? fine.at(x) : 0,
                0,
                reach,
                reach * cellsPerUnit << (level - 1));
      }
    }
    return profile;
  }
}
