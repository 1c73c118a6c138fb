package org.ecotone.numerics.discrete;

import org.ecotone.numerics.mesh.Mesh;

/**
 * Where and how σM − J is taken: the state and time, the shift σ, and the class of perturbations.
 * With {@code clip}, formulas see zero where a primary field has undershot.
 */
public record Linearisation(
    double[] state, double time, double shift, boolean clip, Mesh.Mode mode) {

  public static Linearisation steady(double[] state, double shift) {
    return new Linearisation(state, 0, shift, false, Mesh.Mode.SYMMETRIC);
  }

  public static Linearisation at(double[] state, double time) {
    return new Linearisation(state, time, 0, false, Mesh.Mode.SYMMETRIC);
  }
}
