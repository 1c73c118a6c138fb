package org.ecotone.numerics.periodic;

import org.ecotone.Models;
import org.ecotone.numerics.discrete.DiscreteSystem;

/** Equations whose periodic orbits are known exactly. */
final class Oscillators {
  /** Its orbit is u = 2 + (cos t + sin t)/2, with the multiplier exp(−2π). */
  static final String FORCED = "season 2*pi; species u { growth 2 + cos(t) - u }";

  private Oscillators() {}

  /**
   * The normal form of a Hopf bifurcation about (3, 3). In polar coordinates r′ = a·r·(1 − r²) and
   * θ′ = 1, so the unit circle has the period 2π and the multiplier exp(−4πa).
   */
  static DiscreteSystem hopf(double a) {
    String radial = "(" + a + ")*(1 - (u - 3)^2 - (v - 3)^2)";
    return Models.system(
        "species u { growth "
            + radial
            + "*(u - 3) - (v - 3) }; species v { growth "
            + radial
            + "*(v - 3) + (u - 3) }");
  }

  static double[] atRadius(double radius) {
    return new double[] {3 + radius, 3};
  }

  static double radius(double[] state) {
    return Math.hypot(state[0] - 3, state[1] - 3);
  }
}
