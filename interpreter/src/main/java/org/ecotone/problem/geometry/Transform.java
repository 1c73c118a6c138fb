package org.ecotone.problem.geometry;

import java.util.OptionalDouble;

/**
 * The map from a file's own coordinates to the model's frame, and back. It is a value, and threads
 * may share it. Points are (x, y), with longitude first. A point that has no image gives NaN.
 */
public interface Transform {
  double[] toFrame(double x, double y);

  double[] fromFrame(double x, double y);

  /** Whether each coordinate in the frame rises with the file's, and ignores the other. */
  boolean keepsAxes();

  /** Whether straight lines stay straight. */
  boolean isAffine();

  /** A whole turn in the file's x, if that is a longitude. */
  default OptionalDouble turn() {
    return OptionalDouble.empty();
  }

  /**
   * The file's x at which {@link #toFrame} jumps from the frame's east end to its west, if that
   * lies within a grid. On each side of it the axes are kept. An outline is never torn.
   */
  default OptionalDouble seam() {
    return OptionalDouble.empty();
  }

  /** The true lengths of the frame. */
  Metric metric();
}
