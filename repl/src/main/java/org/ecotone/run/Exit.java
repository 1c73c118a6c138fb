package org.ecotone.run;

import org.ecotone.api.EcotoneException;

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

  public static Exit of(EcotoneException failure) {
    return failure.isBadInput() ? INVALID : NO_ANSWER;
  }

  public Exit or(Exit other) {
    return other.compareTo(this) > 0 ? other : this;
  }
}
