package org.ecotone.problem;

import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Symbol;
import org.jspecify.annotations.Nullable;

/** A component of the outward unit normal. */
public record Normal(int axis) implements Symbol {
  @Override
  public String toString() {
    return "n" + Axis.SPACE.get(axis);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Normal that && axis == that.axis;
  }

  @Override
  public int hashCode() {
    return axis;
  }
}
