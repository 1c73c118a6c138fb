package org.ecotone.problem.symbolic;

import org.jspecify.annotations.Nullable;

/** A position in a kernel's input array. */
record Slot(int index) implements Symbol {
  /** A prime near 2³² over the golden ratio, which scatters neighbouring indices (Knuth 1973). */
  private static final int SCATTER = 0x9E3779B1;

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Slot that && index == that.index;
  }

  @Override
  public int hashCode() {
    return index * SCATTER;
  }
}
