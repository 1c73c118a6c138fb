package org.ecotone.problem.geometry;

/** Reads parts of a grid. Implementations are values: equal ones read the same numbers. */
public interface CellReader {
  /** The window lies within the grid's layout, and within the limit on cells. */
  CellValues read(CellWindow window);
}
