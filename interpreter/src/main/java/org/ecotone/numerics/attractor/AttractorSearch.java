package org.ecotone.numerics.attractor;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Dispersion;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Sampler;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TailResolution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.eigen.ShiftInvertArnoldi;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.nonlinear.BasinCriterion;
import org.ecotone.numerics.nonlinear.Newton;
import org.ecotone.numerics.nonlinear.SteadySolver;
import org.ecotone.numerics.periodic.Shooting;
import org.ecotone.numerics.reduction.Uniqueness;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.numerics.time.ErrorPropagation;
import org.ecotone.numerics.time.ForcingEvents;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.jspecify.annotations.Nullable;

/**
 * Where a search for the long-run state has got to, and the moves that take it further: time,
 * Newton's method, finer meshes, the loss or return of a species, and a push.
 */
final class AttractorSearch {
  /** The relative size of the push away from an unstable state. */
  private static final double DISTURBANCE = 1e-2;

  /**
   * With this ratio of decay to frequency a disturbance dies within a turn, as if it did not
   * oscillate.
   */
  private static final double WELL_DAMPED = 0.5;

  /** The root that Newton's method first found from {@link #arrival}. */
  private Solution destination = Solution.EMPTY;

  /** The unknowns that Newton's method has taken to zero since {@link #arrival}. */
  private final Set<Unknown> anticipated = new HashSet<>();

  final ExtinctSet absent;
  DiscreteSystem system;
  double[] state;
  double time;

  /** The largest that the path's errors have grown to, relative to the state. */
  double errorBound;

  /** The longest that time has run. */
  double longest;

  /** The fastest rate at the start of the path, or 0 if there has been none. */
  double firstRate;

  /** The most peaks that one stretch of the path has had. */
  int beats;

  /** Newton's method may finish from within this share of its result. */
  double trustRadius = BasinCriterion.TRUST_RADIUS;

  boolean marched;
  int disturbances;

  private final Problem problem;
  private final Solution background;
  private final Resolution resolution;
  private final OptionalDouble season;
  private final boolean onContinuum;

  /**
   * The state that time had reached when Newton's method took over; null if it came from a coarser
   * resolution.
   */
  private @Nullable Solution arrival;

  private @Nullable Transient transientPath;
  private boolean symmetric = true;
  private @Nullable ErrorPropagation errors;
  private final boolean fixedMeshes;

  /** With {@code fixed} meshes, nothing is refined. */
  AttractorSearch(
      Problem problem,
      Solution background,
      Resolution resolution,
      OptionalDouble season,
      @Nullable Attractor previous,
      boolean onContinuum,
      @Nullable Meshes fixed) {
    this.fixedMeshes = fixed != null;
    this.problem = problem;
    this.background = background;
    this.resolution = resolution;
    this.season = season;
    this.onContinuum = onContinuum;
    boolean resumed = previous != null && previous.history() == Attractor.History.FORGOTTEN;
    absent =
        new ExtinctSet(
            problem, previous != null && resumed ? previous.solution().zeros() : Set.of());
    Meshes meshes =
        fixed != null
            ? fixed
            : previous == null
                ? new ForcingEvents(problem)
                    .resolving(
                        Meshes.plan(problem, background, resolution, true), 0, season.orElse(0))
                : previous.meshes().at(resolution, problem, background);
    Problem present = absent.present();
    system =
        new DiscreteSystem(
            present,
            resumed ? meshes : InitialCondition.resolving(present, meshes, background, resolution),
            background);
    state = previous != null && resumed ? system.state(previous.solution()) : new double[0];
    time = previous != null && resumed ? previous.time() : 0;
  }

  Transient.Event opening(@Nullable Attractor previous) {
    if (previous != null
        && state.length == system.size()
        && previous.history() == Attractor.History.FORGOTTEN) {
      if (!previous.isSteady() && !system.primaries().isEmpty()) {
        return previous.kind() == Attractor.Kind.CYCLE
            ? new Transient.Repeating(previous.period())
            : new Transient.Aperiodic(previous.period());
      }
      return polish(0.5).<Transient.Event>map(Transient.Arrived::new).orElseGet(this::integrator);
    }
    if (!onContinuum && isUnique()) {
      if (!(system.problem().fields().get(0).initial() instanceof Term.Const start
          && start.value() > 0)) {
        InitialCondition.state(system);
      }
      state = Uniqueness.ceiling(system).orElse(state);
      if (state.length > 0) {
        Sampler.checkGuards(system, state, 0);
        Optional<Newton.Root> root = polish(Double.POSITIVE_INFINITY);
        if (root.isPresent()) {
          return new Transient.Arrived(root.get());
        }
      }
    }
    // Noise ahead of a front would let it arrive everywhere at once, and who comes first may win.
    system =
        onContinuum && !fixedMeshes
            ? system.on(InitialCondition.aroundJumps(system.problem(), system.meshes(), resolution))
            : system;
    system = isUnique() ? system : TailResolution.resolvingStart(system);
    state = InitialCondition.state(system);
    return integrator();
  }

  boolean isUnique() {
    return system.problem().equations().size() == 1
        && Uniqueness.holds(system.problem().equations().get(0));
  }

  private Optional<Newton.Root> polish(double within) {
    return season.isPresent() && !system.primaries().isEmpty()
        ? Optional.empty()
        : SteadySolver.solveAgain(
            system, state, within, resolution, TimeScales.of(system, state, 0));
  }

  private Transient restart(double tolerance) {
    time = season.isPresent() ? time : 0;
    transientPath =
        new Transient(
            new AdaptiveIntegrator(system, state, time, tolerance),
            resolution,
            season,
            absent.returned());
    if (onContinuum) {
      transientPath.bePatient();
    }
    if (fixedMeshes) {
      transientPath.keepMeshes();
    }
    if (!isUnique()) {
      errors =
          ErrorPropagation.ofTruncation(state.length, resolution.meshError(system.dimension()));
      transientPath.integrator().follow(errors);
    }
    return transientPath;
  }

  /** Takes in what shooting has made of the path's errors. */
  void follow(Shooting shooting) {
    errorBound = Math.max(errorBound, shooting.errorBound());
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
    if (arrival == null || transientPath == null || damping > WELL_DAMPED) {
      return false;
    }
    // The arrival may belong to a coarser mesh, so it is taken relative to that mesh's own root.
    double[] start =
        Vectors.sum(state, 1, Vectors.sum(system.state(arrival), -1, system.state(destination)));
    if (BasinCriterion.spiralsIn(system, start, state, solver, damping)) {
      return false;
    }
    trustRadius =
        Math.min(
                trustRadius,
                Vectors.peak(Vectors.quotient(Vectors.sum(start, -1, state), system.scale(state))))
            / 2;
    state = start;
    transientPath.integrator().moveTo(system);
    return true;
  }

  Transient.Event integrator() {
    if (system.primaries().isEmpty()) {
      state = InitialCondition.consistent(system, state, time);
      return new Transient.Stationary();
    }
    Transient current =
        transientPath != null && transientPath.integrator().system().equals(system)
            ? transientPath
            : restart(resolution.settlingTolerance());
    current.integrator().replace(state);
    current.narrow(trustRadius);
    Transient.Event event = current.next();
    marched = true;
    errorBound = errors == null ? errorBound : Math.max(errorBound, errors.worst());
    beats = Math.max(beats, current.beats());
    firstRate = firstRate > 0 ? firstRate : current.firstRate();
    system = current.integrator().system();
    state = current.integrator().state();
    time = current.integrator().time();
    longest = Math.max(longest, time);
    arrival = system.solution(state);
    anticipated.clear();
    destination =
        event instanceof Transient.Arrived arrived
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
    if (transientPath != null && transientPath.integrator().system().equals(system)) {
      transientPath.integrator().moveTo(smaller);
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
  void disturb(ShiftInvertArnoldi.Eigen found) {
    ShiftInvertArnoldi.Eigen eigen = found;
    if (eigen.mode().odd() != 0) {
      loseSymmetry();
      eigen =
          new ShiftInvertArnoldi(system, state, TimeScales.of(system, state, 0)).rightmost(0.05);
    }
    Solution unstable = system.solution(state);
    Transient away = transientPath;
    if (away != null
        && arrival != null
        && found.mode().odd() == 0
        && !Transient.coincide(
            system, system.state(arrival), unstable, BasinCriterion.COINCIDENT)) {
      // The last of a species that is dying out may still decide the side on which the path passes.
      absent.restore(anticipated);
      system = anticipated.isEmpty() ? system : system.with(absent.present(), system.meshes());
      state = system.state(arrival);
      away.integrator().moveTo(system);
    } else {
      push(eigen.direction().get());
      errorBound = 0;
      away = restart(resolution.settlingTolerance());
    }
    // The cycle that an unstable focus throws off may be very small.
    trustRadius =
        eigen.value().getImaginary() > eigen.error()
            ? Math.min(trustRadius, eigen.growth() / eigen.value().abs())
            : trustRadius;
    away.integrator().tighten(1e-2 * DISTURBANCE);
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
    for (DofRange unit : system.primaries()) {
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
    state =
        InitialCondition.consistent(larger, larger.state(system.solution(state).plus(seeds)), time);
    system = larger;
  }

  /** Gives up the mirrors, and carries time's march along. */
  void leaveMirrors() {
    DiscreteSystem before = system;
    loseSymmetry();
    if (transientPath != null && !system.equals(before)) {
      transientPath.integrator().moveTo(system);
    }
  }
}
