package org.ecotone.numerics.discrete;

import java.util.List;
import org.ecotone.numerics.cells.CellMesh;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.numerics.mesh.Tessellation;
import org.ecotone.problem.Unknown;

/** One site's share of a discrete system, by elements or by cells. */
abstract sealed class SiteOperator permits SiteAssembler, CellAssembler {
  final SiteEquations equations;

  /**
   * Where this site's fields start in the state, and where its scalars stand; the system sets both
   * once.
   */
  int offset;

  int[] scalars = new int[0];

  SiteOperator(SiteEquations equations) {
    this.equations = equations;
  }

  /** The site's blocks of σM − J, with those of its fields ready to solve. */
  interface Factors {
    /** What the site leaves to the scalars' system. */
    double[][] schurComplement();

    /**
     * Solves for the fields with the scalars at zero, and gives what that takes from the scalars'
     * rows.
     */
    double[] forward(double[] b, double accuracy);

    /** Corrects the fields for the scalars, now solved. */
    void backward(double[] b);
  }

  static SiteOperator of(SiteEquations equations, Tessellation mesh, Solution background) {
    return mesh instanceof CellMesh cells
        ? new CellAssembler(equations, cells, background)
        : new SiteAssembler(equations, (Mesh) mesh, background);
  }

  /** The same site for another system, which will give it its own place in the state. */
  abstract SiteOperator copy();

  abstract Tessellation mesh();

  /** The scalars that it reads or adds to. */
  abstract List<Unknown> scalarUnknowns();

  /** A field's first unknown within the site; with the number of fields, one past the last. */
  abstract int start(int field);

  /** Adds the volume that each unknown stands for. */
  abstract void addVolumes(double[] result);

  /**
   * Writes its fields' rows of F to {@code result}, which starts at zero, and gives what it adds to
   * its scalars' rows.
   */
  abstract double[] residual(double[] state, double time, boolean clip, double[] result);

  /** The same for the mass matrix times a vector. */
  abstract void mass(double[] vector, double[] result);

  abstract boolean hasDiagonalMass();

  abstract Factors factor(Linearisation at, double[] scale);

  /** Its fields in a state, in order. */
  abstract List<? extends MeshFunction> functions(double[] state);

  /** Writes any function into the state. */
  abstract void store(int field, MeshFunction function, double[] state);

  /** Whether some formula jumps or bends at a threshold of the state. */
  abstract boolean hasThresholds();

  abstract TimeScales timeScales(double[] state, double time, double[] scale);
}
