package org.ecotone.numerics.discrete;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.Tessellation;
import org.ecotone.problem.Equation;

/**
 * Gives the tails of a steady state digits of their own, on one axis. The usual refinement is
 * against the peak, which leaves noise where a field has decayed to the rounding of that. Ratios,
 * logarithms and roots of such values need cells that each span only a few e-folds. The rule is our
 * own.
 */
public final class SteadyTails {
  /** Only a question about a tiny value, or a very tight tolerance, comes to this resolution. */
  private static final int FIRST_LEVEL = 4;

  /** By this one, two moves have been seen between resolutions that both hold the tails. */
  public static final int CONFIRMED_LEVEL = FIRST_LEVEL + 2;

  /** Above this share of the peak, the usual refinement gives enough digits. */
  private static final double TAIL = 1e-4;

  /** The most by which a field may fall within a cell: eight e-folds. */
  private static final double FALL = 3000;

  /** The narrowest cell that is halved, as a share of the axis, so that a true zero is cheap. */
  private static final double NARROWEST = 1e-3;

  /** Enough for a tail that falls to {@link TailResolution#LEAST} on both sides of a source. */
  private static final int MAX_CELLS = 300;

  private SteadyTails() {}

  public static boolean serves(Meshes meshes) {
    return meshes.bySite().values().stream().mapToInt(Tessellation::dimension).max().orElse(0) == 1;
  }

  /** The system's meshes, with the cells halved once in which a tail falls too far. */
  public static Meshes refined(DiscreteSystem system, double[] state, Resolution resolution) {
    Meshes meshes = system.meshes();
    if (resolution.level() < FIRST_LEVEL || !serves(meshes)) {
      return meshes;
    }
    Solution solution = system.solution(state);
    for (Equation.Field field : system.problem().fields()) {
      Mesh mesh = system.meshes().elements(field.site()).orElseThrow();
      if (field.unknown().isPrimary()
          && field.isContinuous()
          && !field.hasMovingKinks()
          && mesh.cellCount() < MAX_CELLS) {
        ElementFunction function = requireNonNull(solution.fields().get(field.unknown())).on(mesh);
        double peak = function.peak();
        Mesh finer =
            mesh.split(
                (cell, axis) ->
                    mesh.width(cell, 0) > NARROWEST * mesh.extent(0)
                        && fallsTooFar(function.values()[cell], peak));
        if (!finer.equals(mesh)) {
          meshes = meshes.covering(new Meshes(Map.of(field.site(), finer)));
        }
      }
    }
    return meshes;
  }

  /** The ends are left out, since one may lie on an absorbing edge. */
  private static boolean fallsTooFar(double[] values, double peak) {
    double highest = Vectors.peak(values);
    double lowest = highest;
    for (int i = 1; i + 1 < values.length; i++) {
      lowest = Math.min(lowest, values[i]);
    }
    return highest > TailResolution.LEAST * peak && lowest < TAIL * peak && highest > FALL * lowest;
  }
}
