package org.ecotone.numerics.mesh;

/**
 * The means of a function over a shape's part of each cell of a lattice, row by row from the first.
 *
 * @param means by true area; NaN where the shape covers none of the cell
 * @param shares how much of each cell the shape covers, from 0 to 1
 */
public record CellMeans(double[] means, double[] shares) {
  /** A smaller share of a cell is a sliver left by rounding, where an edge follows the lattice. */
  public static final double SLIVER = 1e-6;
}
