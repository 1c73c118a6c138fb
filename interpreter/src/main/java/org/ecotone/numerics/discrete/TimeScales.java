package org.ecotone.numerics.discrete;

import java.util.Arrays;
import org.ecotone.numerics.mesh.Mesh;

/**
 * How fast a system moves, so that the solvers need no unit of time.
 *
 * @param rate the fastest reaction, or spread across the whole site
 * @param own the fastest rate at which an unknown acts on itself, which a tiny start does not
 *     inflate
 * @param stiffness the typical rate within one cell, which sets the rounding error of an eigenvalue
 */
public record TimeScales(double rate, double stiffness, double own) {
  /** About twenty rounding errors, as a row of a cell's matrix gathers. */
  private static final double ROUNDING = 4e-15;

  /** A slower rate counts as none, since the times that it gives would overflow. */
  private static final double SLOWEST = 1e-250;

  /** Eigenvalues smaller than this cannot be told from zero. */
  public double noise() {
    return ROUNDING * stiffness;
  }

  public static TimeScales of(DiscreteSystem system, double[] state, double time) {
    double[] scale = system.scale(state);
    TimeScales[] bySite = new TimeScales[system.sites().size()];
    system.forEachSite(p -> bySite[p] = system.sites().get(p).timeScales(state, time, scale));
    double rate = Arrays.stream(bySite).mapToDouble(TimeScales::rate).max().orElse(0);
    double stiffness = Arrays.stream(bySite).mapToDouble(TimeScales::stiffness).max().orElse(0);
    if (rate == 0) {
      double[] change = system.residual(state, time, false);
      double[] held = system.mass(scale);
      for (DofRange range : system.ranges()) {
        rate = range.peak(held) > 0 ? Math.max(rate, range.peak(change) / range.peak(held)) : rate;
      }
    }
    rate = rate > SLOWEST && Double.isFinite(rate) ? rate : 1;
    double own = Arrays.stream(bySite).mapToDouble(TimeScales::own).max().orElse(0);
    return new TimeScales(rate, Math.max(rate, stiffness), own > 0 ? Math.min(own, rate) : rate);
  }

  static TimeScales of(SiteAssembler assembler, double[] state, double time, double[] scale) {
    QuadratureEvaluator volume = new QuadratureEvaluator(assembler, assembler.volume, state, time);
    QuadratureEvaluator storage =
        new QuadratureEvaluator(assembler, assembler.storage, state, time);
    Mesh mesh = assembler.mesh;
    int slots = assembler.inputs.slots;
    int fields = assembler.inputs.fieldCount;
    double[] sizes = typicalSizes(assembler, state, scale);
    double rate = 0;
    double stiffness = 0;
    double own = 0;
    double total = 0;
    for (int c = 0; c < mesh.cellCount() && fields > 0; c++) {

      double[] held = new double[fields];
      double[] capacities = storage.slopesInMiddle(c);
      for (int e = 0; e < capacities.length; e++) {
        held[assembler.storage.row(e)] +=
            Math.abs(capacities[e]) * sizes[assembler.storage.column(e)];
      }
      double[] slopes = volume.slopesInMiddle(c);
      double size = Arrays.stream(assembler.rule(c).weights()).sum();
      total += size;
      for (int e = 0; e < slopes.length; e++) {
        int row = assembler.volume.row(e);
        int column = assembler.volume.column(e);
        if (row < fields * slots && held[row / slots] > 0 && assembler.dofMap.has(c, row / slots)) {
          double slow = Math.abs(slopes[e]) * sizes[column] / held[row / slots];
          double fast = slow;
          for (int slot : new int[] {row % slots, column < fields * slots ? column % slots : 0}) {
            int direction = Math.min(slot, mesh.directions()) - 1;
            slow /= slot == 0 ? 1 : mesh.extent(direction);
            fast /= slot == 0 ? 1 : mesh.width(c, direction) / (2 * mesh.degree());
          }
          rate = Math.max(rate, slow);
          own = column / slots == row / slots ? Math.max(own, slow) : own;
          stiffness += size * fast;
        }
      }
    }
    return new TimeScales(rate, total > 0 ? stiffness / total : 0, own);
  }

  /** By column of a site's forms, the size of the unknown behind it. */
  private static double[] typicalSizes(SiteAssembler assembler, double[] state, double[] scale) {
    double[] sizes = new double[assembler.inputs.firstGiven];
    int[] starts = assembler.dofMap.starts;
    for (int column = 0; column < assembler.inputs.firstScalar; column++) {
      int f = column / assembler.inputs.slots;
      sizes[column] = starts[f] == starts[f + 1] ? 0 : scale[assembler.offset + starts[f]];
    }
    for (int s = 0; s < assembler.scalars.length; s++) {
      sizes[assembler.inputs.firstScalar + s] = Math.abs(state[assembler.scalars[s]]);
    }
    return sizes;
  }
}
