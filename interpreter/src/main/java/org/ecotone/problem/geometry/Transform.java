package org.ecotone.problem.geometry;

/**
 * The map from a file's own coordinates to the model's frame, and back. It is a value, and threads
 * may share it. Points are (x, y), with longitude first.
 */
public interface Transform {
  double[] toFrame(double x, double y);

  double[] fromFrame(double x, double y);

  /** Whether each coordinate in the frame rises with the file's, and ignores the other. */
  boolean keepsAxes();

  /** Whether straight lines stay straight. */
  boolean isAffine();

  /** The true lengths of the frame. */
  Metric metric();
}
