package org.ecotone.numerics.discrete;

import org.ecotone.numerics.cells.CellMesh;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Problem;

/**
 * One level of the sequence of discretisations from which errors are estimated. Each has a higher
 * degree and tighter thresholds than the one below. None depends on the tolerance asked for, so an
 * answer does not depend on what was asked before it.
 *
 * <p>The schedules are our own, and were chosen by experiment. If a threshold falls more slowly,
 * two levels can agree while both are wrong; if faster, the last level costs more than was needed.
 */
public record Resolution(int level, Scheme scheme) {
  /** What sets the pace at which errors in space fall, and so the pace of all others. */
  public enum Scheme {
    ELEMENTS,
    /** Each level halves the cells, which gains a factor of four at most. */
    CELLS
  }

  /** By the last level, the thresholds on one axis and in time are near the rounding error. */
  public static final int LEVELS = 8;

  /**
   * Once on its floor, a threshold falls by this factor: under a half, so that the move exceeds the
   * error left.
   */
  private static final double BELOW_FLOOR = 0.4;

  /** Elements on one axis are cheap, so they start at a higher degree. */
  private static final int FIRST_DEGREE_ON_ONE_AXIS = 6;

  private static final int FIRST_DEGREE = 4;

  /** Two, since a symmetric function gains nothing from every other degree. */
  private static final int DEGREE_STEP = 2;

  /** The thresholds of roughness, looser where cells are dearer. */
  private static final Schedule ON_ONE_AXIS = new Schedule(3e-3, 0.04, 2e-12);

  private static final Schedule IN_THE_PLANE = new Schedule(4e-2, 0.1, 0);
  private static final Schedule IN_SPACE = new Schedule(8e-2, 0.1, 0);

  /** The local errors of time steps: on the way to an attractor, and on a path that is wanted. */
  private static final Schedule SETTLING = new Schedule(4e-3, 0.02, 1e-12);

  private static final Schedule TIME = new Schedule(2e-5, 0.03, 1e-13);

  /** The same beside cells. They fall a little faster than the error in space. */
  private static final Schedule SETTLING_ON_CELLS = new Schedule(1e-2, 0.15, 0);

  private static final Schedule TIME_ON_CELLS = new Schedule(1e-2, 0.15, 0);

  /** The width of a ramp on cells, which moves a solution by about as much as they do. */
  private static final Schedule RAMP_ON_CELLS = new Schedule(1e-2, 0.25, 0);

  /** The error lies in the modes left out, which are about this share of the highest ones kept. */
  private static final double ERROR_PER_ROUGHNESS = 0.1;

  /** A ramp's width over the roughness, so that its error stays level with the mesh's. */
  private static final double RAMP = 0.5;

  /** With no mesh to resolve it on, a ramp can be narrower at little cost. */
  private static final double RAMP_AT_A_POINT = 0.05;

  /** Enough to follow a sine wave, and to see each of its peaks. */
  private static final int FIRST_STEPS_PER_PERIOD = 12;

  /** A threshold that falls by a ratio at each level, to a floor that rounding sets. */
  private record Schedule(double first, double ratio, double floor) {
    double at(int level) {
      double wanted = first * Math.pow(ratio, level);
      // Two resolutions that sat on the floor alike would take the same steps, and agree for that
      // alone.
      return wanted / ratio > floor ? Math.max(floor, wanted) : BELOW_FLOOR * at(level - 1);
    }
  }

  public Resolution(int level) {
    this(level, Scheme.ELEMENTS);
  }

  /** The same level, at the pace that some meshes set. */
  public Resolution on(Meshes meshes) {
    return meshes.hasCells() ? new Resolution(level, Scheme.CELLS) : this;
  }

  /** The same for the meshes that a problem will have. */
  public Resolution suiting(Problem problem, Solution background) {
    return Meshes.needCells(problem, background) ? new Resolution(level, Scheme.CELLS) : this;
  }

  public boolean isOnCells() {
    return scheme == Scheme.CELLS;
  }

  public int degree(int dimension) {
    return (dimension <= 1 ? FIRST_DEGREE_ON_ONE_AXIS : FIRST_DEGREE) + DEGREE_STEP * level;
  }

  /** Cells are halved while their highest modes exceed this share of the function's peak. */
  public double roughness(int dimension) {
    return (dimension <= 1 ? ON_ONE_AXIS : dimension == 2 ? IN_THE_PLANE : IN_SPACE).at(level);
  }

  /** The share of each change that a mesh gets wrong. */
  public double meshError(int dimension) {
    return dimension == 0 ? 0 : ERROR_PER_ROUGHNESS * roughness(dimension);
  }

  /** The local error allowed in a time step that only has to find the right outcome. */
  public double settlingTolerance() {
    return (isOnCells() ? SETTLING_ON_CELLS : SETTLING).at(level);
  }

  /** The local error allowed in a time step whose result is the answer. */
  public double timeTolerance() {
    return (isOnCells() ? TIME_ON_CELLS : TIME).at(level);
  }

  public static Resolution of(CellMesh mesh) {
    return new Resolution(mesh.level(), Scheme.CELLS);
  }

  /** The resolution that a mesh belongs to. */
  public static Resolution of(Mesh mesh) {
    int first = new Resolution(0).degree(mesh.dimension());
    return new Resolution(Math.max(0, (mesh.nominalDegree() - first) / DEGREE_STEP));
  }

  /**
   * The share of a threshold's size over which a jump with the state is spread. It shrinks with the
   * other errors, so the comparison of resolutions measures its effect too.
   */
  public double rampWidth(int dimension) {
    if (isOnCells()) {
      return RAMP_ON_CELLS.at(level);
    }
    return (dimension == 0 ? RAMP_AT_A_POINT : RAMP) * roughness(dimension);
  }

  /**
   * The fewest steps in a period. It rises too, or two resolutions whose steps it both caps would
   * share their errors.
   */
  public int stepsPerPeriod() {
    return FIRST_STEPS_PER_PERIOD << level;
  }
}
