package org.ecotone.numerics.time;

import org.ecotone.numerics.discrete.Coarsening;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Guards;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.problem.failure.IntegrationFailure;
import org.ecotone.runtime.Failure;

/**
 * Takes the steps of a trajectory, and between them fits the meshes to the state and keeps it from
 * underflow. Two steppers with one start take the same steps, to the last digit. The rules for
 * remeshing are our own.
 */
final class TrajectoryStepper {
  /** Bounds the time and the memory that one trajectory may take. */
  private static final int MAX_STEPS = 2_000_000;

  /** Roughness is measured once in this many steps, in which a front moves little. */
  private static final int REFINEMENT_STEPS = 2;

  /** Guards are sampled once in this many steps, which makes their cost negligible. */
  private static final int GUARD_STEPS = 64;

  /**
   * The narrowest cell at a sharp edge, as a share of the width occupied; it halves with each
   * resolution. The edge is never smooth, but it moves by conserving what is behind it, which needs
   * no finer cells.
   */
  private static final double EDGE_CELL = 0.02;

  /** Once rounding has grown to this, the mesh's far larger errors may be the cause of a fault. */
  private static final double MAGNIFIED_ROUNDING = 1e-11;

  /**
   * Cells are merged again each time their number has grown by this factor. Less would rebuild the
   * system too often, and more would carry the cells that a front has left.
   */
  private static final double REGROWTH = 1.3;

  private final TrajectoryStart start;
  private final AdaptiveIntegrator integrator;
  private final ErrorPropagation errors;
  private final UnderflowScaling underflow = new UnderflowScaling();
  private final boolean kinked;
  private final double slack;

  /** With more cells than this, coarsening is tried. */
  private double cellLimit;

  TrajectoryStepper(TrajectoryStart start) {
    this.start = start;
    integrator = new AdaptiveIntegrator(start.integrator());
    errors = ErrorPropagation.ofRounding(integrator.state().length);
    kinked = TrajectoryStart.isKinked(start.problem());
    slack = TrajectoryStart.slack(start.problem(), start.resolution());
    cellLimit = REGROWTH * start.meshes().cellCount();
    if (start.origin() == TrajectoryStart.Origin.INITIAL_VALUES && followsErrors()) {
      integrator.follow(errors);
      integrator.watchStability();
    }
    integrator.allowGrowth();
  }

  /**
   * On cells that costs more than the steps. One field obeys a comparison principle and needs no
   * watch. Several are watched at the first level, with which the others must then agree.
   */
  private boolean followsErrors() {
    DiscreteSystem system = integrator.system();
    return !system.meshes().hasCells()
        || (start.resolution().level() == 0
            && (system.hasScalars() || system.primaries().size() > 1));
  }

  int steps() {
    return integrator.steps();
  }

  double time() {
    return integrator.time();
  }

  ErrorPropagation errors() {
    return errors;
  }

  Checkpoints.Checkpoint checkpoint() {
    return new Checkpoints.Checkpoint(
        integrator.method(), integrator.state(), underflow.exponents());
  }

  /**
   * Takes one step; true if the state or the system was changed after it, so that a replay would
   * differ. Once this has thrown anything, the stepper is of no further use.
   */
  boolean step() {
    if (steps() > MAX_STEPS) {
      throw new IntegrationFailure.TooManySteps(MAX_STEPS, time()).failure();
    }
    int dimension = integrator.system().dimension();
    if (time() >= start.onset() || dimension == 0) {
      errors.estimateTruncation(start.resolution().meshError(dimension));
    }
    try {
      double[] before = integrator.state();
      integrator.advance(Double.POSITIVE_INFINITY);
      boolean changed = underflow.adjust(integrator, before);
      if (dimension > 0
          && integrator.system().hasElements()
          && time() >= start.onset()
          && steps() % REFINEMENT_STEPS == 0) {
        changed |= integrator.remesh(fittedMeshes());
      }
      changed |= integrator.refineForFeaturesAndTails();
      if (steps() % GUARD_STEPS == 0) {
        // What follows a jump, such as the end of a table, may never be asked for.
        double margin = integrator.endedOnJump() ? Rosenbrock.MARGIN_ULPS * Math.ulp(time()) : 0;
        Guards.check(integrator.system(), integrator.state(), time() - margin);
      }
      return changed || integrator.endedOnJump();
    } catch (Failure failure) {
      throw failure.kind() == Failure.Kind.NO_ANSWER && dimension > 0 && hasMagnifiedErrors()
          ? new IntegrationFailure.ErrorsMagnified(time()).failure()
          : failure;
    }
  }

  /** Whether errors have grown, and not merely along with the state. */
  private boolean hasMagnifiedErrors() {
    return errors.worst() > MAGNIFIED_ROUNDING && !integrator.hasGrown(1 / MAGNIFIED_ROUNDING);
  }

  /** Coarser meshes if they save enough cells, and otherwise those that resolve the state. */
  private Meshes fittedMeshes() {
    DiscreteSystem system = integrator.system();
    Resolution resolution = start.resolution();
    Meshes meshes = system.meshes();
    if (meshes.cellCount() > cellLimit) {
      Meshes fewer =
          integrator.withFeatures(
              Coarsening.of(
                  system, integrator.state(), start.meshes(), slack * resolution.roughness(1)));
      meshes = Math.sqrt(REGROWTH) * fewer.cellCount() < meshes.cellCount() ? fewer : meshes;
      cellLimit = REGROWTH * meshes.cellCount();
    }
    if (meshes.equals(system.meshes())) {
      meshes =
          meshes.refined(
              system.problem(),
              system.solution(integrator.state()),
              resolution,
              slack,
              EDGE_CELL * Math.pow(0.5, resolution.level()));
    }
    return kinked ? meshes.balanced() : meshes;
  }
}
