package org.ecotone.numerics.discrete;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.symbolic.Form;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a site's Jacobian that take gradients to fluxes and depend on neither the state
 * nor the time. They are the dearest to assemble, so each cell's are kept while memory allows.
 */
final class Stiffness {
  /** The most entries that a site keeps, which is 32 MB. */
  private static final double MAX_KEPT = 4e6;

  /** A mesh that is factorised only so many times would not repay the memory. */
  private static final int USES_BEFORE_KEEPING = 2;

  /** Entries of the volume form: those described above, and the others. */
  final int[] fixed;

  final int[] varying;
  private final double[] @Nullable [][] kept;

  private int assemblies;

  Stiffness(Form volume, KernelInputs inputs, Mesh mesh) {

    boolean[] isFixed = new boolean[volume.entries()];
    for (int e = 0; e < isFixed.length; e++) {
      isFixed[e] =
          isGradient(volume.row(e), inputs)
              && isGradient(volume.column(e), inputs)
              && !volume.reads(e, 0, inputs.firstGiven)
              && !volume.reads(e, inputs.time, inputs.time + 1);
    }
    fixed = IntStream.range(0, isFixed.length).filter(e -> isFixed[e]).toArray();
    varying = IntStream.range(0, isFixed.length).filter(e -> !isFixed[e]).toArray();
    double size = (double) mesh.nodesPerCell() * inputs.fieldCount;
    boolean fits = mesh.dimension() < 3 && mesh.cellCount() * size * size < MAX_KEPT;
    kept = new double[fits ? mesh.cellCount() : 0][][];
  }

  private static boolean isGradient(int index, KernelInputs inputs) {
    return index < inputs.firstScalar && index % inputs.slots > 0;
  }

  /** Fills a cell's zeroed matrix with what {@code assemble} would. */
  void fill(int cell, double[][] matrix, Consumer<double[][]> assemble) {
    double[][] known = cell < kept.length ? kept[cell] : null;
    if (known != null) {
      for (int i = 0; i < matrix.length; i++) {
        System.arraycopy(known[i], 0, matrix[i], 0, matrix.length);
      }
      return;
    }
    assemble.accept(matrix);

    if (cell < kept.length && ++assemblies > USES_BEFORE_KEEPING * kept.length) {
      kept[cell] = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    }
  }
}
