package org.ecotone.problem.geometry;

import java.util.List;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;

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
}
