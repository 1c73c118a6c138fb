package org.ecotone.trust;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * A few square blocks of habitat, by five-point differences at nodes that crowd towards the blocks'
 * sides, where the solution is singular. It is solved by banded elimination.
 */
final class Tile {
  /** The outward flux is a loss times w; an infinite loss is an absorbing edge. */
  record Plan(FiniteVolumes.Medium[][] blocks, double side, double outerLoss, double holeLoss) {
    /** Null in a hole and beyond the tile. */
    FiniteVolumes.Medium at(int i, int j) {
      return isWithin(i, j) ? blocks[i][j] : null;
    }

    boolean isWithin(int i, int j) {
      return Math.min(i, j) >= 0 && Math.max(i, j) < blocks.length;
    }
  }

  /** The growth rate when rare, and the share of its sensitivity in the marked medium. */
  record Mode(double rate, double share) {}

  private final int band;
  private final double[][] links;
  private final double[] capacity;
  private final double[] marked;
  private final double[] growth;
  private final double[] crowding;
  private final boolean[] fixed;

  /** Each block is cut into so many parts each way. */
  Tile(Plan plan, FiniteVolumes.Medium mark, int parts) {
    int n = parts * plan.blocks().length;
    band = n + 1;
    links = new double[2][band * band];
    capacity = new double[band * band];
    marked = capacity.clone();
    growth = capacity.clone();
    crowding = capacity.clone();
    fixed = new boolean[band * band];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        if (plan.at(i / parts, j / parts) != null) {
          add(plan, mark, parts, i, j);
        }
      }
    }
    for (int node = 0; node < fixed.length; node++) {
      fixed[node] |= capacity[node] == 0;
    }
  }

  private static double graded(double s) {
    return Math.pow(s, 3) / (Math.pow(s, 3) + Math.pow(1 - s, 3));
  }

  private static double width(int index, int parts) {
    return graded((index % parts + 1.0) / parts) - graded((double) (index % parts) / parts);
  }

  private void add(Plan plan, FiniteVolumes.Medium mark, int parts, int i, int j) {
    FiniteVolumes.Medium medium = plan.at(i / parts, j / parts);
    double dx = plan.side() * width(i, parts);
    double dy = plan.side() * width(j, parts);
    for (int a = 0; a < 2; a++) {
      links[0][(j + a) * band + i] += medium.conductance() * dy / (2 * dx);
      links[1][j * band + i + a] += medium.conductance() * dx / (2 * dy);
      for (int b = 0; b < 2; b++) {
        int node = (j + b) * band + i + a;
        double area = dx * dy / 4;
        capacity[node] += area * medium.capacity();
        marked[node] += medium.equals(mark) ? area * medium.capacity() : 0;
        growth[node] += area * medium.growth();
        crowding[node] += area * medium.crowding();
        double loss =
            dy * loss(plan, Math.floorDiv(i + 2 * a - 1, parts), j / parts)
                + dx * loss(plan, i / parts, Math.floorDiv(j + 2 * b - 1, parts));
        fixed[node] |= Double.isInfinite(loss);
        growth[node] -= Double.isInfinite(loss) ? 0 : medium.capacity() * loss / 2;
      }
    }
  }

  private static double loss(Plan plan, int i, int j) {
    return !plan.isWithin(i, j) ? plan.outerLoss() : plan.at(i, j) == null ? plan.holeLoss() : 0;
  }

  /** Cholesky's factor of movement plus a diagonal, by rows; null if that is not definite. */
  private double[][] factor(double[] diagonal) {
    double[][] rows = new double[diagonal.length][band + 1];
    for (int k = 0; k < rows.length; k++) {
      double[] row = rows[k];
      if (fixed[k]) {
        row[band] = 1;
        continue;
      }
      double west = k > 0 ? links[0][k - 1] : 0;
      double south = k >= band ? links[1][k - band] : 0;
      row[band] = diagonal[k] + west + south + links[0][k] + links[1][k];
      row[band - 1] = west > 0 && !fixed[k - 1] ? -west : 0;
      row[0] = south > 0 && !fixed[k - band] ? -south : 0;
      for (int c = Math.max(0, band - k); c <= band; c++) {
        double[] above = rows[k - band + c];
        double sum = row[c];
        for (int e = 0; e < c; e++) {
          sum -= row[e] * above[e + band - c];
        }
        row[c] = c < band ? sum / above[band] : Math.sqrt(sum);
      }
      if (!(row[band] > 0)) {
        return null;
      }
    }
    return rows;
  }

  private double[] solve(double[][] rows, double[] given) {
    double[] w = given.clone();
    for (int k = 0; k < w.length; k++) {
      for (int c = Math.max(0, band - k); c < band; c++) {
        w[k] -= rows[k][c] * w[k - band + c];
      }
      w[k] = fixed[k] ? 0 : w[k] / rows[k][band];
    }
    for (int k = w.length - 1; k >= 0; k--) {
      w[k] /= rows[k][band];
      for (int c = Math.max(0, band - k); c < band; c++) {
        w[k - band + c] -= rows[k][c] * w[k];
      }
    }
    return w;
  }

  private double[] each(IntToDoubleFunction value) {
    double[] values = new double[fixed.length];
    Arrays.setAll(values, value);
    return values;
  }

  private double[][] shifted(double rate) {
    return factor(each(k -> rate * capacity[k] - growth[k]));
  }

  /** A first guess of the rate, for a coarse tile. */
  double roughRate() {
    return Bisection.boundary(rate -> shifted(rate) != null, -1e4, 1e4);
  }

  /** By inverse iteration, from the first shift above a guess that clears the spectrum. */
  Mode mode(double guess) {
    double shift = guess;
    double[][] rows = null;
    for (double raise = 0.02; rows == null; raise *= 4) {
      shift += raise;
      rows = shifted(shift);
    }
    double[] w = each(k -> 1);
    Mode last = new Mode(Double.NaN, Double.NaN);
    for (int iteration = 0; ; iteration++) {
      Redraw.unless(iteration < 60);
      double[] old = w;
      double[] next = solve(rows, each(k -> capacity[k] * old[k]));
      double square = sum(each(k -> capacity[k] * next[k] * next[k]));
      Mode mode =
          new Mode(
              shift - sum(each(k -> capacity[k] * next[k] * old[k])) / square,
              sum(each(k -> marked[k] * next[k] * next[k])) / square);
      if (Math.abs(mode.rate() - last.rate()) + Math.abs(mode.share() - last.share()) < 1e-8) {
        return mode;
      }
      last = mode;
      w = each(k -> next[k] / Math.sqrt(square));
    }
  }

  /** The total of capacity times w at the steady state, to which Newton's method descends. */
  double settledTotal(double ceiling) {
    double[] w = each(k -> ceiling);
    double last = Double.NaN;
    for (int iteration = 0; ; iteration++) {
      double[] old = w;
      double[][] rows = factor(each(k -> 2 * crowding[k] * old[k] - growth[k]));
      Redraw.unless(rows != null && iteration < 40);
      double[] next = solve(rows, each(k -> crowding[k] * old[k] * old[k]));
      double total = sum(each(k -> capacity[k] * next[k]));
      if (Math.abs(total - last) < 1e-6 * total) {
        return total;
      }
      last = total;
      w = next;
    }
  }

  private static double sum(double[] values) {
    return Arrays.stream(values).sum();
  }

  /**
   * Aitken's limits of values at 4 to 32 parts, since the order at a corner is not known. The bound
   * is what the finest level changed in them.
   */
  static Estimate[] limits(IntFunction<double[]> byParts) {
    double[][] runs = {byParts.apply(4), byParts.apply(8), byParts.apply(16), byParts.apply(32)};
    Estimate[] limits = new Estimate[runs[0].length];
    for (int i = 0; i < limits.length; i++) {
      double best = aitken(runs[1][i], runs[2][i], runs[3][i]);
      limits[i] =
          new Estimate(best, Math.abs(best - aitken(runs[0][i], runs[1][i], runs[2][i])) + 1e-7);
    }
    return limits;
  }

  private static double aitken(double a, double b, double c) {
    return Math.abs(c - b) < 1e-8 ? c : c - (c - b) * (c - b) / (c - 2 * b + a);
  }
}
