package org.ecotone.eval;

/**
 * Turns inexact numbers into plain ones, where no error can be carried along: into a formula, a
 * shape or a time. The whole question is then asked again with those numbers moved by their errors,
 * and the difference is added to its own.
 */
public final class Rounding {
  private final boolean moved;
  private volatile boolean lost;

  public Rounding(boolean moved) {
    this.moved = moved;
  }

  public double plain(Value.Num number) {
    if (!(number.error() > 1e-14 * Math.abs(number.value()))) {
      return number.value();
    }
    lost = true;
    // Unequal moves keep two errors from cancelling.
    return moved
        ? number.value()
            + number.error() * (1 + Math.floorMod(Double.hashCode(number.value()), 64) / 32.0)
        : number.value();
  }

  /** Whether any error was dropped. */
  public boolean lostErrors() {
    return lost;
  }
}
