package org.ecotone.numerics.discrete;

import java.util.Arrays;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.Quadrature;

/**
 * How fast a system moves, so that the solvers need no unit of time.
 *
 * @param rate the fastest reaction, or spread across the whole site
 * @param own the fastest rate at which an unknown acts on itself, which a tiny start does not
 *     inflate
 * @param stiffness the typical rate within one cell, which sets the rounding error of an eigenvalue
 */
public record TimeScales(double rate, double stiffness, double own) {

  /** Eigenvalues smaller than this cannot be told from zero. */
  public double noise() {
    return 4e-15 * stiffness;
  }

  public static TimeScales of(DiscreteSystem system, double[] state, double time) {
    double[] scale = system.scale(state);
    TimeScales[] paces = new TimeScales[system.parts().size()];
    system.forEachPart(p -> paces[p] = of(system.parts().get(p), state, time, scale));
    double rate = Arrays.stream(paces).mapToDouble(TimeScales::rate).max().orElse(0);
    double stiffness = Arrays.stream(paces).mapToDouble(TimeScales::stiffness).max().orElse(0);
    if (rate == 0) {
      double[] change = system.residual(state, time, false);
      double[] held = system.mass(scale);
      for (DofRange unit : system.units()) {
        rate = unit.peak(held) > 0 ? Math.max(rate, unit.peak(change) / unit.peak(held)) : rate;
      }
    }
    rate = rate > 0 && Double.isFinite(rate) ? rate : 1;
    double own = Arrays.stream(paces).mapToDouble(TimeScales::own).max().orElse(0);
    return new TimeScales(rate, Math.max(rate, stiffness), own > 0 ? Math.min(own, rate) : rate);
  }

  private static TimeScales of(SiteAssembler part, double[] state, double time, double[] scale) {
    QuadratureEvaluator volume = new QuadratureEvaluator(part, part.volume, state, time, false);
    QuadratureEvaluator storage = new QuadratureEvaluator(part, part.storage, state, time, false);
    Mesh mesh = part.mesh;
    int slots = part.inputs.slots;
    int fields = part.inputs.fieldCount;
    double[] sizes = new double[part.inputs.firstGiven];
    Arrays.setAll(
        sizes,
        column ->
            column >= part.inputs.firstScalar
                ? Math.abs(state[part.scalars[column - part.inputs.firstScalar]])
                : part.dofMap.starts[column / slots] == part.dofMap.starts[column / slots + 1]
                    ? 0
                    : scale[part.offset + part.dofMap.starts[column / slots]]);
    double rate = 0;
    double stiffness = 0;
    double own = 0;
    double total = 0;
    for (int c = 0; c < mesh.cellCount() && fields > 0; c++) {
      Quadrature rule = part.rule(c);
      volume.enter(c, part.constants[c]);
      storage.enter(c, part.constants[c]);
      // Points on the edge may be singular, and are pinned if so.
      int q = rule.size() / 2;
      volume.move(rule, q);
      storage.move(rule, q);
      double[] held = new double[fields];
      double[] capacities = storage.differentiate();
      for (int e = 0; e < capacities.length; e++) {
        held[part.storage.row(e)] += Math.abs(capacities[e]) * sizes[part.storage.column(e)];
      }
      double[] slopes = volume.differentiate();
      double size = Arrays.stream(rule.weights()).sum();
      total += size;
      for (int e = 0; e < slopes.length; e++) {
        int row = part.volume.row(e);
        int column = part.volume.column(e);
        if (row < fields * slots && held[row / slots] > 0 && part.dofMap.has(c, row / slots)) {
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
}
