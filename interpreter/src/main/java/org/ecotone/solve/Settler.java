package org.ecotone.solve;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.ecotone.discrete.Blame;
import org.ecotone.discrete.Dispersion;
import org.ecotone.discrete.Meshes;
import org.ecotone.discrete.Pace;
import org.ecotone.discrete.Reach;
import org.ecotone.discrete.Resolution;
import org.ecotone.discrete.Sampler;
import org.ecotone.discrete.Solution;
import org.ecotone.linear.LinearSolver;
import org.ecotone.linear.Vectors;
import org.ecotone.mesh.Mesh;
import org.ecotone.mesh.Profile;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.run.Control;
import org.ecotone.run.Digits;
import org.ecotone.run.Failure;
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

  /**
   * A path this sensitive was led off an unstable state by rounding, which is as good as any
   * disturbance.
   */
  private static final double BY_ROUNDING = 1e11;

  /** A path whose errors grew to this share of the state may have been led to another outcome. */
  private static final double DOUBTFUL = 0.05;

  /**
   * The same for a finer path from the start, whose errors are seldom a hundredth of that. Those of
   * a path that strays grow only to the size of what it strays from, which may be small.
   */
  private static final double STILL_DOUBTFUL = 0.003;

  /** The most of Newton's own error that is taken to blur a zero eigenvalue. */
  private static final double BLUR = 1e-10;

  /**
   * A sensitive path with more peaks than this is a chaotic transient, whose end rounding may
   * decide.
   */
  private static final int CHAOTIC = 12;

  /** An immobile field whose highest modes keep this share of its peak has a jump. */
  private static final double JUMP = 0.01;

  /** An orbit this share of Newton's reach in size is left to time and Newton's method. */
  private static final double SMALL_ORBIT = 0.04;

  /** A path to a steady state with no more nodes than this takes a few milliseconds. */
  private static final int FEW_NODES = 12;

  /** Only a decline as a power of time, at a threshold, takes this many of a path's time scales. */
  private static final double AN_AGE = 1e8;

  private final Problem problem;
  private final Solution background;
  private final Resolution resolution;
  private final double season;
  private final Control control;

  /**
   * Whether the state is known to be one of a continuum, so that only time may finish the approach.
   */
  private final boolean patient;

  private final @Nullable Meshes fixed;
  private final Search search;
  private final Map<Unknown, Double> margins = new HashMap<>();
  private final double doubtful;
  private boolean neutral;

  private Settler(
      Problem problem,
      Solution background,
      Resolution resolution,
      double season,
      @Nullable State previous,
      boolean patient,
      @Nullable Meshes fixed,
      Control control) {
    this.problem = problem;
    this.fixed = fixed;
    this.background = background;
    this.resolution = resolution;
    this.season = problem.dependsOnTime() ? season : 0;
    this.patient = patient;
    this.control = control;
    boolean afresh = previous == null || previous.history() == State.History.DOUBTFUL;
    doubtful = afresh && fixed == null && resolution.level() > 0 ? STILL_DOUBTFUL : DOUBTFUL;
    search =
        new Search(problem, background, resolution, this.season, previous, patient, fixed, control);
  }

  static State settle(
      Problem whole,
      Solution background,
      Resolution resolution,
      double season,
      @Nullable State previous,
      Control control) {
    Problem problem = Reach.confine(whole.map(background::insert)).confined();
    Seasons.require(problem, season);
    boolean patient =
        previous != null
            && previous.history() == State.History.MATTERS
            && previous.margins().getOrDefault(State.STABILITY, -1.0) == 0;
    // The coarsest path may have gone astray unnoticed, so where that is cheap the next resolution
    // takes its own.
    boolean again = previous != null && resolution.level() == 1 && isCheap(problem, previous);
    State resumed = again && !patient ? null : previous;
    State state =
        previous != null && hasFrozenFront(problem, previous)
            ? previous
            : new Settler(problem, background, resolution, season, resumed, patient, null, control)
                .run(resumed);
    if (!hasFrozenFront(problem, state)) {
      return state;
    }
    // Each place remembers its own start, which no interpolation recovers; so each mesh starts
    // afresh.
    Meshes meshes =
        state.equals(previous)
            ? state.meshes().at(resolution, problem, background)
            : Meshes.plan(problem, background, resolution, true);
    while (true) {
      state =
          new Settler(problem, background, resolution, season, null, false, meshes, control)
              .run(null);
      meshes = state.meshes().refined(problem, state.solution(), resolution, 1);
      if (meshes.equals(state.meshes())) {
        return state;
      }
    }
  }

  private static boolean isCheap(Problem problem, State coarsest) {
    boolean unique =
        problem.equations().size() == 1 && Uniqueness.holds(problem.equations().get(0));
    int nodes =
        problem.fields().stream()
            .mapToInt(field -> coarsest.meshes().of(field.site()).nodeCount())
            .sum();
    return !unique
        && nodes <= (coarsest.kind() == State.Kind.STEADY ? FEW_NODES : problem.fields().size());
  }

  /** Whether an immobile field that can have several outcomes has different ones side by side. */
  private static boolean hasFrozenFront(Problem problem, State state) {
    return problem.fields().stream()
        .anyMatch(
            field -> {
              Profile profile =
                  field.site().dimension() > 0
                          && field.traits().diffusivity().isZero()
                          && !Uniqueness.holdsPointwise(field)
                      ? state.solution().fields().get(field.unknown())
                      : null;
              double least = profile == null ? 0 : JUMP * profile.peak();
              return profile != null
                  && IntStream.range(0, profile.values().length)
                      .filter(profile::covers)
                      .anyMatch(
                          cell ->
                              IntStream.range(0, profile.mesh().directions())
                                  .anyMatch(
                                      d ->
                                          profile.mesh().tail(profile.values()[cell], d).size()
                                              > least));
            });
  }

  private State run(@Nullable State previous) {
    Approach.Event event = search.opening(previous);
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Optional<State> found = Optional.empty();
      if (event instanceof Approach.Arrived arrived) {
        Optional<Newton.Root> root = search.refine(arrived.root());
        found = root.flatMap(done -> judgeSteady(done.noise(), done.solver(), previous));
      } else if (event instanceof Approach.Still still) {
        if (!still.gone().isEmpty()) {
          search.drop(still.gone(), search.state);
        }
        found = judgeSteady(still.noise(), null, previous);
      } else if (event instanceof Approach.Dying dying) {
        search.drop(dying.unknowns(), search.state);
      } else if (event instanceof Approach.Repeating repeating) {
        found = closeCycle(repeating.period(), previous == null || search.marched);
      } else {
        found = judgeRestless(((Approach.Restless) event).period());
      }
      if (found.isPresent()) {
        return found.get();
      }
      event = search.march();
    }
    throw Search.wandering();
  }

  private Optional<State> judgeSteady(
      double noise, @Nullable LinearSolver solver, @Nullable State previous) {
    if (solver == null && fixed == null && search.refineOnce()) {
      return Optional.empty();
    }
    Pace pace = Pace.of(search.system, search.state, 0);
    Sampler.checkGuards(search.system, search.state, 0);
    Optional<Failure> fault =
        Blame.negative(search.system, search.state, search.time)
            .or(() -> Blame.undefined(search.system, search.state, search.time));
    if (fault.isPresent()) {
      throw fault.get();
    }
    Set<Unknown> lost = Threshold.lostInRounding(search.system, search.state, pace);
    lost.removeAll(search.absent.returned());
    if (!lost.isEmpty()) {
      search.drop(lost, search.state);
      return Optional.empty();
    }
    State candidate = result(State.Kind.STEADY, 0, noise, pace.rate());
    if (reinvaded(candidate)) {
      return Optional.empty();
    }
    if (!patient && search.absent.mayLinger() && search.longest * search.firstRate < AN_AGE) {
      return Optional.of(patiently());
    } else if (search.system.primaries().isEmpty()) {
      return Optional.of(finished(State.Kind.STEADY, 0, noise, pace.rate()));
    }
    Spectrum spectrum = new Spectrum(search.system, search.state, pace);
    double known =
        previous == null || search.marched
            ? 0
            : previous.margins().getOrDefault(State.STABILITY, 0.0);
    OptionalDouble decay = quickDecay(spectrum, solver, known, pace);
    double growth = decay.orElse(0);
    if (decay.isEmpty()) {
      Spectrum.Eigen eigen = spectrum.rightmost(0.05);
      growth = eigen.growth();
      if (search.isUnique()) {
        // The theorem says that it is stable. Under strong drift, rounding can make the eigenvalues
        // say otherwise.
        growth = Math.min(growth, 0);
      } else if (Conservation.hasOneState(problem)) {
        growth = -Math.abs(growth);
      } else if (growth > Math.max(eigen.error(), 10 * pace.noise())) {
        search.disturb(eigen);
        neutral = false;
        return Optional.empty();
      } else if (solver != null
          && growth < -10 * pace.noise()
          && search.retreats(solver, spectrum.leastDamping())) {
        return Optional.empty();
      }
    }
    // A decay that rounding hides is no continuum if a coarser mesh showed it, or it took an age.
    boolean hidden = growth > -10 * (pace.noise() + Math.min(noise, BLUR) * pace.own());
    if ((hidden || -growth < State.NEGLIGIBLE * pace.rate()) && Conservation.hasOneState(problem)) {
      throw Failure.noAnswer(
          null,
          "The population mixes so slowly that its settled state is lost in rounding.",
          "Ask about one time `with t = …`.");
    }
    boolean slow =
        !patient
            && !search.absent.anyMarginal()
            && (known < 0 || search.longest * pace.rate() > AN_AGE);
    growth = hidden && slow ? Math.min(growth, -10 * pace.noise()) : growth;
    neutral = hidden && !slow && !search.isUnique();
    if (neutral && !patient) {
      return Optional.of(patiently());
    }
    margins.put(State.STABILITY, growth);
    // A ramp moves the state by its width, and its steepness is no rate of the model.

    double own = previous != null && !search.marched ? previous.rate() : search.firstRate;
    return Optional.of(
        search.system.hasThresholds()
            ? finished(
                State.Kind.STEADY,
                0,
                noise + resolution.rampWidth(search.system.dimension()),
                own > 0 ? Math.min(own, pace.rate()) : pace.rate())
            : finished(State.Kind.STEADY, 0, noise, pace.rate()));
  }

  /**
   * The rightmost eigenvalue where it is plainly negative without Arnoldi's method; {@code known}
   * is a coarser mesh's, or 0.
   */
  private OptionalDouble quickDecay(
      Spectrum spectrum, @Nullable LinearSolver solver, double known, Pace pace) {
    boolean lone = search.system.hasLoneFields();
    OptionalDouble bound =
        solver != null && lone && !search.system.hasScalars()
            ? spectrum.decay(solver)
            : OptionalDouble.empty();
    if (bound.isPresent()) {
      return bound;
    } else if (-known
        > pace.rate() * Math.pow(resolution.roughness(search.system.dimension()), 1.5) * 10) {
      return OptionalDouble.of(known);
    }
    return known < 0 && solver != null && lone
        ? spectrum.follow(solver, known)
        : OptionalDouble.empty();
  }

  /**
   * Newton's method, or the early loss of a species, may have slid along a continuum of states; so
   * time alone decides.
   */
  private State patiently() {
    return new Settler(problem, background, resolution, season, null, true, fixed, control)
        .run(null);
  }

  private State finished(State.Kind kind, double period, double noise, double rate) {
    neutral |= patient;
    if (neutral) {
      margins.put(State.STABILITY, 0.0);
    }
    return result(kind, period, noise, rate);
  }

  private State result(State.Kind kind, double period, double noise, double rate) {
    boolean byRounding = search.doubt > BY_ROUNDING * resolution.settlingTolerance();
    State.History history;
    if (search.doubt > doubtful && !byRounding && kind != State.Kind.IRREGULAR && !neutral) {
      history = State.History.DOUBTFUL;
    } else {
      boolean chaotic = byRounding && search.beats > CHAOTIC && kind == State.Kind.STEADY;
      history =
          neutral || chaotic || search.absent.collapsed()
              ? State.History.MATTERS
              : State.History.FORGOTTEN;
    }
    Set<Unknown> zeros = new HashSet<>(search.absent.all());
    zeros.addAll(background.zeros());
    return new State(
        kind,
        search.system.solution(search.state).plus(background).withZeros(zeros),
        search.system.meshes(),
        season > 0 ? search.time : 0,
        period,
        noise,
        rate,
        Map.copyOf(margins),
        history);
  }

  /** Brings back whatever can invade this state; true if anything did. */
  private boolean reinvaded(State candidate) {
    Solution seeds =
        search.absent.invaders(candidate, search.firstRate, season, resolution, margins, control);
    if (seeds.fields().isEmpty()) {
      return false;
    }
    if (search.absent.mostReturns() > MAX_RETURNS) {
      throw Search.wandering();
    }
    search.admit(seeds);
    neutral = false;
    return true;
  }

  private Optional<State> closeCycle(double firstPeriod, boolean checkStability) {
    if (checkStability
        && !search.system.hasLoneFields()
        && search.system.hiddenModes().stream().allMatch(mode -> mode.angular() == 0)) {
      search.leaveMirrors();
    }
    double period = firstPeriod;
    boolean known = !search.marched;
    for (int round = 0; round < 40 && !search.system.primaries().isEmpty(); round++) {
      Shooting shooting =
          new Shooting(
              search.system, season > 0 ? search.time : 0, season > 0, resolution, search.error());
      Shooting.Outcome outcome =
          known
              ? shooting.polish(search.state, period)
              : shooting.close(search.state, period, SMALL_ORBIT * search.reach, patient);
      search.follow(shooting);
      if (outcome instanceof Shooting.Fading fading) {
        search.state = fading.state();
        search.drop(fading.unknowns(), search.state);
      } else if (outcome instanceof Shooting.Closed closed) {
        search.state = closed.lap().start();
        period = closed.lap().period();
        if (fixed != null || closed.lap().wanted().equals(search.system.meshes())) {
          return judgeCycle(shooting, closed, checkStability);
        }
        search.moveTo(closed.lap().wanted());
      } else {
        search.state = ((Shooting.Open) outcome).state();
        break;
      }
    }
    return Optional.empty();
  }

  private Optional<State> judgeCycle(
      Shooting shooting, Shooting.Closed closed, boolean checkStability) {
    Lap lap = closed.lap();
    double rate = Pace.of(search.system, search.state, search.time).rate();
    if (checkStability) {
      PeriodMap map = new PeriodMap(lap, season > 0);
      if (breaksSymmetry(map)) {
        search.leaveMirrors();
        search.push(Vectors.product(search.state, Vectors.noise(search.state.length)));
        return Optional.empty();
      }
      PeriodMap.Multiplier multiplier = map.multiplier();
      if (multiplier.value().abs() > 1 + Shooting.NEUTRAL + 10 * resolution.timeTolerance()) {
        if (search.disturbances > 3) {
          return Optional.empty();
        }
        search.push(multiplier.direction());
        neutral = false;
        return Optional.empty();
      }
      neutral = multiplier.value().abs() > 1 - Shooting.NEUTRAL;
    }
    // Seasons that leave the densities unmoved leave a steady state.
    State.Kind kind =
        lap.swing() < 1e-9 && !search.system.hasScalars() ? State.Kind.STEADY : State.Kind.CYCLE;
    double period = checkStability ? shooting.shortestPeriod(lap, season) : lap.period();
    if (reinvaded(result(kind, period, closed.noise(), rate))) {
      return Optional.empty();
    } else if (!patient && (neutral || search.absent.mayLinger())) {
      return Optional.of(patiently());
    } else if (search.absent.mayLinger()) {
      throw Failure.noAnswer(
          null,
          "A population falls very low and then neither grows nor declines, so its end cannot be found.",
          "Ask about one time `with t = …`.");
    }
    return Optional.of(finished(kind, period, closed.noise(), rate));
  }

  /**
   * Whether a radial cycle is unstable to a pattern round its disk or ball. A lone field's cannot
   * be.
   */
  private boolean breaksSymmetry(PeriodMap map) {
    if (search.system.hasLoneFields() || search.system.hiddenModes().isEmpty()) {
      return false;
    }
    Set<Mesh.Mode> modes = Dispersion.hiddenModes(search.system, search.state, 0);
    double[] halfway = map.lap().replay(search.state, map.lap().period() / 2);
    modes.addAll(Dispersion.hiddenModes(search.system, halfway, 0));
    return modes.stream()
        .anyMatch(
            mode -> map.multiplier(mode).value().abs() > 1 + Math.sqrt(resolution.timeTolerance()));
  }

  private Optional<State> judgeRestless(double period) {
    if (period == 0 || patient) {
      Sampler.checkGuards(search.system, search.state, search.time);
      throw Failure.noAnswer(
          null,
          "The populations have not settled by t = " + Digits.significant(search.time, 3) + ".",
          "Ask about one time `with t = …`.");
    }
    State candidate =
        result(
            State.Kind.IRREGULAR,
            period,
            0,
            Pace.of(search.system, search.state, search.time).rate());
    return search.marched && reinvaded(candidate) ? Optional.empty() : Optional.of(candidate);
  }
}
