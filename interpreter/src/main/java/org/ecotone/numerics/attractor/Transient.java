package org.ecotone.numerics.attractor;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.nonlinear.BasinCriterion;
import org.ecotone.numerics.nonlinear.Newton;
import org.ecotone.numerics.nonlinear.SteadySolver;
import org.ecotone.numerics.periodic.PeriodDetector;
import org.ecotone.numerics.periodic.Shooting;
import org.ecotone.numerics.reduction.Uniqueness;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.jspecify.annotations.Nullable;

/**
 * Follows the dynamics until it is plain where they lead. Newton's method is trusted only to
 * finish: it must start close to its result, or take to zero only what is certain to decline all
 * the way.
 */
public final class Transient {

  /**
   * A state that moves by less than this share while its age doubles has arrived, whatever the
   * formulas do there.
   */
  private static final double STALLED = 1e-5;

  /** A state that moves by less than this share while its age doubles is at rest. */
  private static final double UNMOVED = 1e-11;

  /**
   * After this many of its first time scales, a path has met every process that doubles could hold
   * beside them.
   */
  private static final double HORIZON = 1e14;

  /**
   * By the time that rounding stops it, a species at its threshold has fallen far below this share
   * of its greatest size.
   */
  private static final double FADED = 1e-4;

  /**
   * The layers of a rough start are gone after this share of the first time scale, and need no
   * cells.
   */
  private static final double ONSET = 0.05;

  /** A power law that has held for this many first time scales is taken to hold for ever. */
  private static final double POWER_LAWS = 1e10;

  /**
   * The end feels the path's errors only in sum, so the path may be this much rougher than a state
   * that is read.
   */
  private static final double PATH_SLACK = 30;

  private static final int MAX_STEPS = 60_000;
  private static final double MAX_WORK = 1.5e8;

  /** What the march has come to. */
  sealed interface Event {}

  /** Newton's method finished the approach. */
  record Arrived(Newton.Root root) implements Event {}

  /** These unknowns are so rare, and falling, that they can be left out for now. */
  record Vanishing(Set<Unknown> unknowns) implements Event {}

  /**
   * Nothing changes by more than the share {@code noise} any more, apart from the unknowns that are
   * {@code gone}, though the state is not an isolated one.
   */
  record Stationary(Set<Unknown> gone, double noise) implements Event {
    Stationary() {
      this(Set.of(), UNMOVED);
    }
  }

  /** The state nearly repeats after this time. */
  record Repeating(double period) implements Event {}

  /**
   * Nothing of the above happened within the budget; {@code period} is a typical time between
   * peaks, or 0.
   */
  record Aperiodic(double period) implements Event {}

  private final AdaptiveIntegrator integrator;
  private final Resolution resolution;
  private final OptionalDouble season;
  private final double started;
  private final Map<Unknown, Double> heights = new HashMap<>();
  private final Map<Unknown, Double> dropLevels = new HashMap<>();
  private final Set<Unknown> returned;
  private final PeriodDetector periodDetector;
  private final boolean single;

  /**
   * One local equation that does not depend on time cannot cycle, so any peaks are the steps' own.
   */
  private final boolean monotone;

  private final Convergence convergence = new Convergence();
  private final double firstRate;
  private Solution before;
  private double nextAttempt;
  private int lastAttempt;
  private double trustRadius = BasinCriterion.TRUST_RADIUS;
  private boolean fixedMeshes;
  private double work;
  private @Nullable Solution avoided;
  private boolean onContinuum;

  /**
   * {@code season} is 0 unless the system is forced with that period. {@code returned} are never
   * dropped early.
   */
  Transient(
      AdaptiveIntegrator integrator,
      Resolution resolution,
      OptionalDouble season,
      Set<Unknown> returned) {
    this.integrator = integrator;
    this.resolution = resolution;
    this.season = season;
    this.returned = returned;
    started = integrator.time();
    before = integrator.system().solution(integrator.state());
    periodDetector = new PeriodDetector(season);
    single =
        integrator.system().problem().fields().stream()
                .map(field -> field.unknown().owner())
                .distinct()
                .count()
            == 1;
    TimeScales first = TimeScales.of(integrator.system(), integrator.state(), started);
    firstRate = first.own();
    nextAttempt = 0.5 / first.rate();
    if (season.isPresent()) {
      integrator.tighten(10 * resolution.timeTolerance());
    }
    DiscreteSystem system = integrator.system();
    if (system.hasThresholds()) {
      // Looser steps would carry a density back and forth across a ramp that it should slide along.
      integrator.tighten(resolution.rampWidth(system.dimension()) / 5);
    }
    monotone = season.isEmpty() && system.units().size() == 1;
  }

  AdaptiveIntegrator integrator() {
    return integrator;
  }

  /** Lets Newton's method finish only from within this share of its result. */
  void narrow(double share) {
    trustRadius = share;
  }

  void keepMeshes() {
    fixedMeshes = true;
  }

  double firstRate() {
    return firstRate;
  }

  int beats() {
    return periodDetector.beats();
  }

  /**
   * Marks an unstable steady state, to which Newton's method must not lead back. Near it, steps are
   * no longer than {@code longest}, since long ones would damp the departure.
   */
  void avoid(Solution unstable, double longest) {
    avoided = unstable;
    integrator.limitSteps(longest);
  }

  /**
   * Leaves the finish to time alone, for a state that Newton's method could slide along a
   * continuum.
   */
  void bePatient() {
    onContinuum = true;
  }

  Event next() {
    while (integrator.steps() < MAX_STEPS && work < MAX_WORK && !periodDetector.isExhausted()) {
      double[] last = integrator.state();
      integrator.advance(
          season.isPresent()
              ? season.getAsDouble()
                  * (Math.floor(integrator.time() / season.getAsDouble() + 1e-9) + 1)
              : onContinuum ? started + nextAttempt : Double.POSITIVE_INFINITY);
      work += integrator.state().length;
      Set<Unknown> dying = watch(last);
      if (!dying.isEmpty()) {
        return new Vanishing(dying);
      }
      OptionalDouble period =
          monotone ? OptionalDouble.empty() : periodDetector.observe(integrator);
      if (period.isPresent()) {
        return new Repeating(period.getAsDouble());
      }
      if (periodDetector.hasBegun()) {
        integrator.tighten(resolution.timeTolerance());
      }
      double elapsed = integrator.time() - started;
      // An end that remembers the path needs all of it resolved.
      if (onContinuum
          && !fixedMeshes
          && integrator.steps() % 2 == 0
          && elapsed * firstRate > ONSET
          && integrator.refine(resolution, PATH_SLACK)) {
        convergence.forget();
      }
      int since = integrator.steps() - lastAttempt;
      if (onContinuum
          ? integrator.time() >= started + nextAttempt
          : (elapsed >= nextAttempt && since >= 2) || since >= 12 + integrator.steps() / 16) {
        lastAttempt = integrator.steps();
        nextAttempt = 2 * elapsed;
        Optional<Event> event = attempt(integrator.system().state(before), elapsed);
        before = integrator.system().solution(integrator.state());
        if (event.isPresent()) {
          return event.get();
        }
      }
    }
    return new Aperiodic(periodDetector.typicalPeriod());
  }

  private Optional<Event> attempt(double[] before, double elapsed) {
    DiscreteSystem system = integrator.system();
    double[] state = integrator.state();
    TimeScales scales = TimeScales.of(system, state, integrator.time());
    // A start that ignores the edge makes layers that are gone before they matter.
    if (!fixedMeshes
        && elapsed
                * Math.min(
                    scales.rate(),
                    TimeScales.of(system, new double[state.length], integrator.time()).rate())
            > 1
        && (integrator.refine(resolution, 3) || integrator.anticipate(false))) {
      convergence.forget();
      return Optional.empty();
    }
    if (season.isPresent()) {
      return Optional.empty();
    }
    integrator.allowRounding(0.01 * scales.noise());
    if (avoided != null && !coincide(system, state, avoided, 0.2)) {
      integrator.limitSteps(Double.POSITIVE_INFINITY);
    }
    if (onContinuum) {
      return awaited(before, elapsed, scales);
    }
    double[] change = Vectors.sum(state, -1, before);
    double drift =
        system.primaries().stream()
            .mapToDouble(unit -> unit.peak(change) / Math.max(unit.peak(state), Double.MIN_NORMAL))
            .max()
            .orElse(0);
    boolean rising =
        system.primaries().stream().anyMatch(unit -> unit.peak(state) > 1.3 * unit.peak(before));
    Optional<Newton.Root> root =
        rising
            ? Optional.empty()
            : SteadySolver.solve(system, state, trustRadius, resolution, scales);
    // At a sharp turn of the formulas, Newton's method needs damping even from close by.
    double near =
        system.hasThresholds() && system.dimension() > 0
            ? 10 * resolution.rampWidth(system.dimension())
            : STALLED;
    if (root.isEmpty() && drift < near) {
      root = SteadySolver.solveAgain(system, state, near, resolution, scales);
    }
    if (root.isPresent()
        && !isAvoided(root.get())
        && (drift < near
            || hasDegeneratePlaces(system)
            || BasinCriterion.isLinear(system, state, root.get(), BasinCriterion.TRUST_RADIUS))
        && declines(root.get().vanished(), root.get().state())) {
      return Optional.of(new Arrived(root.get()));
    }
    double age = elapsed * scales.rate();
    if (drift < UNMOVED && age > 1e3) {
      return Optional.of(new Stationary());
    }
    // At a threshold a species fades like 1/t. Its invasion rate decides, and may bring it back.
    boolean lost = elapsed * scales.noise() > 10;
    if (elapsed * scales.noise() > 0.03 && !periodDetector.hasBegun()) {
      Set<Unknown> fading =
          system.primaries().stream()
              .filter(
                  unit ->
                      unit.peak(state) < 0.9 * unit.peak(before)
                          && unit.peak(state) < FADED * heights.getOrDefault(unit.unknown(), 0.0))
              .map(DofRange::unknown)
              .filter(unknown -> lost || !returned.contains(unknown))
              .collect(Collectors.toSet());
      if (!lost) {
        fading.retainAll(system.problem().vanishing(fading));
      }
      if (!fading.isEmpty() && (lost || declines(fading, state))) {
        return Optional.of(new Vanishing(fading));
      } else if (lost && drift > 0.01 && integrator.hasGrown(10)) {
        throw integrator.unbounded(false);
      } else if (lost && drift > 0.01) {
        throw Failure.noAnswer(
            null,
            "The populations change so slowly, beside their fastest rates, that their end is lost in rounding.",
            "If one process is all but instant, put its balance into the others' formulas. Or ask about one time `with t = …`.");
      } else if (lost) {
        return Optional.of(new Stationary());
      }
    }
    return Optional.empty();
  }

  /** The end of a path that time alone may finish, if it has come. */
  private Optional<Event> awaited(double[] before, double elapsed, TimeScales scales) {
    boolean atLast = elapsed * scales.noise() > 0.03 || elapsed * firstRate > HORIZON;
    Convergence.Verdict verdict =
        convergence.after(
            integrator.system(),
            before, integrator.state(), elapsed / 2, atLast || elapsed * firstRate > POWER_LAWS);
    // Until the slowest process has had its time, a state may only seem to be at rest.
    boolean aged =
        elapsed * firstRate > POWER_LAWS
            || elapsed * scales.rate() > (verdict.falling().isEmpty() ? 1e3 : 30);
    if (atLast && Double.isInfinite(verdict.remainder())) {
      throw integrator.hasGrown(10)
          ? integrator.unbounded(false)
          : Failure.noAnswer(
              null,
              "The populations still change after t = "
                  + Digits.significant(integrator.time(), 2)
                  + ", too slowly for their end to be found.",
              "Ask about one time `with t = …`.");
    }
    return atLast || (aged && verdict.remainder() < 1e-3 * resolution.settlingTolerance())
        ? Optional.of(
            new Stationary(
                verdict.falling(),
                verdict.remainder()
                    + UNMOVED
                    + Shooting.STEP_ERROR * resolution.settlingTolerance()))
        : Optional.empty();
  }

  /**
   * Where an immobile field's rate passes through zero, it settles ever more slowly, but to its
   * only outcome.
   */
  private static boolean hasDegeneratePlaces(DiscreteSystem system) {
    return system.problem().fields().stream()
        .anyMatch(
            field ->
                field.site().dimension() > 0
                    && field.pointwiseRate().isPresent()
                    && Uniqueness.holdsPointwise(field));
  }

  static boolean coincide(DiscreteSystem system, double[] state, Solution other, double within) {
    return Vectors.peak(
            Vectors.quotient(Vectors.sum(state, -1, system.state(other)), system.scale(state)))
        < within;
  }

  private boolean isAvoided(Newton.Root found) {
    DiscreteSystem system = integrator.system();
    double[] root = found.state().clone();
    double[] here = integrator.state().clone();
    for (Unknown unknown : system.problem().vanishing(found.vanished())) {
      system.unit(unknown).scale(root, 0);
      system.unit(unknown).scale(here, 0);
    }
    return avoided != null
        && coincide(system, root, avoided, 1e-5)
        && !coincide(system, here, system.solution(root), BasinCriterion.COINCIDENT / 2);
  }

  /**
   * Notes each unknown's greatest size, and gives those that have fallen far enough below it to be
   * dropped.
   */
  private Set<Unknown> watch(double[] last) {
    double[] state = integrator.state();
    // Among several species a deep trough may still decide the outcome, so they are followed
    // further down.
    double depth =
        single && !onContinuum
            ? resolution.settlingTolerance()
            : onContinuum
                ? (season.isPresent() || periodDetector.hasBegun()
                    ? 1e-6 * resolution.settlingTolerance()
                    : 1e-200)
                : 1e-30;
    Set<Unknown> candidates = new LinkedHashSet<>();
    boolean due = false;
    for (DofRange unit : integrator.system().primaries()) {
      double size = unit.peak(state);
      double height = heights.merge(unit.unknown(), size, Math::max);

      double level =
          (returned.contains(unit.unknown()) || (season.isPresent() && !onContinuum)
                  ? 1e-200
                  : depth)
              * height;
      if (size < level && size <= unit.peak(last) && !integrator.system().isScalar(unit)) {
        candidates.add(unit.unknown());
        // Waiting until one is well below the level lets a family drop its members in batches.
        due |= size < dropLevels.getOrDefault(unit.unknown(), 1e-2 * level);
      }
    }
    if (!due) {
      return Set.of();
    }
    candidates.retainAll(integrator.system().problem().vanishing(candidates));
    candidates.forEach(
        unknown -> dropLevels.put(unknown, 1e-3 * integrator.system().unit(unknown).peak(state)));
    return declines(candidates, state) ? candidates : Set.of();
  }

  /**
   * Whether these unknowns would decline at every smaller size too, with the others as in {@code
   * rest}. That rules out a stable state between here and zero.
   */
  private boolean declines(Set<Unknown> primaries, double[] rest) {
    if (primaries.isEmpty()) {
      return true;
    }
    DiscreteSystem system = integrator.system();
    Set<Unknown> group = system.problem().vanishing(primaries);
    if (!group.containsAll(primaries)) {
      return false;
    }
    BitSet pinned = system.pinned();
    for (double factor = 1; factor > 1e-12; factor /= factor > 1e-3 ? 2.5 : 10) {
      double[] smaller = rest.clone();
      for (Unknown unknown : group) {
        DofRange unit = system.unit(unknown);
        System.arraycopy(
            integrator.state(), unit.from(), smaller, unit.from(), unit.to() - unit.from());
        unit.scale(smaller, factor);
      }
      double[] change = system.residual(smaller, integrator.time(), true);
      pinned.stream().forEach(i -> change[i] = 0);
      Map<Unknown, Double> totals = new HashMap<>();
      for (Unknown unknown : group) {
        if (system.problem().equation(unknown) instanceof Equation.Field field
            && !field.storage().isZero()) {
          totals.merge(
              Unknown.primary(unknown.owner(), unknown.member()),
              system.unit(unknown).sum(change),
              Double::sum);
        }
      }
      if (totals.values().stream().anyMatch(total -> total > 0)) {
        return false;
      }
    }
    return true;
  }
}
