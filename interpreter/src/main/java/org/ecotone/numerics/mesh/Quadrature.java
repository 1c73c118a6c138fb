package org.ecotone.numerics.mesh;

/**
 * Points of a cell or of one of its faces. Basis 0 gives values and basis 1 + d the derivative
 * along axis d. The points of a face are nodes, and have normals.
 */
public record Quadrature(
    double[] weights, double[][] points, BasisValues[] bases, double[][] normals) {

  public int size() {
    return weights.length;
  }

  /** The point halfway down the list, at which one sample stands for the cell or the face. */
  public int middle() {
    return size() / 2;
  }

  /** The node that a face's point q is. */
  public int node(int q) {
    return bases[0].nodes()[q][0];
  }
}
