package org.ecotone.numerics.attractor;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.FaultDiagnosis;
import org.ecotone.numerics.discrete.Guards;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.InitialMeshes;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TailResolution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.reduction.Uniqueness;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.numerics.time.ForcingEvents;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.failure.AttractorFailure;
import org.ecotone.runtime.Failure;

/**
 * The point that a search for an attractor has reached, and the moves that change it other than by
 * time. Its system always holds just the unknowns that are not in the {@link ExtinctSet}.
 */
final class SearchState {
  /** The relative size of a push off an unstable state: small enough to be nearly linear. */
  static final double PUSH = 1e-2;

  /** A bound on the work: a search that needs more pushes than this is taken to wander. */
  private static final int MAX_PUSHES = 30;

  /** A push leaves each entry at least this share of its value, so that it stays positive. */
  private static final double LEAST_LEFT = 0.5;

  /** Entries within this factor tie, and the first wins, so rounding cannot pick a push's side. */
  private static final double TIE = 1.001;

  private final SearchSetting setting;
  private final ExtinctSet extinct;
  private final boolean resumed;
  private DiscreteSystem system;
  private double[] state;
  private double time;
  private boolean symmetric = true;
  private int pushes;

  /** At the coarser state if its history is forgotten; otherwise at zero, until it is moved. */
  SearchState(SearchSetting setting, Optional<Attractor> coarser) {
    this.setting = setting;
    Optional<Attractor> start =
        coarser.filter(known -> known.history() == Attractor.History.FORGOTTEN);
    resumed = start.isPresent();
    extinct = new ExtinctSet(setting, resumed ? start.get().solution().zeros() : Set.of());
    Meshes meshes = firstMeshes(setting, coarser);
    Problem present = extinct.present();
    Solution background = setting.background();
    system =
        new DiscreteSystem(
            present,
            resumed
                ? meshes
                : InitialMeshes.resolving(present, meshes, background, setting.resolution()),
            background);
    state = resumed ? system.state(start.get().solution()) : new double[system.size()];
    time = resumed ? start.get().time() : 0;
  }

  private static Meshes firstMeshes(SearchSetting setting, Optional<Attractor> coarser) {
    if (setting.fixedMeshes().isPresent()) {
      return setting.fixedMeshes().get();
    }
    return coarser.isPresent()
        ? setting.meshesOf(coarser.get())
        : new ForcingEvents(setting.problem())
            .resolving(setting.plannedMeshes(), 0, setting.forcingPeriod().orElse(0));
  }

  /** Whether it began at a coarser resolution's attractor. */
  boolean isResumed() {
    return resumed;
  }

  DiscreteSystem system() {
    return system;
  }

  double[] state() {
    return state;
  }

  double time() {
    return time;
  }

  /** The time as the equations see it: an autonomous problem may always start at zero. */
  double phase() {
    return setting.isForced() ? time : 0;
  }

  ExtinctSet extinct() {
    return extinct;
  }

  int pushes() {
    return pushes;
  }

  /** Whether nothing that evolves is left. */
  boolean isEmpty() {
    return system.primaries().isEmpty();
  }

  /** Whether what is left has one outcome, whatever its start. */
  boolean isUnique() {
    return Uniqueness.holdsFor(system.problem());
  }

  TimeScales scales() {
    return TimeScales.of(system, state, time);
  }

  /** The time scales at time zero, where steady equations are taken. */
  TimeScales steadyScales() {
    return TimeScales.of(system, state, 0);
  }

  Solution solution() {
    return system.solution(state);
  }

  /** The solution with its background and its zeros. */
  Solution wholeSolution() {
    Set<Unknown> zeros = new HashSet<>(extinct.all());
    zeros.addAll(setting.background().zeros());
    return solution().plus(setting.background()).withZeros(zeros);
  }

  /** Fails if this steady state breaks a guard, is negative or makes a formula undefined. */
  void requireAdmissible() {
    Guards.check(system, state, 0);
    Optional<Failure> fault =
        FaultDiagnosis.negative(system, state, time)
            .or(() -> FaultDiagnosis.undefined(system, state, time));
    if (fault.isPresent()) {
      throw fault.get();
    }
  }

  /** The meshes with the cells halved in which the state is rough. */
  Meshes refinedMeshes() {
    return system.meshes().refined(system.problem(), solution(), setting.resolution(), 1);
  }

  void moveToInitialValues() {
    // Noise ahead of a front would let it arrive everywhere at once, and the first to come may win.
    if (setting.onContinuum() && setting.adaptsMeshes()) {
      system =
          system.on(
              InitialMeshes.aroundJumps(system.problem(), system.meshes(), setting.resolution()));
    }
    system = isUnique() ? system : TailResolution.resolvingStart(system);
    state = InitialCondition.state(system);
  }

  /** For a system that {@link #isUnique}; false if no upper solution was found. */
  boolean moveToUpperSolution() {
    if (!Uniqueness.startsPositive(system.problem())) {
      // The initial values are not used, but a fault in them must still be reported.
      InitialCondition.state(system);
    }
    Optional<double[]> upper = Uniqueness.upperSolution(system);
    if (upper.isEmpty() || system.size() == 0) {
      return false;
    }
    state = upper.get();
    Guards.check(system, state, 0);
    return true;
  }

  /** Goes to another state of the same system. */
  void moveTo(double[] other) {
    state = other;
  }

  /** Goes to where time has led, on whatever meshes that needed. */
  void moveTo(AdaptiveIntegrator integrator) {
    system = integrator.system();
    state = integrator.state();
    time = integrator.time();
  }

  void remesh(Meshes meshes) {
    carryTo(system.on(meshes));
  }

  /** Halves the cells in which the state is rough; true if there were any. */
  boolean refine() {
    Meshes finer = refinedMeshes();
    boolean changed = !finer.equals(system.meshes());
    if (changed) {
      remesh(finer);
    }
    return changed;
  }

  /** Goes on with meshes of the whole domain, if symmetry had reduced them. */
  void dropSymmetry() {
    if (symmetric && !system.hiddenModes().isEmpty()) {
      remesh(
          Meshes.plan(setting.problem(), setting.background(), setting.resolution(), false)
              .covering(system.meshes()));
    }
    symmetric = false;
  }

  /** Leaves unknowns out; their size in {@code last} is how they come back, should they have to. */
  void drop(Set<Unknown> unknowns, double[] last) {
    extinct.add(unknowns, system, last);
    carryTo(presentSystem());
  }

  /** Goes back to an earlier solution, in which the unknowns {@code dropped} since were present. */
  void returnTo(Solution earlier, Set<Unknown> dropped) {
    extinct.restore(dropped);
    system = dropped.isEmpty() ? system : presentSystem();
    state = system.state(earlier);
  }

  /** Starts again the unknowns that the extinct set has just released. */
  void admit(Solution seeds) {
    DiscreteSystem larger = presentSystem();
    state = InitialCondition.consistent(larger, larger.state(solution().plus(seeds)), time);
    system = larger;
  }

  /** Moves a little along a direction, or against it, whichever raises its largest entry. */
  void push(double[] direction) {
    if (++pushes > MAX_PUSHES) {
      throw new AttractorFailure.Wandering().failure();
    }
    double largest = 0;
    for (double entry : Vectors.quotient(direction, system.scale(state))) {
      largest = Math.abs(entry) > TIE * Math.abs(largest) ? entry : largest;
    }
    double[] pushed = Vectors.sum(state, PUSH / largest, direction);
    for (DofRange range : system.primaries()) {
      for (int i = range.from(); i < range.to(); i++) {
        pushed[i] = Math.max(pushed[i], LEAST_LEFT * state[i]);
      }
    }
    state = pushed;
  }

  /** Pushes in a direction that has no symmetry. */
  void pushIrregularly() {
    push(Vectors.product(state, Vectors.noise(state.length)));
  }

  private DiscreteSystem presentSystem() {
    return system.with(extinct.present(), system.meshes());
  }

  private void carryTo(DiscreteSystem other) {
    state = other.state(solution());
    system = other;
  }
}
