package org.ecotone.problem.geometry;

/** What a file says of its grid, apart from the values. Implementations are values. */
public interface GridHeader {
  /** The file's name as the model writes it. */
  String name();

  /** From 1. */
  int band();

  GridLayout layout();

  /** A cell of the layout by its row and column in the file, for a message. */
  String describe(int column, int row);

  /**
   * A sentence on where the grid and a point of the frame that it misses lie on the Earth, or
   * nothing. {@code what} names the point.
   */
  String whereabouts(double[] middle, String what, double[] missed);
}
