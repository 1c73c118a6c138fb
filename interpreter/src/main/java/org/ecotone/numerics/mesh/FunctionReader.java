package org.ecotone.numerics.mesh;

import java.util.function.ToDoubleFunction;

/**
 * Reads a function at a run of nearby points, keeping the polynomial of the last cell. Each thread
 * needs its own.
 */
public final class FunctionReader {
  private final ElementFunction function;
  private int cell = Mesh.NO_CELL;
  private ToDoubleFunction<double[]> polynomial = reference -> 0;

  public FunctionReader(ElementFunction function) {
    this.function = function;
  }

  /** The value at a point with three coordinates, which must lie in the mesh's shape. */
  public double at(double[] point) {
    Mesh mesh = function.mesh();
    int found = mesh.cellAt(point, cell);
    if (found != cell) {
      cell = found;
      polynomial =
          function.covers(cell) ? mesh.interpolant(function.values()[cell]) : reference -> 0;
    }
    return polynomial.applyAsDouble(mesh.referenceOf(cell, point));
  }
}
