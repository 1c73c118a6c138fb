package org.ecotone.numerics.attractor;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.ecotone.numerics.discrete.Dispersion;
import org.ecotone.numerics.discrete.FaultDiagnosis;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Reachability;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Sampler;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.eigen.ShiftInvertArnoldi;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.nonlinear.Newton;
import org.ecotone.numerics.periodic.Monodromy;
import org.ecotone.numerics.periodic.PeriodMap;
import org.ecotone.numerics.periodic.Periodicity;
import org.ecotone.numerics.periodic.Shooting;
import org.ecotone.numerics.reduction.ConservationLaws;
import org.ecotone.numerics.reduction.DoubleRoot;
import org.ecotone.numerics.reduction.Uniqueness;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a problem goes from its initial values, at one resolution. It follows the dynamics,
 * finishes with Newton's method or shooting, and accepts the result only once the meshes resolve
 * it, nothing that died out can return, and it is stable. Otherwise it disturbs the state and goes
 * on.
 */
final class AttractorFinder {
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
  private final OptionalDouble season;

  /**
   * Whether the state is known to be one of a continuum, so that only time may finish the approach.
   */
  private final boolean onContinuum;

  private final @Nullable Meshes fixed;
  private final AttractorSearch search;
  private final Map<Unknown, Double> margins = new HashMap<>();
  private final double doubtful;
  private boolean neutral;

  private AttractorFinder(
      Problem problem,
      Solution background,
      Resolution resolution,
      OptionalDouble season,
      @Nullable Attractor previous,
      boolean onContinuum,
      @Nullable Meshes fixed) {
    this.problem = problem;
    this.fixed = fixed;
    this.background = background;
    this.resolution = resolution;
    this.season = problem.dependsOnTime() ? season : OptionalDouble.empty();
    this.onContinuum = onContinuum;
    boolean afresh = previous == null || previous.history() == Attractor.History.DOUBTFUL;
    doubtful = afresh && fixed == null && resolution.level() > 0 ? STILL_DOUBTFUL : DOUBTFUL;
    search =
        new AttractorSearch(
            problem, background, resolution, this.season, previous, onContinuum, fixed);
  }

  static Attractor settle(
      Problem whole,
      Solution background,
      Resolution resolution,
      OptionalDouble season,
      @Nullable Attractor previous) {
    Problem problem = Reachability.confine(whole.map(background::insert)).confined();
    Periodicity.require(problem, season);
    boolean onContinuum =
        previous != null
            && previous.history() == Attractor.History.MATTERS
            && previous.margins().getOrDefault(Attractor.STABILITY, -1.0) == 0;
    // The coarsest path may have gone astray unnoticed, so where that is cheap the next resolution
    // takes its own.
    boolean again = previous != null && resolution.level() == 1 && isCheap(problem, previous);
    Attractor resumed = again && !onContinuum ? null : previous;
    Attractor state =
        previous != null && hasFrozenFront(problem, previous)
            ? previous
            : new AttractorFinder(
                    problem, background, resolution, season, resumed, onContinuum, null)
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
          new AttractorFinder(problem, background, resolution, season, null, false, meshes)
              .run(null);
      meshes = state.meshes().refined(problem, state.solution(), resolution, 1);
      if (meshes.equals(state.meshes())) {
        return state;
      }
    }
  }

  private static boolean isCheap(Problem problem, Attractor coarsest) {
    boolean unique =
        problem.equations().size() == 1 && Uniqueness.holds(problem.equations().get(0));
    int nodes =
        problem.fields().stream()
            .mapToInt(field -> coarsest.meshes().of(field.site()).nodeCount())
            .sum();
    return !unique
        && nodes
            <= (coarsest.kind() == Attractor.Kind.STEADY ? FEW_NODES : problem.fields().size());
  }

  /** Whether an immobile field that can have several outcomes has different ones side by side. */
  private static boolean hasFrozenFront(Problem problem, Attractor state) {
    return problem.fields().stream()
        .anyMatch(
            field -> {
              ElementFunction profile =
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

  private Attractor run(@Nullable Attractor previous) {
    Transient.Event event = search.opening(previous);
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Optional<Attractor> found = Optional.empty();
      if (event instanceof Transient.Arrived arrived) {
        Optional<Newton.Root> root = search.refine(arrived.root());
        found = root.flatMap(done -> judgeSteady(done.noise(), done.solver(), previous));
      } else if (event instanceof Transient.Stationary still) {
        if (!still.gone().isEmpty()) {
          search.drop(still.gone(), search.state);
        }
        found = judgeSteady(still.noise(), null, previous);
      } else if (event instanceof Transient.Vanishing dying) {
        search.drop(dying.unknowns(), search.state);
      } else if (event instanceof Transient.Repeating repeating) {
        found = closeCycle(repeating.period(), previous == null || search.marched);
      } else {
        found = judgeRestless(((Transient.Aperiodic) event).period());
      }
      if (found.isPresent()) {
        return found.get();
      }
      event = search.integrator();
    }
    throw AttractorSearch.wandering();
  }

  private Optional<Attractor> judgeSteady(
      double noise, @Nullable LinearSolver solver, @Nullable Attractor previous) {
    if (solver == null && fixed == null && search.refineOnce()) {
      return Optional.empty();
    }
    TimeScales scales = TimeScales.of(search.system, search.state, 0);
    Sampler.checkGuards(search.system, search.state, 0);
    Optional<Failure> fault =
        FaultDiagnosis.negative(search.system, search.state, search.time)
            .or(() -> FaultDiagnosis.undefined(search.system, search.state, search.time));
    if (fault.isPresent()) {
      throw fault.get();
    }
    Set<Unknown> lost = DoubleRoot.lostInRounding(search.system, search.state, scales);
    lost.removeAll(search.absent.returned());
    if (!lost.isEmpty()) {
      search.drop(lost, search.state);
      return Optional.empty();
    }
    Attractor candidate = result(Attractor.Kind.STEADY, 0, noise, scales.rate());
    if (reinvaded(candidate)) {
      return Optional.empty();
    }
    if (!onContinuum && search.absent.mayLinger() && search.longest * search.firstRate < AN_AGE) {
      return Optional.of(patiently());
    } else if (search.system.primaries().isEmpty()) {
      return Optional.of(finished(Attractor.Kind.STEADY, 0, noise, scales.rate()));
    }
    ShiftInvertArnoldi spectrum = new ShiftInvertArnoldi(search.system, search.state, scales);
    double known =
        previous == null || search.marched
            ? 0
            : previous.margins().getOrDefault(Attractor.STABILITY, 0.0);
    OptionalDouble decay = quickDecay(spectrum, solver, known, scales);
    double growth = decay.orElse(0);
    if (decay.isEmpty()) {
      ShiftInvertArnoldi.Eigen eigen = spectrum.rightmost(0.05);
      growth = eigen.growth();
      if (search.isUnique()) {
        // The theorem says that it is stable. Under strong drift, rounding can make the eigenvalues
        // say otherwise.
        growth = Math.min(growth, 0);
      } else if (ConservationLaws.hasOneState(problem)) {
        growth = -Math.abs(growth);
      } else if (growth > Math.max(eigen.error(), 10 * scales.noise())) {
        search.disturb(eigen);
        neutral = false;
        return Optional.empty();
      } else if (solver != null
          && growth < -10 * scales.noise()
          && search.retreats(solver, spectrum.leastDamping())) {
        return Optional.empty();
      }
    }
    // A decay that rounding hides is no continuum if a coarser mesh showed it, or it took an age.
    boolean hidden = growth > -10 * (scales.noise() + Math.min(noise, BLUR) * scales.own());
    if ((hidden || -growth < Attractor.NEGLIGIBLE * scales.rate())
        && ConservationLaws.hasOneState(problem)) {
      throw Failure.noAnswer(
          null,
          "The population mixes so slowly that its settled state is lost in rounding.",
          "Ask about one time `with t = …`.");
    }
    boolean slow =
        !onContinuum
            && !search.absent.anyMarginal()
            && (known < 0 || search.longest * scales.rate() > AN_AGE);
    growth = hidden && slow ? Math.min(growth, -10 * scales.noise()) : growth;
    neutral = hidden && !slow && !search.isUnique();
    if (neutral && !onContinuum) {
      return Optional.of(patiently());
    }
    margins.put(Attractor.STABILITY, growth);
    // A ramp moves the state by its width, and its steepness is no rate of the model.

    double own = previous != null && !search.marched ? previous.rate() : search.firstRate;
    return Optional.of(
        search.system.hasThresholds()
            ? finished(
                Attractor.Kind.STEADY,
                0,
                noise + resolution.rampWidth(search.system.dimension()),
                own > 0 ? Math.min(own, scales.rate()) : scales.rate())
            : finished(Attractor.Kind.STEADY, 0, noise, scales.rate()));
  }

  /**
   * The rightmost eigenvalue where it is plainly negative without Arnoldi's method; {@code known}
   * is a coarser mesh's, or 0.
   */
  private OptionalDouble quickDecay(
      ShiftInvertArnoldi spectrum, @Nullable LinearSolver solver, double known, TimeScales scales) {
    boolean lone = search.system.hasLoneFields();
    OptionalDouble bound =
        solver != null && lone && !search.system.hasScalars()
            ? spectrum.decay(solver)
            : OptionalDouble.empty();
    if (bound.isPresent()) {
      return bound;
    } else if (-known
        > scales.rate() * Math.pow(resolution.roughness(search.system.dimension()), 1.5) * 10) {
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
  private Attractor patiently() {
    return new AttractorFinder(problem, background, resolution, season, null, true, fixed)
        .run(null);
  }

  private Attractor finished(Attractor.Kind kind, double period, double noise, double rate) {
    neutral |= onContinuum;
    if (neutral) {
      margins.put(Attractor.STABILITY, 0.0);
    }
    return result(kind, period, noise, rate);
  }

  private Attractor result(Attractor.Kind kind, double period, double noise, double rate) {
    boolean byRounding = search.errorBound > BY_ROUNDING * resolution.settlingTolerance();
    Attractor.History history;
    if (search.errorBound > doubtful
        && !byRounding
        && kind != Attractor.Kind.IRREGULAR
        && !neutral) {
      history = Attractor.History.DOUBTFUL;
    } else {
      boolean chaotic = byRounding && search.beats > CHAOTIC && kind == Attractor.Kind.STEADY;
      history =
          neutral || chaotic || search.absent.collapsed()
              ? Attractor.History.MATTERS
              : Attractor.History.FORGOTTEN;
    }
    Set<Unknown> zeros = new HashSet<>(search.absent.all());
    zeros.addAll(background.zeros());
    return new Attractor(
        kind,
        search.system.solution(search.state).plus(background).withZeros(zeros),
        search.system.meshes(),
        season.isPresent() ? search.time : 0,
        period,
        noise,
        rate,
        Map.copyOf(margins),
        history);
  }

  /** Brings back whatever can invade this state; true if anything did. */
  private boolean reinvaded(Attractor candidate) {
    Solution seeds =
        search.absent.invaders(candidate, search.firstRate, season, resolution, margins);
    if (seeds.fields().isEmpty()) {
      return false;
    }
    if (search.absent.mostReturns() > MAX_RETURNS) {
      throw AttractorSearch.wandering();
    }
    search.admit(seeds);
    neutral = false;
    return true;
  }

  private Optional<Attractor> closeCycle(double firstPeriod, boolean checkStability) {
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
              search.system,
              season.isPresent() ? search.time : 0,
              season.isPresent(),
              resolution,
              search.error());
      Shooting.Outcome outcome =
          known
              ? shooting.polish(search.state, period)
              : shooting.close(search.state, period, SMALL_ORBIT * search.trustRadius, onContinuum);
      search.follow(shooting);
      if (outcome instanceof Shooting.Fading fading) {
        search.state = fading.state();
        search.drop(fading.unknowns(), search.state);
      } else if (outcome instanceof Shooting.Closed closed) {
        search.state = closed.periodMap().start();
        period = closed.periodMap().period();
        if (fixed != null || closed.periodMap().wanted().equals(search.system.meshes())) {
          return judgeCycle(shooting, closed, checkStability);
        }
        search.moveTo(closed.periodMap().wanted());
      } else {
        search.state = ((Shooting.Open) outcome).state();
        break;
      }
    }
    return Optional.empty();
  }

  private Optional<Attractor> judgeCycle(
      Shooting shooting, Shooting.Closed closed, boolean checkStability) {
    PeriodMap periodMap = closed.periodMap();
    double rate = TimeScales.of(search.system, search.state, search.time).rate();
    if (checkStability) {
      Monodromy map = new Monodromy(periodMap, season.isPresent());
      if (breaksSymmetry(map)) {
        search.leaveMirrors();
        search.push(Vectors.product(search.state, Vectors.noise(search.state.length)));
        return Optional.empty();
      }
      Monodromy.Multiplier multiplier = map.multiplier();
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
    Attractor.Kind kind =
        periodMap.amplitude() < 1e-9 && !search.system.hasScalars()
            ? Attractor.Kind.STEADY
            : Attractor.Kind.CYCLE;
    double period =
        checkStability ? shooting.shortestPeriod(periodMap, season) : periodMap.period();
    if (reinvaded(result(kind, period, closed.noise(), rate))) {
      return Optional.empty();
    } else if (!onContinuum && (neutral || search.absent.mayLinger())) {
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
  private boolean breaksSymmetry(Monodromy map) {
    if (search.system.hasLoneFields() || search.system.hiddenModes().isEmpty()) {
      return false;
    }
    Set<Mesh.Mode> modes = Dispersion.hiddenModes(search.system, search.state, 0);
    double[] halfway = map.periodMap().replay(search.state, map.periodMap().period() / 2);
    modes.addAll(Dispersion.hiddenModes(search.system, halfway, 0));
    return modes.stream()
        .anyMatch(
            mode -> map.multiplier(mode).value().abs() > 1 + Math.sqrt(resolution.timeTolerance()));
  }

  private Optional<Attractor> judgeRestless(double period) {
    if (period == 0 || onContinuum) {
      Sampler.checkGuards(search.system, search.state, search.time);
      throw Failure.noAnswer(
          null,
          "The populations have not settled by t = " + Digits.significant(search.time, 3) + ".",
          "Ask about one time `with t = …`.");
    }
    Attractor candidate =
        result(
            Attractor.Kind.IRREGULAR,
            period,
            0,
            TimeScales.of(search.system, search.state, search.time).rate());
    return search.marched && reinvaded(candidate) ? Optional.empty() : Optional.of(candidate);
  }
}
