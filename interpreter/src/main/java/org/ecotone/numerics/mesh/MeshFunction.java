package org.ecotone.numerics.mesh;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoublePredicate;

/** A function on a tessellation. Outside its support it counts as zero. */
public interface MeshFunction {
  /** A node's position, and the function's value there. */
  record NodalValue(double[] point, double value) {}

  /** Integrals over the support. {@code error} is that of the rule, as far as it shows. */
  record Sums(double integral, double magnitude, double error, double area) {}

  /** An extreme value, NaN if there is no support, and the error with which it is read. */
  record Extreme(double value, double truncation) {}

  Tessellation mesh();

  /** Whether it is continuous by construction. */
  boolean smooth();

  /** The largest magnitude. */
  double peak();

  /** The first node, in the order of the cells, whose value fails a test. */
  Optional<NodalValue> firstFailing(DoublePredicate test);

  /** The value at a point, as the limit from the side of {@code near}. */
  double at(double[] point, double[] near);

  /** The error with which a value is read near a point. */
  double truncationAt(double[] near);

  /** The greatest value, or with a {@code sign} of −1 the least. */
  Extreme extreme(double sign);

  Sums sums();

  /** The same function on a mesh of elements, by its values at their nodes. */
  default ElementFunction on(Mesh target) {
    double[][] values = new double[target.cellCount()][target.nodesPerCell()];
    for (int c = 0; c < values.length; c++) {
      int cell = c;
      Arrays.setAll(
          values[c],
          local -> at(target.position(cell, target.reference(local)), target.centre(cell)));
    }
    return new ElementFunction(target, values, smooth());
  }

  /** The absolute value, times a factor. */
  MeshFunction magnitude(double factor);

  /** About how much memory it holds, with the cells that it lies on. */
  long bytes();
}
