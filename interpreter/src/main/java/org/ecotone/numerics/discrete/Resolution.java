package org.ecotone.numerics.discrete;

import org.ecotone.numerics.mesh.Mesh;

/**
 * One rung of the ladder on which errors are estimated. Each has a higher degree and tighter
 * thresholds than the one below. None depends on the tolerance asked for, so an answer does not
 * depend on what was asked before it.
 */
public record Resolution(int level) {
  public static final int LEVELS = 8;

  public int degree(int dimension) {
    return (dimension <= 1 ? 6 : 4) + 2 * level;
  }

  /** Cells are halved while their highest modes exceed this share of the function's peak. */
  public double roughness(int dimension) {
    return dimension <= 1
        ? Math.max(2e-12, 3e-3 * Math.pow(0.04, level))
        : (dimension == 2 ? 4e-2 : 8e-2) * Math.pow(0.1, level);
  }

  /** The share of each change that a mesh gets wrong: about a tenth of its roughness. */
  public double meshError(int dimension) {
    return dimension == 0 ? 0 : 0.1 * roughness(dimension);
  }

  /** The local error allowed in a time step that only has to find the right outcome. */
  public double settlingTolerance() {
    return Math.max(1e-12, 4e-3 * Math.pow(0.02, level));
  }

  /** The local error allowed in a time step whose result is the answer. */
  public double timeTolerance() {
    return Math.max(1e-13, 2e-5 * Math.pow(0.03, level));
  }

  /** The resolution that a mesh belongs to. */
  public static Resolution of(Mesh mesh) {
    return new Resolution(
        Math.max(0, (mesh.nominalDegree() - new Resolution(0).degree(mesh.dimension())) / 2));
  }

  /**
   * The share of a threshold's size over which a jump with density is spread. It shrinks with the
   * other errors, so the comparison of resolutions measures its effect too.
   */
  public double rampWidth(int dimension) {
    return (dimension == 0 ? 0.05 : 0.5) * roughness(dimension);
  }

  /**
   * The fewest steps in a period. It rises too, or two resolutions whose steps it both caps would
   * share their errors.
   */
  public int stepsPerPeriod() {
    return 12 << level;
  }
}
