package org.ecotone.solve;

import java.util.Arrays;
import java.util.HashSet;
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
import org.ecotone.discrete.Tails;
import org.ecotone.discrete.Unit;
import org.ecotone.linear.LinearSolver;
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

  /** A mesh gets each change wrong by about this share of its roughness. */
  private static final double MESH_ERROR = 0.1;

  /**
   * With this ratio of decay to frequency a disturbance dies within a turn, as if it did not
   * oscillate.
   */
  private static final double WELL_DAMPED = 0.5;

  /** The root that Newton's method first found from {@link #arrival}. */
  private Solution destination = Solution.EMPTY;

  /** The unknowns that Newton's method has taken to zero since {@link #arrival}. */
  private final Set<Unknown> anticipated = new HashSet<>();

  final Absentees absent;
  DiscreteSystem system;
  double[] state;
  double time;

  /** The largest that the path's errors have grown to, relative to the state. */
  double doubt;

  /** The longest that time has run. */
  double longest;

  /** The fastest rate at the start of the path, or 0 if there has been none. */
  double firstRate;

  /** The most peaks that one stretch of the path has had. */
  int beats;

  /** Newton's method may finish from within this share of its result. */
  double reach = Approach.REACH;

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
  private @Nullable ErrorGrowth errors;
  private final boolean fixedMeshes;

  /** With {@code fixed} meshes, nothing is refined. */
  Search(
      Problem problem,
      Solution background,
      Resolution resolution,
      double season,
      @Nullable State previous,
      boolean patient,
      @Nullable Meshes fixed,
      Control control) {
    this.fixedMeshes = fixed != null;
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
        fixed != null
            ? fixed
            : previous == null
                ? new Forcing(problem)
                    .resolving(
                        Meshes.plan(problem, background, resolution, true), 0, season, control)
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
    // Noise ahead of a front would let it arrive everywhere at once, and who comes first may win.
    system =
        patient && !fixedMeshes
            ? system.on(Start.aroundJumps(system.problem(), system.meshes(), resolution))
            : system;
    system = isUnique() ? system : Tails.resolvingStart(system);
    state = Start.state(system);
    return march();
  }

  boolean isUnique() {
    return system.problem().equations().size() == 1
        && Uniqueness.holds(system.problem().equations().get(0));
  }

  private Optional<Newton.Root> polish(double within) {
    return season > 0 && !system.primaries().isEmpty()
        ? Optional.empty()
        : Steady.solveAgain(system, state, within, resolution, Pace.of(system, state, 0));
  }

  private Approach restart(double tolerance) {
    time = season > 0 ? time : 0;
    approach =
        new Approach(
            new March(system, state, time, tolerance), resolution, season, absent.returned());
    if (patient) {
      approach.bePatient();
    }
    if (fixedMeshes) {
      approach.keepMeshes();
    }
    if (!isUnique()) {
      errors =
          ErrorGrowth.ofTruncation(
              state.length,
              system.dimension() == 0 ? 0 : MESH_ERROR * resolution.roughness(system.dimension()));
      approach.march().follow(errors);
    }
    return approach;
  }

  /** Takes in what shooting has made of the path's errors. */
  void follow(Shooting shooting) {
    doubt = Math.max(doubt, shooting.doubt());
    if (errors != null) {
      errors.resize(shooting.error());
    }
  }

  /** The present error of the path, relative to the state. */
  double error() {
    return errors == null ? 0 : errors.significant();
  }

  /**
   * Goes back to where time had got to, if an oscillation about the present state might not die out
   * from there; true if it did.
   */
  boolean retreats(LinearSolver solver, double damping) {
    if (arrival == null || approach == null || damping > WELL_DAMPED) {
      return false;
    }
    // The arrival may belong to a coarser mesh, so it is taken relative to that mesh's own root.
    double[] start =
        Vectors.sum(state, 1, Vectors.sum(system.state(arrival), -1, system.state(destination)));
    if (Basin.spiralsIn(system, start, state, solver, damping)) {
      return false;
    }
    reach =
        Math.min(
                reach,
                Vectors.peak(Vectors.quotient(Vectors.sum(start, -1, state), system.scale(state))))
            / 2;
    state = start;
    approach.march().moveTo(system);
    return true;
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
    current.narrow(reach);
    Approach.Event event = current.next();
    marched = true;
    doubt = errors == null ? doubt : Math.max(doubt, errors.worst());
    beats = Math.max(beats, current.beats());
    firstRate = firstRate > 0 ? firstRate : current.firstRate();
    system = current.march().system();
    state = current.march().state();
    time = current.march().time();
    longest = Math.max(longest, time);
    arrival = system.solution(state);
    anticipated.clear();
    destination =
        event instanceof Approach.Arrived arrived
            ? system.solution(arrived.root().state())
            : arrival;
    return event;
  }

  /** Halves the cells in which the state is rough; true if there were any. */
  boolean refineOnce() {
    Meshes finer = system.meshes().refined(system.problem(), system.solution(state), resolution, 1);
    boolean changed = !finer.equals(system.meshes());
    if (changed) {
      moveTo(finer);
    }
    return changed;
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
        anticipated.addAll(root.get().vanished());
        drop(root.get().vanished(), last);
      } else {
        Meshes finer =
            system.meshes().refined(system.problem(), system.solution(state), resolution, 1);
        finer = finer.equals(system.meshes()) ? Dispersion.refined(system, state, false) : finer;
        if (fixedMeshes || finer.equals(system.meshes())) {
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
        "The populations do not settle within the limit: they keep leaving one state for another.",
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
      // The last of a species that is dying out may still decide the side on which the path passes.
      absent.restore(anticipated);
      system = anticipated.isEmpty() ? system : system.with(absent.present(), system.meshes());
      state = system.state(arrival);
      away.march().moveTo(system);
    } else {
      push(eigen.direction().get());
      doubt = 0;
      away = restart(resolution.settlingTolerance());
    }
    // The cycle that an unstable focus throws off may be very small.
    reach =
        eigen.value().getImaginary() > eigen.error()
            ? Math.min(reach, eigen.growth() / eigen.value().abs())
            : reach;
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
