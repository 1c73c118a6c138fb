package org.ecotone.problem;

import org.ecotone.symbolic.Axis;
import org.ecotone.symbolic.Symbol;

/** A component of the outward unit normal. */
public record Normal(int axis) implements Symbol {
  @Override
  public String toString() {
    return "n" + Axis.SPACE.get(axis);
  }
}
