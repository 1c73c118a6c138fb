package org.ecotone.solve;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ecotone.discrete.Blame;
import org.ecotone.discrete.DiscreteSystem;
import org.ecotone.discrete.Dispersion;
import org.ecotone.discrete.Meshes;
import org.ecotone.discrete.Pace;
import org.ecotone.discrete.Resolution;
import org.ecotone.discrete.Sampler;
import org.ecotone.discrete.Solution;
import org.ecotone.discrete.Start;
import org.ecotone.discrete.Unit;
import org.ecotone.linear.LinearSolver;
import org.ecotone.linear.Vectors;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.run.Control;
import org.ecotone.run.Digits;
import org.ecotone.run.Failure;
import org.ecotone.symbolic.Term;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a problem goes from its initial values, at one resolution. It follows the dynamics,
 * finishes with Newton's method or shooting, and accepts the result only once the meshes resolve
 * it, nothing that died out can return, and it is stable. Otherwise it disturbs the state and goes
 * on.
 */
final class Settler {
  private static final int MAX_ROUNDS = 400;
  private static final int MAX_RETURNS = 8;

  /** The relative size of the push away from an unstable state. */
  private static final double DISTURBANCE = 1e-2;

  /**
   * A path this sensitive was led off an unstable state by rounding, which is as good as any
   * disturbance.
   */
  private static final double BY_ROUNDING = 1e11;

  private final Problem problem;
  private final Solution background;
  private final Resolution resolution;
  private final double season;
  private final Control control;
  private final Absentees absent;

  /**
   * Whether the state is known to be one of a continuum, so that only time may finish the approach.
   */
  private final boolean patient;

  private final Map<Unknown, Double> margins = new HashMap<>();
  private DiscreteSystem system;
  private double[] state;
  private double time;

  /**
   * The state that time had reached when Newton's method took over; null if it came from a coarser
   * resolution.
   */
  private @Nullable Solution arrival;

  private @Nullable Approach approach;
  private double amplification;
private double longest;
  private boolean neutral;
  private boolean symmetric = true;
  private boolean marched;
  private int disturbances;

  private Settler(
      Problem problem,
      Solution background,
      Resolution resolution,
      double season,
      @Nullable State previous,
      boolean patient,
      Control control) {
    this.patient = patient;
    this.problem = problem;
    this.background = background;
    this.resolution = resolution;
    this.season = problem.dependsOnTime() ? season : 0;
    this.control = control;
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

  static State settle(
      Problem whole,
      Solution background,
      Resolution resolution,
      double season,
      @Nullable State previous,
      Control control) {
    Problem problem = whole.map(background::insert).confined();
    if (season == 0 && problem.dependsOnTime()) {
      throw needsSeason(problem);
    }
    boolean patient =
        previous != null
            && previous.isSteady()
            && previous.history() == State.History.MATTERS
            && previous.margins().getOrDefault(State.STABILITY, -1.0) == 0;
    return new Settler(problem, background, resolution, season, previous, patient, control)
        .run(previous);
  }

  static Failure needsSeason(Problem problem) {
    Equation first =
        problem.equations().stream()
            .filter(equation -> new Problem(List.of(equation)).dependsOnTime())
            .findFirst()
            .orElseThrow();
    return Failure.noAnswer(
        null,
        "`" + first.unknown().owner() + "` depends on `t`, so it has no settled state.",
        "Ask about one time `with t = …`, or declare the period with `season`.");
  }

  private State run(@Nullable State previous) {
    Approach.Event event = opening(previous);
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Optional<State> found = Optional.empty();
      if (event instanceof Approach.Arrived arrived) {
        Optional<Newton.Root> root = refine(arrived.root());
        found = root.flatMap(done -> judgeSteady(done.noise(), done.solver(), previous));
      } else if (event instanceof Approach.Still) {
        found = judgeSteady(1e-11, null, previous);
      } else if (event instanceof Approach.Dying dying) {
        drop(dying.unknowns(), state);
      } else if (event instanceof Approach.Repeating repeating) {
        found = closeCycle(repeating.period(), previous == null || marched);
      } else {
        found = judgeRestless(((Approach.Restless) event).period());
      }
      if (found.isPresent()) {
        return found.get();
      }
      event = march();
    }
    throw wandering();
  }

  private Approach.Event opening(@Nullable State previous) {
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

  private boolean isUnique() {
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

  private Approach.Event march() {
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

  private void moveTo(Meshes meshes) {
    DiscreteSystem other = system.on(meshes);
    state = other.state(system.solution(state));
    system = other;
  }

  /** Leaves unknowns out; their size in {@code last} is how they come back, should they have to. */
  private void drop(Set<Unknown> unknowns, double[] last) {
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
  private Optional<Newton.Root> refine(Newton.Root first) {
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

  private Optional<State> judgeSteady(
      double noise, @Nullable LinearSolver solver, @Nullable State previous) {
    if (solver == null
        && !system
            .meshes()
            .refined(system.problem(), system.solution(state), resolution, 1)
            .equals(system.meshes())) {
      moveTo(system.meshes().refined(system.problem(), system.solution(state), resolution, 1));
      return Optional.empty();
    }
    Pace pace = Pace.of(system, state, 0);
    Sampler.checkGuards(system, state, 0);
    Optional<Failure> fault =
        Blame.negative(system, state, time).or(() -> Blame.undefined(system, state, time));
    if (fault.isPresent()) {
      throw fault.get();
    }
    State candidate = result(State.Kind.STEADY, 0, noise, pace.rate());
    if (reinvaded(candidate)) {
      return Optional.empty();
    }
    if (system.primaries().isEmpty()) {
      return Optional.of(result(State.Kind.STEADY, 0, noise, pace.rate()));
    }
    Spectrum spectrum = new Spectrum(system, state, pace);
    double known =
        previous == null || marched ? 0 : previous.margins().getOrDefault(State.STABILITY, 0.0);
    double growth =
        solver != null && system.hasLoneFields() && !system.hasScalars()
            ? spectrum.decay(solver).orElse(0)
            : 0;
    growth =
        growth == 0
                && -known
                    > pace.rate() * Math.pow(resolution.roughness(system.dimension()), 1.5) * 10
            ? known
            : growth;
    growth =
        growth == 0 && known < 0 && solver != null && system.hasLoneFields()
            ? spectrum.follow(solver, known).orElse(0)
            : growth;
    if (growth == 0) {
      Spectrum.Eigen eigen = spectrum.rightmost(0.05);
      growth = eigen.growth();
      if (growth > Math.max(eigen.error(), 10 * pace.noise())) {
        disturb(eigen);
        return Optional.empty();
      }
    }
    // A decay that rounding hides is no continuum if a coarser mesh showed it, or it took an age.
boolean hidden = growth > -10 * pace.noise();
boolean slow = !patient && (known < 0 || longest * pace.rate() > 1e8);
growth = hidden && slow ? -10 * pace.noise() : growth;
neutral = hidden && !slow && !isUnique();
    if (neutral && !patient) {
      // Newton's method may have slid along a continuum of steady states; let time decide.
      return Optional.of(
          new Settler(problem, background, resolution, season, null, true, control).run(null));
    }
    neutral |= patient;
    margins.put(State.STABILITY, neutral ? 0 : growth);
    return Optional.of(result(State.Kind.STEADY, 0, noise, pace.rate()));
  }

  private State result(State.Kind kind, double period, double noise, double rate) {
    double error =
        Math.max(resolution.settlingTolerance(), 0.1 * resolution.roughness(system.dimension()));
    State.History history =
        amplification * error > 0.1
                && amplification < BY_ROUNDING
                && kind == State.Kind.STEADY
                && !neutral
            ? State.History.DOUBTFUL
            : neutral || absent.collapsed() ? State.History.MATTERS : State.History.FORGOTTEN;
    Set<Unknown> zeros = new HashSet<>(absent.all());
    zeros.addAll(background.zeros());
    return new State(
        kind,
        system.solution(state).plus(background).withZeros(zeros),
        system.meshes(),
        season > 0 ? time : 0,
        period,
        noise,
        rate,
        Map.copyOf(margins),
        history);
  }

  /** Brings back whatever can invade this state; true if anything did. */
  private boolean reinvaded(State candidate) {
    Solution seeds = absent.invaders(candidate, season, resolution, margins, control);
    if (seeds.fields().isEmpty()) {
      return false;
    }
    if (absent.mostReturns() > MAX_RETURNS) {
      throw wandering();
    }
    DiscreteSystem larger = system.with(absent.present(), system.meshes());
    state = Start.consistent(larger, larger.state(system.solution(state).plus(seeds)), time);
    system = larger;
    neutral = false;
    return true;
  }

  private Failure wandering() {
    return Failure.noAnswer(
        null,
        "The populations never settle: they keep leaving one state for another.",
        "Ask about one time `with t = …`, or use `community`.");
  }

  /**
   * A path that only passes near an unstable state goes on as it was; one that has reached it is
   * pushed off.
   */
  private void disturb(Spectrum.Eigen found) {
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

  private void push(double[] direction) {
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
    neutral = false;
  }

  private void loseSymmetry() {
    if (symmetric && !system.hiddenModes().isEmpty()) {
      moveTo(Meshes.plan(problem, background, resolution, false).covering(system.meshes()));
    }
    symmetric = false;
  }

  private Optional<State> closeCycle(double firstPeriod, boolean checkStability) {
    if (checkStability
        && !system.hasLoneFields()
        && system.hiddenModes().stream().allMatch(mode -> mode.angular() == 0)) {
      DiscreteSystem before = system;
      loseSymmetry();
      if (approach != null && !system.equals(before)) {
        approach.march().moveTo(system);
      }
    }
    double period = firstPeriod;
    for (int round = 0; round < 40 && !system.primaries().isEmpty(); round++) {
      Shooting shooting = new Shooting(system, season > 0 ? time : 0, season > 0, resolution);
      Shooting.Outcome outcome = shooting.close(state, period);
      if (outcome instanceof Shooting.Fading fading) {
        state = fading.state();
        drop(fading.unknowns(), state);
      } else if (outcome instanceof Shooting.Closed closed) {
        state = closed.lap().start();
        period = closed.lap().period();
        if (closed.lap().wanted().equals(system.meshes())) {
          return judgeCycle(shooting, closed, checkStability);
        }
        moveTo(closed.lap().wanted());
      } else {
        state = ((Shooting.Open) outcome).state();
        break;
      }
    }
    return Optional.empty();
  }

  private Optional<State> judgeCycle(
      Shooting shooting, Shooting.Closed closed, boolean checkStability) {
    Lap lap = closed.lap();
    double rate = Pace.of(system, state, time).rate();
    if (checkStability) {
      Shooting.Multiplier multiplier = shooting.multiplier(lap);
      if (multiplier.size() > 1 + Shooting.NEUTRAL) {
        if (disturbances > 3) {
          return Optional.empty();
        }
        push(multiplier.direction());
        return Optional.empty();
      }
      neutral = multiplier.size() > 1 - Shooting.NEUTRAL;
    }
    // Seasons that leave the densities unmoved leave a steady state.
    State.Kind kind =
        lap.swing() < 1e-9 && !system.hasScalars() ? State.Kind.STEADY : State.Kind.CYCLE;
    double period = checkStability ? shooting.shortestPeriod(lap, season) : lap.period();
    return reinvaded(result(kind, period, closed.noise(), rate))
        ? Optional.empty()
        : Optional.of(result(kind, period, closed.noise(), rate));
  }

  private Optional<State> judgeRestless(double period) {
    if (period == 0) {
      Sampler.checkGuards(system, state, time);
      throw Failure.noAnswer(
          null,
          "The populations have not settled by t = " + Digits.significant(time, 3) + ".",
          "Ask about one time `with t = …`.");
    }
    State candidate = result(State.Kind.IRREGULAR, period, 0, Pace.of(system, state, time).rate());
    return marched && reinvaded(candidate) ? Optional.empty() : Optional.of(candidate);
  }
}
