package org.ecotone.language.eval;

import org.ecotone.runtime.Failure;

/**
 * Turns inexact numbers into plain ones, where no error can be carried along: into a formula, a
 * shape or a time. The whole question is then asked again with those numbers moved by their errors,
 * and the difference is added to its own.
 */
public final class Rounding {
  /** The direction in which numbers are moved, or 0. */
  private final int sign;

  private volatile boolean lost;

  public Rounding(boolean moved) {
    this(moved ? 1 : 0);
  }

  private Rounding(int sign) {
    this.sign = sign;
  }

  /** Moves numbers the other way, for one that sits on a limit of the model. */
  public static Rounding downwards() {
    return new Rounding(-1);
  }

  public double plain(Value.Num number) {
    if (!(number.error() > 1e-14 * Math.abs(number.value()))) {
      return number.value();
    }
    if (!Double.isFinite(number.error())) {
      throw Failure.noAnswer(
          null,
          "A number that the model is built from is not known: it could not be found to any accuracy.",
          "`show` it to see why.");
    }
    lost = true;
    // Unequal moves keep two errors from cancelling.
    return number.value()
        + sign * number.error() * (1 + Math.floorMod(Double.hashCode(number.value()), 64) / 32.0);
  }

  /** Whether any error was dropped. */
  public boolean lostErrors() {
    return lost;
  }
}
