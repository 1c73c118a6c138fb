package org.ecotone.numerics.discrete;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.ecotone.numerics.linear.SpectralAbscissa;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Site;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.geometry.Shape;

/**
 * The dispersion relation of coupled fields, with the coefficients frozen in each cell (Turing
 * 1952). It says which waves a mesh must carry, and which modes round a disk could grow. A uniform
 * state is exact on any mesh, so nothing else would reveal an instability of short wavelength.
 */
public final class Dispersion {
  /** A mesh this large is refined no further for waves that may never appear. */
  private static final int MAX_CELLS = 3000;

  /** Each mode costs an eigenvalue problem, and more than this would take too long. */
  private static final int MAX_ANGULAR_MODES = 3000;

  /** The scan starts this far above the last mode allowed, and the limit is read as far again. */
  private static final double BEYOND = 10;

  /** The longest wave that is looked for has a wavenumber this many times below a cell's limit. */
  private static final double WELL_RESOLVED = 4;

  /** The shortest is this many times shorter still. Each refinement moves the window on. */
  private static final double WINDOW = 1e3;

  /** The ratio of the steps through that window. Larger ones could miss a narrow band. */
  private static final double WINDOW_SCAN = 1.15;

  /** Only the determinant's sign is wanted, so no pivot short of underflow counts as zero. */
  private static final double SINGULAR = 1e-300;

  /** The matrices of M·u′ = (A + k²·B)·u for a wave of wavenumber k, by pair of fields. */
  private record Relation(double[][] reaction, double[][] diffusion, double[][] mass) {
    Relation(int fields) {
      this(new double[fields][fields], new double[fields][fields], new double[fields][fields]);
    }

    /** The matrix that takes the values, in slot 0, or their first derivatives. */
    double[][] inSlot(int slot) {
      return slot == 0 ? reaction : diffusion;
    }

    double[][] at(double k) {
      double[][] matrix = new double[reaction.length][];
      Arrays.setAll(matrix, f -> Vectors.sum(reaction[f], k * k, diffusion[f]));
      return matrix;
    }
  }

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
   * The perturbations that the meshes cannot represent and that could grow faster than {@code
   * floor}. A mode with m lobes on a disk of radius R has a wavenumber of at least m/R, so the
   * dispersion relation says where to stop.
   */
  public static Set<Mesh.Mode> hiddenModes(DiscreteSystem system, double[] state, double floor) {
    Set<Mesh.Mode> modes = system.hiddenModes();
    for (SiteAssembler assembler : system.assemblers()) {
      if (assembler.primary.length > 1
          && assembler.mesh.dimension() == 1
          && assembler.equations.site().shape() instanceof Shape.Ball ball) {
        double most =
            LEAST_ANGULAR_MODES
                + ball.radius() * shortestLasting(assembler, state, floor, ball.radius());
        if (!(most < MAX_ANGULAR_MODES)) {
          throw new DiscretisationFailure.TooManyAngularModes(
                  assembler.equations.site(), MAX_ANGULAR_MODES)
              .failure();
        }
        IntStream.rangeClosed(2, (int) most)
            .forEach(lobes -> modes.add(Mesh.Mode.round(lobes, ball.dimension())));
      }
    }
    return modes;
  }

  /** The largest wavenumber at which some cell's own waves could grow faster than {@code floor}. */
  private static double shortestLasting(
      SiteAssembler assembler, double[] state, double floor, double radius) {
    QuadratureEvaluator volume = new QuadratureEvaluator(assembler, assembler.volume, state, 0);
    QuadratureEvaluator storage = new QuadratureEvaluator(assembler, assembler.storage, state, 0);
    double shortest = 0;
    for (int c = 0; c < assembler.mesh.cellCount(); c++) {
      DoubleUnaryOperator growth = relation(assembler, volume, storage, c);
      double highest = BEYOND * MAX_ANGULAR_MODES / radius;
      // A field with no flux gives short waves a rate of its own, which radial waves show as well.
      double limit = growth.applyAsDouble(BEYOND * highest);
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
      SiteAssembler assembler, QuadratureEvaluator volume, QuadratureEvaluator storage, int cell) {
    int n = assembler.primary.length;
    int slots = assembler.inputs.slots;
    Relation relation = new Relation(n);
    double[] slopes = volume.slopesInMiddle(cell);
    for (int e = 0; e < slopes.length; e++) {
      int row = assembler.volume.row(e);
      int column = assembler.volume.column(e);
      if (row < n * slots && column < n * slots && row % slots == column % slots) {
        relation.inSlot(row % slots)[row / slots][column / slots] = slopes[e];
      }
    }
    double[] capacities = storage.slopesInMiddle(cell);
    for (int e = 0; e < capacities.length; e++) {
      int column = assembler.storage.column(e);
      if (column < n * slots && column % slots == 0) {
        relation.mass()[assembler.storage.row(e)][column / slots] = capacities[e];
      }
    }
    int[] present = IntStream.range(0, n).filter(f -> assembler.dofMap.has(cell, f)).toArray();
    return k -> SpectralAbscissa.of(relation.at(k), relation.mass(), present);
  }

  /**
   * Halves, once, the cells that are wider than their degree over the wavenumber of a growing wave.
   * A site with one field is looked at only if {@code loneFieldsToo}, since there a short wave
   * grows only on an unstable state.
   */
  public static Meshes refined(DiscreteSystem system, double[] state, boolean loneFieldsToo) {
    Map<Site, Mesh> changed = new HashMap<>();
    double[] scale = system.scale(state);
    for (SiteAssembler assembler : system.assemblers()) {
      Mesh mesh = assembler.mesh;
      if (assembler.primary.length > (loneFieldsToo ? 0 : 1)
          && mesh.dimension() > 0
          && mesh.cellCount() < MAX_CELLS) {
        QuadratureEvaluator evaluator =
            new QuadratureEvaluator(assembler, assembler.volume, state, 0);
        double[] wavenumbers = new double[mesh.cellCount()];
        Arrays.setAll(wavenumbers, c -> shortestGrowing(assembler, evaluator, c, scale));
        changed.put(
            assembler.equations.site(),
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
      SiteAssembler assembler, QuadratureEvaluator evaluator, int cell, double[] scale) {
    int n = assembler.primary.length;
    int slots = assembler.inputs.slots;
    double[] slopes = evaluator.slopesInMiddle(cell);
    // Negated, and with each field at its typical size.
    Relation decay = new Relation(n);
    for (int e = 0; e < slopes.length; e++) {
      int row = assembler.volume.row(e);
      int column = assembler.volume.column(e);
      if (row < n * slots
          && column < n * slots
          && row % slots == column % slots
          && row % slots < 2
          && assembler.dofMap.has(cell, row / slots)
          && assembler.dofMap.has(cell, column / slots)) {
        decay.inSlot(row % slots)[row / slots][column / slots] =
            -slopes[e] * scale[assembler.offset + assembler.dofMap.starts[column / slots]];
      }
    }
    double longest = assembler.mesh.degree() / (WELL_RESOLVED * assembler.mesh.width(cell, 0));
    double reference = 0;
    for (double k = WINDOW * longest; k > longest; k /= WINDOW_SCAN) {
      double sign = determinantSign(decay, k);
      if (reference * sign < 0) {
        return k;
      }
      reference = reference == 0 ? sign : reference;
    }
    return 0;
  }

  private static double determinantSign(Relation decay, double k) {
    double[][] matrix = decay.at(k);
    for (int i = 0; i < matrix.length; i++) {
      // Damping is understated a little, so that waves on the verge of growing are resolved too.
      matrix[i][i] -= MARGIN * Math.abs(decay.reaction()[i][i]);
      double size = Vectors.peak(matrix[i]);
      matrix[i] = Vectors.scaled(size > 0 ? 1 / size : 0, matrix[i]);
      matrix[i][i] = size > 0 ? matrix[i][i] : 1;
    }
    return Math.signum(
        new LUDecomposition(new Array2DRowRealMatrix(matrix, false), SINGULAR).getDeterminant());
  }
}
