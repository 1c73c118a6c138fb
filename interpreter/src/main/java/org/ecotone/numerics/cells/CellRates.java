package org.ecotone.numerics.cells;

import org.ecotone.numerics.linear.PaddedGrid;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.geometry.Lattice;

/**
 * How fast the fields of a site change.
 *
 * @param rate the fastest reaction, or spread across the whole site
 * @param stiffness the mean rate of exchange between cells
 * @param own the fastest rate at which a field acts on itself
 * @param growth the fastest growth of a field where it is small
 */
public record CellRates(double rate, double stiffness, double own, double growth) {
  /** Below this share of its peak, a field's errors are not controlled by a norm. */
  public static final double SMALL = 1e-3;

  /** The positions in a tally. */
  private static final int RATE = 0;

  private static final int OWN = 1;
  private static final int GROWTH = 2;
  private static final int TALLIES = 3;

  static CellRates of(FiniteVolumes volumes, CellState state, double[] sizes) {
    CellEquations equations = volumes.equations;
    PaddedGrid grid = equations.grid();
    int count = equations.fieldCount();
    CellMatrix reactions = new CellMatrix(grid, count, state.scalars().length);
    volumes.sources.addSlopes(state, 1, reactions);
    double rate = 0;
    double own = 0;
    double growth = 0;
    double stiffness = 0;
    for (int field = 0; field < count; field++) {
      int f = field;
      double[] held = held(volumes.mass, f, sizes);
      for (double[] tally :
          grid.byBand(
              (from, to) ->
                  reacting(
                      reactions, f, held, state, sizes, grid.index(0, from), grid.index(0, to)))) {
        rate = Math.max(rate, tally[RATE]);
        own = Math.max(own, tally[OWN]);
        growth = Math.max(growth, tally[GROWTH]);
      }
      double exchange = sizes[f] * volumes.exchange(f, state) / Vectors.sum(held);
      if (Double.isFinite(exchange)) {
        Lattice lattice = equations.points().mesh.lattice;
        double across = Math.min(lattice.count(0), lattice.count(1));
        stiffness += exchange;
        rate = Math.max(rate, exchange / (4 * across * across));
        own = Math.max(own, exchange / (4 * across * across));
      }
    }
    return new CellRates(rate, stiffness, own, growth);
  }

  /** By cell, a field's storage with all fields at their typical sizes. */
  private static double[] held(CellMatrix mass, int f, double[] sizes) {
    double[] held = new double[mass.grid.size()];
    for (int g = 0; g < mass.fields; g++) {
      Vectors.add(held, sizes[g], mass.centre[f][g], 0, mass.centre[f][g].length);
    }
    return held;
  }

  private static double[] reacting(
      CellMatrix reactions,
      int f,
      double[] held,
      CellState state,
      double[] sizes,
      int from,
      int to) {
    double[] tally = new double[TALLIES];
    double[][] slopes = reactions.centre[f];
    for (int cell = from; cell < to; cell++) {
      double gain = 0;
      for (int g = 0; g < slopes.length && held[cell] > 0; g++) {
        double rate = slopes[g].length == 0 ? 0 : slopes[g][cell] * sizes[g] / held[cell];
        double size = Math.abs(rate);
        tally[RATE] = size > tally[RATE] ? size : tally[RATE];
        tally[OWN] = g == f && size > tally[OWN] ? size : tally[OWN];
        gain += g == f || rate > 0 ? rate : 0;
      }
      if (gain > tally[GROWTH] && Math.abs(state.fields()[f][cell]) < SMALL * sizes[f]) {
        tally[GROWTH] = gain;
      }
    }
    return tally;
  }
}
