package org.ecotone.numerics.attractor;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.nonlinear.BasinCriterion;
import org.ecotone.numerics.periodic.PeriodDetector;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.problem.Unknown;

/**
 * Follows the dynamics until it is plain where they lead, or a budget of steps is spent. After each
 * step it looks for unknowns that vanish and for a state that repeats. At checkpoints, about one
 * each time that its age doubles, it refines the meshes and asks a stopping rule. The schedule is
 * our own, chosen by experiment: more checkpoints cost Newton solves, and fewer cost steps.
 */
final class Transient {
  /** Bounds on the work: the steps, and the steps times the size of the state. */
  private static final int MAX_STEPS = 60_000;

  private static final double MAX_WORK = 1.5e8;

  /** The first checkpoint comes after this share of the first time scale. */
  private static final double FIRST_CHECKPOINT = 0.5;

  /** Checkpoints are at least this many steps apart, since one step may double the age. */
  private static final int MIN_GAP = 2;

  /** They are at most this many steps apart, and one more for each {@link #GAP_GROWTH} taken. */
  private static final int MAX_GAP = 12;

  private static final int GAP_GROWTH = 16;

  /** A state at a checkpoint is not read, so it may be this much rougher than one that is. */
  private static final double CHECKPOINT_SLACK = 3;

  /** The end feels the errors between checkpoints only in sum, so there it may be this much. */
  private static final double PATH_SLACK = 30;

  /** A path that must be resolved throughout has its meshes checked after this many steps. */
  private static final int REFINEMENT_GAP = 2;

  /** The layers of a rough start are gone after this share of the first time scale. */
  private static final double ONSET = 0.05;

  /** Forced steps may err by this many time tolerances; looser ones would hide the repetition. */
  private static final double FORCED_SLACK = 10;

  /** A time within this share of a period of its end has reached it, but for rounding. */
  private static final double PERIOD_ROUNDING = 1e-9;

  /** Steps are this many times as accurate as a ramp is wide, to slide along it and not chatter. */
  private static final double RAMP_ACCURACY = 5;

  /** Steps may err at this share of the rate that rounding hides, which no shorter step lessens. */
  private static final double ROUNDING_ALLOWED = 0.01;

  /** A path this share away from an unstable state has left it, and its steps may lengthen. */
  private static final double DEPARTED = 0.2;

  private final AdaptiveIntegrator integrator;
  private final SearchSetting setting;
  private final Resolution resolution;
  private final double started;
  private final double firstRate;

  /** One autonomous equation cannot cycle, so any peaks are the steps' own. */
  private final boolean monotone;

  private final PeriodDetector periods;
  private final DeclineMonitor decline;
  private final ContinuumStoppingRule continuumRule;
  private Optional<Solution> avoided = Optional.empty();
  private Solution lastCheckpoint;
  private int lastCheckpointStep;

  /** Counted from the start. */
  private double nextCheckpointTime;

  private double work;

  /** {@code returned} have come back from zero before, and are not dropped early again. */
  Transient(AdaptiveIntegrator integrator, SearchSetting setting, Set<Unknown> returned) {
    this.integrator = integrator;
    this.setting = setting;
    resolution = setting.resolution();
    DiscreteSystem system = integrator.system();
    started = integrator.time();
    lastCheckpoint = system.solution(integrator.state());
    TimeScales first = TimeScales.of(system, integrator.state(), started);
    firstRate = first.own();
    nextCheckpointTime = FIRST_CHECKPOINT / first.rate();
    monotone = !setting.isForced() && system.ranges().size() == 1;
    periods = new PeriodDetector(setting.forcingPeriod());
    decline = new DeclineMonitor(integrator, setting, periods, returned);
    continuumRule = new ContinuumStoppingRule(resolution, firstRate);
    if (setting.isForced()) {
      integrator.tighten(FORCED_SLACK * resolution.timeTolerance());
    }
    if (system.hasThresholds()) {
      integrator.tighten(resolution.rampWidth(system.dimension()) / RAMP_ACCURACY);
    }
  }

  AdaptiveIntegrator integrator() {
    return integrator;
  }

  /** The fastest rate at which an unknown acted on itself at the start. */
  double firstRate() {
    return firstRate;
  }

  int peaks() {
    return periods.returns();
  }

  /**
   * Marks an unstable steady state, to which Newton's method must not lead back. Near it, steps are
   * no longer than {@code longestStep}.
   */
  void avoid(Solution unstable, double longestStep) {
    avoided = Optional.of(unstable);
    integrator.limitSteps(longestStep);
  }

  /**
   * Runs to the next event. Newton's method may finish from within the share {@code trustRadius}.
   */
  TransientEvent next(double trustRadius) {
    while (integrator.steps() < MAX_STEPS && work < MAX_WORK && !periods.isExhausted()) {
      Optional<TransientEvent> event = step();
      if (event.isEmpty() && isCheckpointDue()) {
        event = checkpoint(trustRadius);
      }
      if (event.isPresent()) {
        return event.get();
      }
    }
    return new TransientEvent.Aperiodic(periods.returnTime());
  }

  private Optional<TransientEvent> step() {
    double[] last = integrator.state();
    integrator.advance(nextStop());
    work += integrator.state().length;
    Set<Unknown> negligible = decline.negligibleAfterStepFrom(last);
    if (!negligible.isEmpty()) {
      return Optional.of(new TransientEvent.Vanishing(negligible));
    }
    OptionalDouble period = monotone ? OptionalDouble.empty() : periods.observe(integrator);
    if (period.isPresent()) {
      return Optional.of(new TransientEvent.Repeating(period.getAsDouble()));
    }
    if (periods.hasBegun()) {
      integrator.tighten(resolution.timeTolerance());
    }
    // An end that remembers the path needs all of it resolved.
    if (setting.onContinuum()
        && setting.adaptsMeshes()
        && integrator.steps() % REFINEMENT_GAP == 0
        && elapsed() * firstRate > ONSET
        && integrator.refine(resolution, PATH_SLACK)) {
      continuumRule.restart();
    }
    return Optional.empty();
  }

  /** The time that a step must not pass: the end of a period, or an exact doubling of the age. */
  private double nextStop() {
    if (setting.isForced()) {
      double period = setting.forcingPeriod().getAsDouble();
      return period * (Math.floor(integrator.time() / period + PERIOD_ROUNDING) + 1);
    }
    return setting.onContinuum() ? started + nextCheckpointTime : Double.POSITIVE_INFINITY;
  }

  private double elapsed() {
    return integrator.time() - started;
  }

  private boolean isCheckpointDue() {
    if (setting.onContinuum()) {
      return integrator.time() >= started + nextCheckpointTime;
    }
    int gap = integrator.steps() - lastCheckpointStep;
    return (elapsed() >= nextCheckpointTime && gap >= MIN_GAP)
        || gap >= MAX_GAP + integrator.steps() / GAP_GROWTH;
  }

  private Optional<TransientEvent> checkpoint(double trustRadius) {
    lastCheckpointStep = integrator.steps();
    nextCheckpointTime = 2 * elapsed();
    DiscreteSystem system = integrator.system();
    Checkpoint here =
        new Checkpoint(
            integrator,
            system.state(lastCheckpoint),
            elapsed(),
            TimeScales.of(system, integrator.state(), integrator.time()));
    Optional<TransientEvent> event = Optional.empty();
    if (setting.adaptsMeshes() && refines(here)) {
      continuumRule.restart();
    } else if (!setting.isForced()) {
      event = tryToStop(here, trustRadius);
    }
    lastCheckpoint = integrator.system().solution(integrator.state());
    return event;
  }

  private boolean refines(Checkpoint here) {
    DiscreteSystem system = here.system();
    double atZero = TimeScales.of(system, new double[system.size()], integrator.time()).rate();
    // A start that ignores the boundary makes layers that are gone before they matter.
    return here.elapsed() * Math.min(here.scales().rate(), atZero) > 1
        && (integrator.refine(resolution, CHECKPOINT_SLACK) || integrator.refineForFeatures());
  }

  private Optional<TransientEvent> tryToStop(Checkpoint here, double trustRadius) {
    integrator.allowRounding(ROUNDING_ALLOWED * here.scales().noise());
    if (avoided.isPresent()
        && !BasinCriterion.coincide(here.system(), here.state(), avoided.get(), DEPARTED)) {
      integrator.limitSteps(Double.POSITIVE_INFINITY);
    }
    return setting.onContinuum()
        ? continuumRule.test(here)
        : new NewtonStoppingRule(resolution, decline, trustRadius, avoided).test(here);
  }
}
