package org.ecotone.discrete;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.ecotone.linear.Vectors;
import org.ecotone.mesh.Mesh;
import org.ecotone.mesh.Quadrature;
import org.ecotone.problem.Site;

/**
 * Refines a mesh until it can carry the waves that coupled fields amplify. A uniform state is exact
 * on any mesh, so nothing else would reveal a Turing instability of short wavelength.
 */
public final class Dispersion {
  private static final int MAX_CELLS = 3000;

  private Dispersion() {}

  public static Meshes refined(DiscreteSystem system, double[] state, boolean loneFieldsToo) {
    Map<Site, Mesh> changed = new HashMap<>();
    double[] scale = system.scale(state);
    for (Part part : system.parts()) {
      Mesh mesh = part.mesh;
      if (part.primary.length > (loneFieldsToo ? 0 : 1)
          && mesh.dimension() > 0
          && mesh.cellCount() < MAX_CELLS) {
        Probe probe = new Probe(part, part.volume, state, 0, false);
        double[] wavenumbers = new double[mesh.cellCount()];
        Arrays.setAll(wavenumbers, c -> shortestGrowing(part, probe, c, scale));
        changed.put(
            part.local.site(),
            mesh.split(
                (cell, direction) ->
                    wavenumbers[cell] * mesh.width(cell, direction) > mesh.degree()));
      }
    }
    return system.meshes().with(changed);
  }

  /**
   * The largest k at which det(k²D − A) has not yet the sign of short waves, or nearly so; 0 if
   * there is none.
   */
  private static double shortestGrowing(Part part, Probe probe, int cell, double[] scale) {
    int n = part.primary.length;
    int slots = part.inputs.slots;
    Quadrature rule = part.rule(cell);
    probe.enter(cell, part.constants[cell]);
    probe.move(rule, rule.size() / 2);
    double[] slopes = probe.differentiate();
    double[][][] byOrder = new double[2][n][n];
    for (int e = 0; e < slopes.length; e++) {
      int row = part.volume.row(e);
      int column = part.volume.column(e);
      if (row < n * slots
          && column < n * slots
          && row % slots == column % slots
          && row % slots < 2
          && part.layout.has(cell, row / slots)
          && part.layout.has(cell, column / slots)) {
        byOrder[row % slots][row / slots][column / slots] =
            -slopes[e] * scale[part.offset + part.layout.starts[column / slots]];
      }
    }
    double longest = part.mesh.degree() / (4 * part.mesh.width(cell, 0));
    double reference = 0;
    for (double k = 1e3 * longest; k > longest; k /= 1.15) {
      // Damping is understated a little, so that waves on the verge of growing are resolved too.
      double[][] matrix = new double[n][n];
      for (int i = 0; i < n; i++) {
        matrix[i] = Vectors.sum(byOrder[0][i], k * k, byOrder[1][i]);
        matrix[i][i] -= 0.1 * Math.abs(byOrder[0][i][i]);
        double size = Vectors.peak(matrix[i]);
        matrix[i] = Vectors.scaled(size > 0 ? 1 / size : 0, matrix[i]);
        matrix[i][i] = size > 0 ? matrix[i][i] : 1;
      }
      double sign =
          Math.signum(
              new LUDecomposition(new Array2DRowRealMatrix(matrix, false), 1e-300)
                  .getDeterminant());
      if (reference * sign < 0) {
        return k;
      }
      reference = reference == 0 ? sign : reference;
    }
    return 0;
  }
}
