package org.ecotone.numerics.mesh;

import java.util.List;
import org.ecotone.problem.geometry.Shape;

/** A division of a shape into cells, of any kind. It is immutable. */
public interface Tessellation {
  /** The number of axes along which a function varies. */
  int dimension();

  /** The whole shape that it covers or stands for. */
  Shape shape();

  int cellCount();

  /** The number of values that a continuous function has on it. */
  int nodeCount();

  /** The distance between those values near a point, along an axis. */
  double spacing(double[] point, int axis);

  /**
   * The perturbations that its symmetry cannot represent; round a disk or a ball, the first of
   * them.
   */
  List<Mesh.Mode> hiddenModes();
}
