package org.ecotone.problem.symbolic;

import org.jspecify.annotations.Nullable;

/** A position in a kernel's input array. */
record Slot(int index) implements Symbol {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Slot that && index == that.index;
  }

  @Override
  public int hashCode() {
    return index * 0x9E3779B1;
  }
}
