package org.ecotone.numerics.periodic;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.nonlinear.BasinCriterion;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.problem.Unknown;

/**
 * Finds the periodic orbit that time leads to, from a state that nearly repeats, by Newton-Krylov
 * shooting (Sánchez and others 2004). A Newton step is taken only where the period map is nearly
 * linear and contracts. Where it moves states slowly, many periods are taken at once by linearly
 * implicit steps along its drift (Kelley and Keyes 1998), which cannot cross an unstable orbit. The
 * rules for the length of those steps are our own.
 */
public final class Shooting {
  /**
   * Differences give a multiplier to about this accuracy, so one this near 1 neither attracts nor
   * repels.
   */
  public static final double NEUTRAL = 2e-5;

  /** A period's steps are wrong by about this share of their tolerance. */
  public static final double STEP_ERROR = 0.3;

  /** A multiplier this near 1 makes following each period slower than taking many at once. */
  private static final double SLOW = 0.1;

  /**
   * The most that the map may differ from its linearisation over a step, as a share of that step.
   * At 1 the nonlinear terms could balance the linear ones, and hide another orbit.
   */
  private static final double NONLINEAR = 0.25;

  /** Time steps are tightened until a slow drift is this many times the least significant one. */
  private static final double DRIFT_MARGIN = 10;

  /**
   * But only to this share of their tolerance. On a continuum of orbits the drift is all error, and
   * would fall with it without end.
   */
  private static final double MAX_TIGHTENING = 1e-3;

  /** A period is integrated again only if its steps are too loose by more than this factor. */
  private static final double ACCURACY_SLACK = 3;

  /** A step's length is only predicted, so it may exceed the trust radius by this factor. */
  private static final double OVERSHOOT = 2;

  /** An implicit step follows this many e-folds of growth at most; at 1 it would be singular. */
  private static final double GROWTH_FOLDS = 0.5;

  /** A step over this many e-folds of decay is within a tenth of Newton's, which takes over. */
  private static final double DECAY_FOLDS = 10;

  /** Errors of a period are magnified by one over its contraction; up to this, that is borne. */
  private static final double MAGNIFICATION = 10;

  /** Steps change by this factor, and their nonlinearity about as much. */
  private static final double STEP_FACTOR = 3;

  /** A step over no more periods than this gains nothing on following them. */
  private static final double FEWEST_PERIODS = 2;

  /** Bounds the work. A search that ends here is open, and time takes it further. */
  private static final int MAX_ITERATIONS = 300;

  /**
   * An orbit has closed early if it is this near its start, as a share of its amplitude. That is
   * well above the errors of the steps, so a doubled orbit with nearer loops counts as single.
   */
  private static final double RETURNED = 1e-3;

  /** How the search ended. */
  public sealed interface Outcome {}

  /** A closed orbit; {@code noise} is its relative error. */
  public record Closed(PeriodMap periodMap, double noise) implements Outcome {}

  /** These unknowns go to zero; the rest should be tried again from {@code state}. */
  public record Fading(Set<Unknown> unknowns, double[] state) implements Outcome {}

  /** No orbit yet, but time would pass near {@code state}. */
  public record Open(double[] state) implements Outcome {}

  /**
   * The map after a step; how far it is from the linear one as a share of the step, and how far
   * across it.
   */
  private record Trial(Monodromy map, double nonlinearity, double transverseError) {}

  private final DiscreteSystem system;
  private final double time;
  private final boolean forced;
  private final Resolution resolution;
  private final double tolerance;
  private final NewtonShooting newton;
  private double error;
  private double errorBound;

  /** {@code error} is that of the path so far, relative to the state. */
  public Shooting(
      DiscreteSystem system, double time, boolean forced, Resolution resolution, double error) {
    this.system = system;
    this.time = time;
    this.forced = forced;
    this.resolution = resolution;
    this.tolerance = resolution.timeTolerance();
    this.newton = new NewtonShooting(system, time, forced, resolution);
    this.error = error;
  }

  /** The error of the path that led here, relative to the state. */
  public double error() {
    return error;
  }

  /** The largest share of the orbit's size that this error has been. */
  public double errorBound() {
    return errorBound;
  }

  /** Closes an orbit that a coarser resolution or mesh has found. */
  public Outcome polish(double[] state, double period) {
    return newton.solve(state, period);
  }

  /**
   * Follows the period map from a state that time has reached. A free orbit that shrinks below
   * {@code smallest} is left to time. So is any that is not yet closed, if it lies {@code
   * onContinuum}, since a step would slide along that.
   */
  public Outcome close(double[] first, double firstPeriod, double smallest, boolean onContinuum) {
    Iteration iteration =
        new Iteration(newton.returnMap(first, firstPeriod, tolerance), smallest, onContinuum);
    for (int count = 0; count < MAX_ITERATIONS; count++) {
      Optional<Outcome> outcome = iteration.next();
      if (outcome.isPresent()) {
        return outcome.get();
      }
    }
    return iteration.open();
  }

  /** Pseudo-transient continuation of the period map. An empty outcome means that it goes on. */
  private final class Iteration {
    private final double smallest;
    private final boolean onContinuum;
    private Monodromy map;

    /** The tolerance of the map's time steps. */
    private double accuracy = tolerance;

    /** The length of the next step. */
    private double periods = Double.POSITIVE_INFINITY;

    Iteration(Monodromy first, double smallest, boolean onContinuum) {
      this.map = first;
      this.smallest = smallest;
      this.onContinuum = onContinuum;
    }

    Outcome open() {
      return new Open(map.periodMap().start());
    }

    Optional<Outcome> next() {
      if ((!forced && map.size() < smallest)
          || Math.abs(map.phaseError()) > NewtonShooting.TRUST_RADIUS) {
        return Optional.of(open());
      }
      Monodromy.Multiplier multiplier = map.multiplier();
      double growth = multiplier.growth();
      double drift = Vectors.norm(map.drift());
      double needed = neededAccuracy(multiplier, drift);
      if (accuracy > ACCURACY_SLACK * needed) {
        accuracy = needed;
        map = newton.returnMap(map.periodMap().start(), map.periodMap().period(), accuracy);
        return Optional.empty();
      }
      errorBound = Math.max(errorBound, error / map.size());
      boolean gradual = isSlow(multiplier) && multiplier.isReal();
      if (isClosed(multiplier, drift)) {
        return Optional.of(new Closed(map.periodMap(), accuracy));
      } else if (onContinuum || (growth > NEUTRAL && !gradual)) {
        return Optional.of(open());
      }
      Optional<Monodromy.Step> full = growth < -NEUTRAL ? map.newtonStep() : map.step(1 / NEUTRAL);
      return full.flatMap(step -> finishAtOnce(step, growth))
          .or(() -> gradual ? stepAlongDrift(growth, drift) : stepToOrbit(full, multiplier));
    }

    private double neededAccuracy(Monodromy.Multiplier multiplier, double drift) {
      double tightest = Math.max(NewtonShooting.TIGHTEST, MAX_TIGHTENING * tolerance * map.size());
      double forDrift =
          isSlow(multiplier) ? drift / (DRIFT_MARGIN * NewtonShooting.SIGNIFICANT) : 1;
      return Math.max(tightest, Math.min(tolerance * map.size(), forDrift));
    }

    /**
     * Whether the path is on an orbit that Newton's method must not move. An unstable one is
     * reached only by a path that has no part in its instability; any other will leave it.
     */
    private boolean isClosed(Monodromy.Multiplier multiplier, double drift) {
      double growth = multiplier.growth();
      return drift < NewtonShooting.SIGNIFICANT * accuracy
          && (onContinuum || growth > -NEUTRAL)
          && (growth <= NEUTRAL
              || map.driftAlong(multiplier) < BasinCriterion.COINCIDENT * Math.min(1, growth));
    }

    /** The outcome, if the full step takes some unknowns to zero, or is negligible. */
    private Optional<Outcome> finishAtOnce(Monodromy.Step full, double growth) {
      Set<Unknown> decaying =
          growth < 0
              ? DecayCriterion.decaying(map.periodMap(), map.startAfter(full), resolution)
              : Set.of();
      if (!decaying.isEmpty()) {
        return Optional.of(new Fading(decaying, map.periodMap().end()));
      }
      return growth < -NEUTRAL && map.length(full) < NewtonShooting.SIGNIFICANT * tolerance
          ? Optional.of(newton.solve(map, accuracy / (tolerance * map.size())))
          : Optional.empty();
    }

    /** Takes the full step and finishes, if the map is nearly linear over it. */
    private Optional<Outcome> stepToOrbit(
        Optional<Monodromy.Step> full, Monodromy.Multiplier multiplier) {
      periods = Double.POSITIVE_INFINITY;
      double growth = multiplier.growth();
      // A turning perturbation feels the nonlinear terms only through their square.
      double allowed = NONLINEAR * Math.sqrt(Math.min(1, -growth / multiplier.distanceFromOne()));
      return Optional.of(
          full.flatMap(step -> attempt(step, allowed))
              .map(trial -> finish(trial.map(), growth))
              .orElseGet(this::open));
    }

    /** Takes as many periods at once as the map stays nearly linear over. */
    private Optional<Outcome> stepAlongDrift(double growth, double drift) {
      periods = Math.min(periods, NewtonShooting.TRUST_RADIUS * map.size() / drift);
      if (!(growth < -NEUTRAL)) {
        periods = Math.min(periods, GROWTH_FOLDS / Math.max(growth, drift / map.size()));
      }
      double allowed = NONLINEAR / (1 + resolution.level());
      Optional<Trial> accepted = map.step(periods).flatMap(step -> attempt(step, allowed));
      if (accepted.isEmpty()) {
        if (!(periods > FEWEST_PERIODS * STEP_FACTOR)) {
          return Optional.of(open());
        }
        periods /= STEP_FACTOR;
        return Optional.empty();
      }
      Trial trial = accepted.get();
      if (growth < -NEUTRAL && -growth * periods > DECAY_FOLDS) {
        return Optional.of(finish(trial.map(), growth));
      }
      error =
          error * Math.exp(Math.min(1, growth * periods))
              + trial.transverseError()
              + periods * accuracy;
      map = trial.map();
      periods *= trial.nonlinearity() < allowed / STEP_FACTOR ? STEP_FACTOR : 1;
      return Optional.empty();
    }

    /** Empty if the step is too long, or its nonlinearity is more than {@code allowed}. */
    private Optional<Trial> attempt(Monodromy.Step step, double allowed) {
      double[] start = map.startAfter(step);
      if (!(map.length(step) <= OVERSHOOT * NewtonShooting.TRUST_RADIUS)
          || !(Math.abs(step.period()) <= NewtonShooting.TRUST_RADIUS)
          || !newton.isPositive(start)) {
        return Optional.empty();
      }
      Monodromy next = newton.returnMap(start, map.periodAfter(step), accuracy);
      double[] move = step.move();
      double length = Vectors.norm(move);
      return map.step(Vectors.sum(map.driftOf(next), -1 / periods, move), periods)
          .map(
              correction -> {
                double[] miss = correction.move();
                double[] across =
                    Vectors.sum(miss, -Vectors.dot(miss, move) / (length * length), move);
                return new Trial(next, Vectors.norm(miss) / length, Vectors.norm(across));
              })
          .filter(trial -> trial.nonlinearity() <= allowed);
    }

    private Outcome finish(Monodromy near, double growth) {
      return newton.solve(near, Math.min(1, -MAGNIFICATION * growth));
    }
  }

  private static boolean isSlow(Monodromy.Multiplier multiplier) {
    return multiplier.distanceFromOne() < SLOW;
  }

  /**
   * The map's period, or the shortest whole fraction of it after which the orbit closes too. Under
   * forcing, that must be a multiple of the forcing's period.
   */
  public double shortestPeriod(PeriodMap periodMap, OptionalDouble forcingPeriod) {
    double[] scale = system.scale(periodMap.start());
    AdaptiveIntegrator integrator =
        new AdaptiveIntegrator(system, periodMap.start(), time, tolerance);
    for (int divisor = Recurrence.MAX_LAG; divisor > 1; divisor--) {
      double period = periodMap.period() / divisor;
      if (forcingPeriod.isEmpty()
          || Math.round(periodMap.period() / forcingPeriod.getAsDouble()) % divisor == 0) {
        while (integrator.time() < time + period) {
          integrator.advance(time + period);
        }
        if (PeriodMap.distance(integrator.state(), periodMap.start(), scale)
            < RETURNED * Math.min(1, periodMap.amplitude())) {
          return period;
        }
      }
    }
    return periodMap.period();
  }
}
