package org.ecotone.solve;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.ecotone.discrete.DiscreteSystem;
import org.ecotone.discrete.Dispersion;
import org.ecotone.discrete.Meshes;
import org.ecotone.discrete.Pace;
import org.ecotone.discrete.Resolution;
import org.ecotone.discrete.Sampler;
import org.ecotone.discrete.Solution;
import org.ecotone.discrete.Start;
import org.ecotone.discrete.Unit;
import org.ecotone.linear.Vectors;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.run.Control;
import org.ecotone.run.Failure;
import org.ecotone.symbolic.Term;
import org.jspecify.annotations.Nullable;

/**
 * Where a search for the long-run state has got to, and the moves that take it further: time,
 * Newton's method, finer meshes, the loss or return of a species, and a push.
 */
final class Search {
  /** The relative size of the push away from an unstable state. */
  private static final double DISTURBANCE = 1e-2;

  final Absentees absent;
  DiscreteSystem system;
  double[] state;
  double time;

  /** The most that time has magnified an error of the start, and the longest that it has run. */
  double amplification;

  double longest;
  boolean marched;
  int disturbances;

  private final Problem problem;
  private final Solution background;
  private final Resolution resolution;
  private final double season;
  private final boolean patient;

  /**
   * The state that time had reached when Newton's method took over; null if it came from a coarser
   * resolution.
   */
  private @Nullable Solution arrival;

  private @Nullable Approach approach;
  private boolean symmetric = true;

  Search(
      Problem problem,
      Solution background,
      Resolution resolution,
      double season,
      @Nullable State previous,
      boolean patient,
      Control control) {
    this.problem = problem;
    this.background = background;
    this.resolution = resolution;
    this.season = season;
    this.patient = patient;
    boolean resumed = previous != null && previous.history() == State.History.FORGOTTEN;
    absent =
        new Absentees(
            problem, previous != null && resumed ? previous.solution().zeros() : Set.of());
    Meshes meshes =
        previous == null
            ? Meshes.plan(problem, background, resolution, true)
            : previous.meshes().at(resolution, problem, background);
    Problem present = absent.present();
    system =
        new DiscreteSystem(
            present,
            resumed ? meshes : Start.resolving(present, meshes, background, resolution),
            background,
            control);
    state = previous != null && resumed ? system.state(previous.solution()) : new double[0];
    time = previous != null && resumed ? previous.time() : 0;
  }

  Approach.Event opening(@Nullable State previous) {
    if (previous != null
        && state.length == system.size()
        && previous.history() == State.History.FORGOTTEN) {
      if (!previous.isSteady() && !system.primaries().isEmpty()) {
        return previous.kind() == State.Kind.CYCLE
            ? new Approach.Repeating(previous.period())
            : new Approach.Restless(previous.period());
      }
      return polish(0.5).<Approach.Event>map(Approach.Arrived::new).orElseGet(this::march);
    }
    if (!patient && isUnique()) {
      if (!(system.problem().fields().get(0).initial() instanceof Term.Const start
          && start.value() > 0)) {
        Start.state(system);
      }
      state = Uniqueness.ceiling(system).orElse(state);
      if (state.length > 0) {
        Sampler.checkGuards(system, state, 0);
        Optional<Newton.Root> root = polish(Double.POSITIVE_INFINITY);
        if (root.isPresent()) {
          return new Approach.Arrived(root.get());
        }
      }
    }
    state = Start.state(system);
    if (!system.primaries().isEmpty()) {
      restart(resolution.settlingTolerance()).march().trackSensitivity();
    }
    return march();
  }

  boolean isUnique() {
    return system.problem().equations().size() == 1
        && Uniqueness.holds(system.problem().equations().get(0));
  }

  private Optional<Newton.Root> polish(double reach) {
    return season > 0 && !system.primaries().isEmpty()
        ? Optional.empty()
        : Steady.solve(system, state, reach, resolution, Pace.of(system, state, 0));
  }

  private Approach restart(double tolerance) {
    time = season > 0 ? time : 0;
    approach =
        new Approach(
            new March(system, state, time, tolerance), resolution, season, absent.returned());
    if (patient) {
      approach.bePatient();
    }
    return approach;
  }

  Approach.Event march() {
    if (system.primaries().isEmpty()) {
      state = Start.consistent(system, state, time);
      return new Approach.Still();
    }
    Approach current =
        approach != null && approach.march().system().equals(system)
            ? approach
            : restart(resolution.settlingTolerance());
    current.march().replace(state);
    Approach.Event event = current.next();
    marched = true;
    amplification = Math.max(amplification, current.amplification());
    system = current.march().system();
    state = current.march().state();
    time = current.march().time();
    longest = Math.max(longest, time);
    arrival = system.solution(state);
    return event;
  }

  void moveTo(Meshes meshes) {
    DiscreteSystem other = system.on(meshes);
    state = other.state(system.solution(state));
    system = other;
  }

  /** Leaves unknowns out; their size in {@code last} is how they come back, should they have to. */
  void drop(Set<Unknown> unknowns, double[] last) {
    absent.add(unknowns, system, last);
    DiscreteSystem smaller = system.with(absent.present(), system.meshes());
    if (approach != null && approach.march().system().equals(system)) {
      approach.march().moveTo(smaller);
    }
    state = smaller.state(system.solution(state));
    system = smaller;
  }

  /**
   * Drops what vanished and refines what is rough, solving again each time; empty if that loses the
   * root.
   */
  Optional<Newton.Root> refine(Newton.Root first) {
    Optional<Newton.Root> root = Optional.of(first);
    for (int round = 0; root.isPresent() && round < 100; round++) {
      double[] last = state;
      if (!system.problem().vanishing(root.get().vanished()).containsAll(root.get().vanished())
          && !system.primaries().isEmpty()) {
        return Optional.empty();
      }
      state = root.get().state();
      if (!root.get().vanished().isEmpty() && !system.primaries().isEmpty()) {
        drop(root.get().vanished(), last);
      } else {
        Meshes finer =
            system.meshes().refined(system.problem(), system.solution(state), resolution, 1);
        finer = finer.equals(system.meshes()) ? Dispersion.refined(system, state, false) : finer;
        if (finer.equals(system.meshes())) {
          return root;
        }
        moveTo(finer);
      }
      root = polish(0.6);
    }
    return root;
  }

  static Failure wandering() {
    return Failure.noAnswer(
        null,
        "The populations never settle: they keep leaving one state for another.",
        "Ask about one time `with t = …`, or use `community`.");
  }

  /**
   * A path that only passes near an unstable state goes on as it was; one that has reached it is
   * pushed off.
   */
  void disturb(Spectrum.Eigen found) {
    Spectrum.Eigen eigen = found;
    if (eigen.mode().odd() != 0) {
      loseSymmetry();
      eigen = new Spectrum(system, state, Pace.of(system, state, 0)).rightmost(0.05);
    }
    Solution unstable = system.solution(state);
    Approach away = approach;
    if (away != null
        && arrival != null
        && found.mode().odd() == 0
        && !Approach.coincide(system, system.state(arrival), unstable, Approach.ON_IT)) {
      state = system.state(arrival);
      away.march().moveTo(system);
    } else {
      push(eigen.direction().get());
      amplification = 0;
      away = restart(resolution.settlingTolerance());
    }
    away.march().tighten(1e-2 * DISTURBANCE);
    away.avoid(unstable, 0.5 / eigen.value().abs());
  }

  void push(double[] direction) {
    if (++disturbances > 30) {
      throw wandering();
    }
    double[] relative = Vectors.quotient(direction, system.scale(state));
    double largest =
        Arrays.stream(relative).reduce(0, (a, b) -> Math.abs(b) > 1.001 * Math.abs(a) ? b : a);
    double[] pushed = Vectors.sum(state, DISTURBANCE / largest, direction);
    for (Unit unit : system.primaries()) {
      for (int i = unit.from(); i < unit.to(); i++) {
        pushed[i] = Math.max(pushed[i], 0.5 * state[i]);
      }
    }
    state = pushed;
  }

  private void loseSymmetry() {
    if (symmetric && !system.hiddenModes().isEmpty()) {
      moveTo(Meshes.plan(problem, background, resolution, false).covering(system.meshes()));
    }
    symmetric = false;
  }

  /** Starts again the unknowns that {@link #absent} has just let back. */
  void admit(Solution seeds) {
    DiscreteSystem larger = system.with(absent.present(), system.meshes());
    state = Start.consistent(larger, larger.state(system.solution(state).plus(seeds)), time);
    system = larger;
  }

  /** Gives up the mirrors, and carries time's march along. */
  void leaveMirrors() {
    DiscreteSystem before = system;
    loseSymmetry();
    if (approach != null && !system.equals(before)) {
      approach.march().moveTo(system);
    }
  }
}
