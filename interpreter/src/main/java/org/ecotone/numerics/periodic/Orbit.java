package org.ecotone.numerics.periodic;

import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Solution;

/** The motion about which equations are linearised, by its state at one time. */
public record Orbit(Motion motion, Solution solution, Meshes meshes, double time) {
  /** How the state goes on from there. */
  public enum Motion {
    STATIONARY,
    PERIODIC,
    APERIODIC
  }
}
