package org.ecotone.query;

/** Which extreme is wanted. */
enum Sense {
  LEAST(1),
  GREATEST(-1);

  private final int sign;

  Sense(int sign) {
    this.sign = sign;
  }

  /** The factor that makes this extreme a minimum. */
  double toMinimum() {
    return sign;
  }

  /** The factor that makes it a maximum. */
  double toMaximum() {
    return -sign;
  }
}
