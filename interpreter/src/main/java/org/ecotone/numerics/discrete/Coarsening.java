package org.ecotone.numerics.discrete;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.TensorMesh;
import org.ecotone.problem.Site;

/**
 * On one axis, gives back the cells that a front has left behind. The rule is our own: two cells
 * merge only if every field survives interpolation there and back, and is nowhere small in them.
 */
public final class Coarsening {
  /**
   * A merge may change a field by this share of the roughness at which the cell would be halved
   * again.
   */
  private static final double MARGIN = 0.01;

  /** Each pass can halve the number of cells. */
  private static final int PASSES = 4;

  private Coarsening() {}

  /** The meshes without needless cells, but with all those of {@code base}. */
  public static Meshes of(DiscreteSystem system, double[] state, Meshes base, double roughness) {
    Map<Site, Mesh> coarser = new HashMap<>();
    for (SiteAssembler assembler : system.assemblers()) {
      if (assembler.mesh.dimension() == 1
          && assembler.mesh instanceof TensorMesh own
          && base.of(assembler.equations.site()) instanceof TensorMesh first) {
        List<ElementFunction> functions =
            IntStream.range(0, assembler.primary.length)
                .mapToObj(f -> assembler.function(f, state))
                .toList();
        TensorMesh mesh = own;
        for (int pass = 0; pass < PASSES; pass++) {
          mesh = merged(functions, mesh, first, MARGIN * roughness);
        }
        coarser.put(assembler.equations.site(), mesh);
      }
    }
    return system.meshes().with(coarser);
  }

  private static TensorMesh merged(
      List<ElementFunction> functions, TensorMesh mesh, TensorMesh base, double allowed) {
    BitSet kept = new BitSet();
    // Holding some cells back pairs the others differently, so the new pairs are tried too.
    while (true) {
      int known = kept.cardinality();
      TensorMesh trial = mesh.merged(cell -> !kept.get(cell), base);
      if (trial.equals(mesh)) {
        return mesh;
      }
      for (ElementFunction original : functions) {
        spoiled(original, trial, allowed).stream()
            .forEach(c -> kept.set(mesh.cellAt(original.mesh().centre(c))));
      }
      if (kept.cardinality() == known) {
        return trial;
      }
    }
  }

  /** The function's own cells in which the trial mesh does not serve. */
  private static BitSet spoiled(ElementFunction original, Mesh trial, double allowed) {
    ElementFunction back = original.on(trial).on(original.mesh());
    double peak = original.peak();
    BitSet spoiled = new BitSet();
    for (int c = 0; c < back.values().length; c++) {
      double[] values = original.values()[c];
      if (original.covers(c)
          && (Vectors.peak(Vectors.sum(values, -1, back.values()[c])) > allowed * peak
              || Arrays.stream(values)
                  .anyMatch(value -> Math.abs(value) < TailResolution.SMALL * peak))) {
        spoiled.set(c);
      }
    }
    return spoiled;
  }
}
