package org.ecotone.geometry;

import org.ecotone.symbolic.Range;
import org.ecotone.symbolic.Symbol;
/** A quantity that is constant between known lines in space. Meshes put element edges on those lines. */
public interface Patchwork extends Symbol {
  /** The value at a point with three coordinates. */
  double at(double[] point);

  /** An interval that holds all its values. */
  Range range();
}
