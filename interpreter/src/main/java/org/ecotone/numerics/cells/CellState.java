package org.ecotone.numerics.cells;

/**
 * The unknowns of a site at one time.
 *
 * @param fields by field and padded cell; zero where the field has no unknown
 * @param clip whether formulas see zero where a primary field has undershot
 */
record CellState(double[][] fields, double[] scalars, double time, boolean clip) {}
