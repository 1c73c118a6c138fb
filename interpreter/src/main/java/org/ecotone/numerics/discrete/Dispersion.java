package org.ecotone.numerics.discrete;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.ecotone.numerics.linear.SpectralAbscissa;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.Quadrature;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.runtime.Failure;

/**
 * Refines a mesh until it can carry the waves that coupled fields amplify. A uniform state is exact
 * on any mesh, so nothing else would reveal a Turing instability of short wavelength.
 */
public final class Dispersion {
  private static final int MAX_CELLS = 3000;

  private static final int MAX_ANGULAR_MODES = 3000;

  /**
   * Modes round a disk that are always examined, since an edge can hold waves that its inside would
   * damp.
   */
  private static final int LEAST_ANGULAR_MODES = 4;

  /**
   * Wavenumbers are scanned in steps of this ratio, which no band of growing waves that matters
   * falls between.
   */
  private static final double SCAN = 1.1;

  /**
   * A wave counts if it decays this share of the reactions' rate faster than it needs to, since
   * states are not uniform.
   */
  private static final double MARGIN = 0.1;

  private Dispersion() {}

  /**
   * The disturbances that the meshes cannot represent and that could grow faster than {@code
   * floor}. A mode with m lobes on a disk of radius R has a wavenumber of at least m/R, so the
   * dispersion relation says where to stop.
   */
  public static Set<Mesh.Mode> hiddenModes(DiscreteSystem system, double[] state, double floor) {
    Set<Mesh.Mode> modes = system.hiddenModes();
    for (SiteAssembler part : system.parts()) {
      if (part.primary.length > 1
          && part.mesh.dimension() == 1
          && part.local.site().shape() instanceof Shape.Ball ball) {
        double most =
            LEAST_ANGULAR_MODES
                + ball.radius() * shortestLasting(part, state, floor, ball.radius());
        if (!(most < MAX_ANGULAR_MODES)) {
          throw Failure.limit(
              null,
              "More than "
                  + MAX_ANGULAR_MODES
                  + " patterns round `"
                  + part.local.site()
                  + "` would have to be tested for stability.",
              "Use a smaller patch.");
        }
        IntStream.rangeClosed(2, (int) most)
            .forEach(lobes -> modes.add(Mesh.Mode.round(lobes, ball.dimension())));
      }
    }
    return modes;
  }

  /** The largest wavenumber at which some cell's own waves could grow faster than {@code floor}. */
  private static double shortestLasting(
      SiteAssembler part, double[] state, double floor, double radius) {
    QuadratureEvaluator volume = new QuadratureEvaluator(part, part.volume, state, 0, false);
    QuadratureEvaluator storage = new QuadratureEvaluator(part, part.storage, state, 0, false);
    double shortest = 0;
    for (int c = 0; c < part.mesh.cellCount(); c++) {
      DoubleUnaryOperator growth = relation(part, volume, storage, c);
      double highest = 10.0 * MAX_ANGULAR_MODES / radius;
      // An immobile field gives short waves a rate of its own, which radial waves show as well.
      double limit = growth.applyAsDouble(10 * highest);
      double least =
          Math.max(
              floor - MARGIN * Math.abs(growth.applyAsDouble(0)), limit + MARGIN * Math.abs(limit));
      for (double k = highest; k > Math.max(shortest, 1 / radius); k /= SCAN) {
        shortest = growth.applyAsDouble(k) >= least ? SCAN * k : shortest;
      }
    }
    return shortest;
  }

  /** The growth of a wave against its wavenumber, with the coefficients of a cell's middle. */
  private static DoubleUnaryOperator relation(
      SiteAssembler part, QuadratureEvaluator volume, QuadratureEvaluator storage, int cell) {
    int n = part.primary.length;
    int slots = part.inputs.slots;
    double[][][] terms = new double[3][n][n];
    for (QuadratureEvaluator probe : List.of(volume, storage)) {
      probe.enter(cell, part.constants[cell]);
      probe.move(part.rule(cell), part.rule(cell).size() / 2);
      double[] slopes = probe.differentiate();
      for (int e = 0; e < slopes.length; e++) {
        int row = probe.equals(storage) ? slots * probe.form.row(e) : probe.form.row(e);
        int column = probe.form.column(e);
        if (row < n * slots && column < n * slots && row % slots == column % slots) {
          terms[probe.equals(storage) ? 2 : row % slots][row / slots][column / slots] = slopes[e];
        }
      }
    }
    int[] present = IntStream.range(0, n).filter(f -> part.dofMap.has(cell, f)).toArray();
    return k -> {
      double[][] matrix = new double[n][];
      Arrays.setAll(matrix, f -> Vectors.sum(terms[0][f], k * k, terms[1][f]));
      return SpectralAbscissa.of(matrix, terms[2], present);
    };
  }

  public static Meshes refined(DiscreteSystem system, double[] state, boolean loneFieldsToo) {
    Map<Site, Mesh> changed = new HashMap<>();
    double[] scale = system.scale(state);
    for (SiteAssembler part : system.parts()) {
      Mesh mesh = part.mesh;
      if (part.primary.length > (loneFieldsToo ? 0 : 1)
          && mesh.dimension() > 0
          && mesh.cellCount() < MAX_CELLS) {
        QuadratureEvaluator probe = new QuadratureEvaluator(part, part.volume, state, 0, false);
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
  private static double shortestGrowing(
      SiteAssembler part, QuadratureEvaluator probe, int cell, double[] scale) {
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
          && part.dofMap.has(cell, row / slots)
          && part.dofMap.has(cell, column / slots)) {
        byOrder[row % slots][row / slots][column / slots] =
            -slopes[e] * scale[part.offset + part.dofMap.starts[column / slots]];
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
