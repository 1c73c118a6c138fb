package org.ecotone.numerics.attractor;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.eigen.ShiftInvertArnoldi;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.nonlinear.BasinCriterion;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.problem.Unknown;
import org.jspecify.annotations.Nullable;

/**
 * The path through time of a search for an attractor. It runs a {@link Transient} from the present
 * state, and remembers where that stopped, so that a step by Newton's method that proves wrong can
 * be taken back. The moves that the integrator must follow pass through here.
 */
final class SearchPath {
  /** Only a decline as a power of time, at a bifurcation, takes this many time scales. */
  private static final double AN_AGE = 1e8;

  /** With this damping ratio a perturbation dies within a turn, as if it did not oscillate. */
  private static final double WELL_DAMPED = 0.5;

  /** The steps after a push err by at most this share of it, so that they do not undo it. */
  private static final double PUSH_ACCURACY = 1e-2;

  /** Steps off an unstable state are this share of its time scale; longer ones would damp it. */
  private static final double DEPARTURE_STEP = 0.5;

  /** Where time stopped, and the root that Newton's method first found from there. */
  private record Stop(Solution reached, Solution root) {}

  private final SearchSetting setting;
  private final SearchState current;
  private final PathErrors errors;

  /** The unknowns that Newton's method has taken to zero since time stopped. */
  private final Set<Unknown> anticipated = new HashSet<>();

  private @Nullable Transient running;
  private @Nullable Stop stop;
  private OptionalDouble firstRate = OptionalDouble.empty();
  private double latestTime;
  private double trustRadius = BasinCriterion.TRUST_RADIUS;

  SearchPath(SearchSetting setting, SearchState current, PathErrors errors) {
    this.setting = setting;
    this.current = current;
    this.errors = errors;
  }

  /** Whether time has run at all in this search. */
  boolean hasRun() {
    return stop != null;
  }

  /** The fastest rate at the start, if time has run. */
  OptionalDouble firstRate() {
    return firstRate;
  }

  /** Newton's method may finish from within this share of its result. */
  double trustRadius() {
    return trustRadius;
  }

  /** Whether time has not run for long enough to have followed a decline as a power of time. */
  boolean isBrief() {
    return firstRate.isEmpty() || latestTime * firstRate.getAsDouble() < AN_AGE;
  }

  /** Whether time has run for as long, at this rate, as only such a decline takes. */
  boolean tookAnAge(double rate) {
    return latestTime * rate > AN_AGE;
  }

  /** Lets time run from the present state to the next event. */
  TransientEvent advance() {
    if (current.isEmpty()) {
      current.moveTo(
          InitialCondition.consistent(current.system(), current.state(), current.time()));
      return TransientEvent.Stationary.AT_REST;
    }
    Transient stretch =
        running != null && running.integrator().system().equals(current.system())
            ? running
            : restart();
    stretch.integrator().replace(current.state());
    TransientEvent event = stretch.next(trustRadius);
    errors.absorb(stretch);
    firstRate = firstRate.isPresent() ? firstRate : OptionalDouble.of(stretch.firstRate());
    current.moveTo(stretch.integrator());
    latestTime = Math.max(latestTime, current.time());
    anticipated.clear();
    Solution reached = current.solution();
    stop =
        new Stop(
            reached,
            event instanceof TransientEvent.Arrived arrived
                ? current.system().solution(arrived.root().state())
                : reached);
    return event;
  }

  private Transient restart() {
    AdaptiveIntegrator integrator =
        new AdaptiveIntegrator(
            current.system(),
            current.state(),
            current.phase(),
            setting.resolution().settlingTolerance());
    running = new Transient(integrator, setting, current.extinct().returned());
    if (!current.isUnique()) {
      errors.attachTo(integrator);
    }
    return running;
  }

  /** Leaves out unknowns that time has taken to zero. */
  void drop(Set<Unknown> unknowns) {
    drop(unknowns, current.state());
  }

  /** Leaves out unknowns that Newton's method has taken to zero from the state {@code last}. */
  void anticipateLoss(Set<Unknown> unknowns, double[] last) {
    anticipated.addAll(unknowns);
    drop(unknowns, last);
  }

  private void drop(Set<Unknown> unknowns, double[] last) {
    DiscreteSystem before = current.system();
    current.drop(unknowns, last);
    if (running != null && running.integrator().system().equals(before)) {
      running.integrator().moveTo(current.system());
    }
  }

  /** Goes on in the whole domain, if symmetry had reduced it. */
  void dropSymmetry() {
    DiscreteSystem before = current.system();
    current.dropSymmetry();
    if (running != null && !current.system().equals(before)) {
      running.integrator().moveTo(current.system());
    }
  }

  /**
   * Where time stopped, if an oscillation with this damping ratio about the present steady state
   * might not die out from there.
   */
  Optional<double[]> stopOutsideBasin(LinearSolver jacobian, double damping) {
    if (stop == null || damping > WELL_DAMPED) {
      return Optional.empty();
    }
    DiscreteSystem system = current.system();
    // The stop may belong to a coarser mesh, so it is taken relative to that mesh's own root.
    double[] offset = Vectors.sum(system.state(stop.reached()), -1, system.state(stop.root()));
    double[] start = Vectors.sum(current.state(), 1, offset);
    return BasinCriterion.spiralsIn(system, start, current.state(), jacobian, damping)
        ? Optional.empty()
        : Optional.of(start);
  }

  /**
   * Goes back to where time stopped. It must halve the distance before Newton's method is let in.
   */
  void retreatTo(double[] start) {
    DiscreteSystem system = current.system();
    double[] root = current.state();
    double distance =
        Vectors.peak(Vectors.quotient(Vectors.sum(start, -1, root), system.scale(root)));
    trustRadius = Math.min(trustRadius, distance) / 2;
    current.moveTo(start);
    requireNonNull(running).integrator().moveTo(system);
  }

  /**
   * Leaves the present steady state, which is unstable. A path that only passed near it goes on as
   * it was; one that had reached it is pushed off.
   */
  void leave(ShiftInvertArnoldi.Eigen found) {
    boolean keepsSymmetry = !found.mode().breaksSymmetry();
    ShiftInvertArnoldi.Eigen eigen = keepsSymmetry ? found : rightmostWithoutSymmetry();
    DiscreteSystem system = current.system();
    Solution unstable = current.solution();
    Transient away;
    if (stop != null
        && keepsSymmetry
        && !BasinCriterion.coincide(
            system, system.state(stop.reached()), unstable, BasinCriterion.COINCIDENT)) {
      // The last of a vanishing unknown may still decide the side on which the path passes.
      current.returnTo(stop.reached(), anticipated);
      away = requireNonNull(running);
      away.integrator().moveTo(current.system());
    } else {
      current.push(eigen.direction().get());
      errors.forgive();
      away = restart();
    }
    if (eigen.value().getImaginary() > eigen.error()) {
      // The cycle that an unstable focus throws off may be very small.
      trustRadius = Math.min(trustRadius, eigen.growth() / eigen.value().abs());
    }
    away.integrator().tighten(PUSH_ACCURACY * SearchState.PUSH);
    away.avoid(unstable, DEPARTURE_STEP / eigen.value().abs());
  }

  private ShiftInvertArnoldi.Eigen rightmostWithoutSymmetry() {
    current.dropSymmetry();
    return new ShiftInvertArnoldi(current.system(), current.state(), current.steadyScales())
        .rightmostForSign()
        .eigen();
  }
}
