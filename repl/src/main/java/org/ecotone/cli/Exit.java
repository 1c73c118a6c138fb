package org.ecotone.cli;

import org.ecotone.run.Failure;

/** How a call ended, from the mildest to the gravest. */
public enum Exit {
  DONE(0),
  EXPECTATION_FAILED(1),
  NO_ANSWER(3),
  INVALID(2);

  private final int code;

  Exit(int code) {
    this.code = code;
  }

  public int code() {
    return code;
  }

  public static Exit of(Failure failure) {
    return failure.kind() == Failure.Kind.NO_ANSWER ? NO_ANSWER : INVALID;
  }

  public Exit or(Exit other) {
    return other.compareTo(this) > 0 ? other : this;
  }
}
