package org.ecotone.problem.geometry;

import java.util.List;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.runtime.Failure;

/**
 * A quantity that is constant between known lines in space. Meshes put element edges on those
 * lines.
 */
public interface PiecewiseConstant extends Symbol {
  /** The value at a point with three coordinates; throws where there is none. */
  double at(double[] point);

  /** The lines within a box across which it changes. */
  List<Border> borders(Shape.Box window);

  /** An interval that holds all its values. */
  Range range();

  /** The same as {@link #at}, but NaN where there is no value. */
  default double valueIfAny(double[] point) {
    try {
      return at(point);
    } catch (Failure missing) {
      return Double.NaN;
    }
  }

  /**
   * The grids within a box on whose lines it changes. If there are any, it changes nowhere else,
   * and a solver may use them in place of the borders.
   */
  default List<Lattice> lattices(Shape.Box window) {
    return List.of();
  }

  /** The quantity as a patch of this shape reads it. Within the patch it has the same values. */
  default PiecewiseConstant on(Shape patch) {
    return this;
  }
}
