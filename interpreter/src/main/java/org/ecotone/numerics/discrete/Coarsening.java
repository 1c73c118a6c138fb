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

/** On one axis, gives back the cells that a front has left behind. */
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
    for (SiteAssembler part : system.parts()) {
      if (part.mesh.dimension() == 1
          && part.mesh instanceof TensorMesh own
          && base.of(part.local.site()) instanceof TensorMesh first) {
        List<ElementFunction> profiles =
            IntStream.range(0, part.primary.length).mapToObj(f -> part.profile(f, state)).toList();
        TensorMesh mesh = own;
        for (int pass = 0; pass < PASSES; pass++) {
          mesh = merged(profiles, mesh, first, MARGIN * roughness);
        }
        coarser.put(part.local.site(), mesh);
      }
    }
    return system.meshes().with(coarser);
  }

  private static TensorMesh merged(
      List<ElementFunction> profiles, TensorMesh mesh, TensorMesh base, double allowed) {
    BitSet kept = new BitSet();
    // Holding some cells back pairs the others differently, so the new pairs are tried too.
    for (int known = -1; kept.cardinality() > known; ) {
      known = kept.cardinality();
      TensorMesh trial = mesh.merged(cell -> !kept.get(cell), base);
      for (ElementFunction original : trial.equals(mesh) ? List.<ElementFunction>of() : profiles) {
        ElementFunction back = original.on(trial).on(original.mesh());
        double peak = original.peak();
        for (int c = 0; c < back.values().length; c++) {
          double[] values = original.values()[c];
          if (original.covers(c)
              && (Vectors.peak(Vectors.sum(values, -1, back.values()[c])) > allowed * peak
                  || Arrays.stream(values)
                      .anyMatch(value -> Math.abs(value) < TailResolution.RARE * peak))) {
            kept.set(mesh.cellAt(original.mesh().centre(c), -1));
          }
        }
      }
    }
    return mesh.merged(cell -> !kept.get(cell), base);
  }
}
