package org.ecotone.language.eval;

import org.ecotone.runtime.Failure;

/**
 * Turns inexact numbers into plain ones, where no error can be carried along: into a formula, a
 * shape or a time. The whole question is then asked again with those numbers moved by their errors,
 * and the difference is added to its own.
 */
public final class Rounding {
  /** A relative error below this is the rounding that every number has, and is not followed. */
  private static final double ROUNDING_ERROR = 1e-14;

  /** Each number moves by 1 to 3 times its error, in one of this many sizes, picked by its bits. */
  private static final int MOVE_SIZES = 64;

  /** -1, 0 or 1: the factor of each move. */
  private final int sign;

  private volatile boolean lost;

  private Rounding(int sign) {
    this.sign = sign;
  }

  /** Takes each number as it is. */
  public static Rounding unmoved() {
    return new Rounding(0);
  }

  /** Moves each number up by a little more than its error. */
  public static Rounding upwards() {
    return new Rounding(1);
  }

  /** Moves numbers the other way, for one that sits on a limit of the model. */
  public static Rounding downwards() {
    return new Rounding(-1);
  }

  public double plain(Value.Num number) {
    if (!(number.error() > ROUNDING_ERROR * Math.abs(number.value()))) {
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
        + sign
            * number.error()
            * (1 + Math.floorMod(Double.hashCode(number.value()), MOVE_SIZES) / (MOVE_SIZES / 2.0));
  }

  /** Whether any error was dropped. */
  public boolean lostErrors() {
    return lost;
  }
}
