package org.ecotone.trust;

/** Abandons a draw that is ill posed, or whose reference is not accurate enough. */
final class Redraw extends RuntimeException {
  private static final long serialVersionUID = 1;

  private Redraw() {}

  static void unless(boolean acceptable) {
    if (!acceptable) {
      throw new Redraw();
    }
  }
}
