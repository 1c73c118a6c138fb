package org.ecotone.numerics.time;

import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.jspecify.annotations.Nullable;

/**
 * A solution through time. It is extended as far as it is asked about, with steps that do not
 * depend on the times asked, and a time between steps is reached by a shorter step from the one
 * before.
 *
 * <p>Requests share it, and take turns. A cancellation changes no later answer, and loses nothing
 * that was recorded. If it falls inside a step, the next request that needs a later time first
 * takes all the steps again from the start, to recover the state of their control.
 */
public final class Trajectory {
  /** A jump is found to this share of its time, even in a formula that adds a date to the time. */
  private static final double END_ROUNDING = 1e-11;

  private final TrajectoryStart start;
  private final @Nullable Trajectory coarser;
  private final boolean kinked;

  /** Guards the fields below and the discrete systems. A coarser trajectory's is taken second. */
  private final Lock lock = new ReentrantLock();

  private final Checkpoints checkpoints;
  private final PathRecord path = new PathRecord();

  /** Null if the last step did not finish. */
  private @Nullable TrajectoryStepper stepper;

  /** Why it cannot be extended, once that is so. */
  private @Nullable Failure end;

  /**
   * From an integrator's state, which lies on an attractor. The integrator must not be used again.
   */
  public Trajectory(AdaptiveIntegrator integrator, Resolution resolution, Set<Unknown> zeros) {
    this(
        new TrajectoryStart(
            TrajectoryStart.Origin.ATTRACTOR, integrator, resolution, integrator.time(), zeros),
        null);
  }

  private Trajectory(TrajectoryStart start, @Nullable Trajectory coarser) {
    this.start = start;
    this.coarser = coarser;
    kinked = TrajectoryStart.isKinked(start.problem());
    TrajectoryStepper first = new TrajectoryStepper(start);
    checkpoints = new Checkpoints(first.time(), first.checkpoint());
    path.add(first.time(), first.checkpoint(), first.errors());
    stepper = first;
  }

  /** From the initial values, good from about the time {@code earliest} on. */
  static Trajectory fromStart(
      Problem problem, Resolution resolution, double earliest, @Nullable Trajectory below) {
    return new Trajectory(
        TrajectoryStart.of(problem, resolution, earliest, below == null ? null : below.start),
        below);
  }

  public Solution at(double asked) {
    return Request.inTurn(
        lock,
        () -> {
          double time = reach(asked);
          Checkpoints.Checkpoint found = checkpoints.at(time);
          Solution solution =
              time == 0 && start.origin() == TrajectoryStart.Origin.INITIAL_VALUES
                  ? InitialCondition.asGiven(found.system(), found.state())
                  : found.solution();
          return solution.withZeros(start.zeros());
        });
  }

  /** The local error that its steps are allowed, but for any slack. */
  public double tolerance() {
    return start.resolution().timeTolerance();
  }

  /** Whether errors fall slowly and unevenly from one resolution to the next. */
  public boolean isKinked() {
    return kinked;
  }

  /** The relative error that rounding has grown to by a time that has been reached. */
  public double roundingAt(double time) {
    return Request.inTurn(lock, () -> path.rounding(time));
  }

  /**
   * Whether the resolution below took much the same path up to a time that has been reached. Two
   * that end alike by different paths, as when noise fills an empty region sooner on one, prove
   * nothing.
   */
  public boolean followsCoarser(double time) {
    Trajectory other = coarser;
    return other == null
        || Request.inTurn(
            lock,
            () -> path.isReliable(time) && path.agrees(other.pathTo(time), start.onset(), time));
  }

  private List<PathRecord.Sample> pathTo(double time) {
    return Request.inTurn(
        lock,
        () -> {
          reach(time);
          return path.samples();
        });
  }

  /** The times at which steps ended, up to the first at or after one that has been reached. */
  public double[] stepsUntil(double time) {
    return Request.inTurn(lock, () -> checkpoints.timesThrough(time));
  }

  /** The fastest rate of the system at the start. */
  double rate() {
    return Request.inTurn(lock, start::rate);
  }

  /** About how much memory it holds. This never waits. */
  long bytes() {
    return checkpoints.bytes();
  }

  /**
   * The time itself; or the last, where the formulas end within rounding of it, as a table does.
   */
  private double reach(double time) {
    try {
      extendTo(time);
      return time;
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.INVALID
          || time - checkpoints.lastTime() > END_ROUNDING * time) {
        throw failure;
      }
      return checkpoints.lastTime();
    }
  }

  private void extendTo(double time) {
    while (checkpoints.lastTime() < time) {
      if (end != null) {
        throw end;
      }
      Request.check();
      TrajectoryStepper current = stepper != null ? stepper : new TrajectoryStepper(start);
      // Whatever unwinds a step leaves the stepper half updated, so it is put back only afterwards.
      stepper = null;
      try {
        step(current);
      } catch (Failure failure) {
        end = failure;
        throw failure;
      }
      stepper = current;
    }
  }

  /** Takes a step, and records it unless an earlier stepper has. */
  private void step(TrajectoryStepper current) {
    boolean changed = current.step();
    if (current.steps() > checkpoints.steps()) {
      Checkpoints.Checkpoint reached = current.checkpoint();
      path.add(current.time(), reached, current.errors());
      if (changed) {
        checkpoints.addPermanent(current.time(), reached);
      } else {
        checkpoints.add(current.time(), reached);
      }
    }
  }
}
