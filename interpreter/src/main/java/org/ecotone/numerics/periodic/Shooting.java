package org.ecotone.numerics.periodic;

import java.util.LinkedHashSet;
import java.util.OptionalDouble;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.nonlinear.BasinCriterion;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.problem.Unknown;

/**
 * Finds the periodic orbit that time leads to, from a state that nearly repeats, by Newton-Krylov
 * shooting (Sánchez and others 2004). A Newton step is taken only where the period map is nearly
 * linear and contracts. Where it moves states slowly, many periods are taken at once by linearly
 * implicit steps along its drift (Kelley and Keyes 1998), which cannot cross an unstable orbit.
 */
public final class Shooting {
  /**
   * Differences give a multiplier to about this accuracy, so one this near 1 neither attracts nor
   * repels.
   */
  public static final double NEUTRAL = 2e-5;

  /** A multiplier this near 1 makes following each period slower than taking many at once. */
  private static final double SLOW = 0.1;

  /** The longest step, as a share of the orbit's size. */
  private static final double LONGEST = 0.3;

  /**
   * The most that the map may differ from its linearisation over a step, as a share of that step.
   */
  private static final double NONLINEAR = 0.25;

  /** A drift counts as motion only if it is this many times the tolerance of the time steps. */
  private static final double SIGNIFICANT = 30;

  /** Rounding spoils time steps that are tighter than this. */
  private static final double TIGHTEST = 1e-13;

  /** A period's steps are wrong by about this share of their tolerance. */
  public static final double STEP_ERROR = 0.3;

  private static final int MAX_ITERATIONS = 300;

  /** How the search ended. */
  public sealed interface Outcome {}

  /** A closed orbit; {@code noise} is its relative error. */
  public record Closed(PeriodMap periodMap, double noise) implements Outcome {}

  /** These unknowns go to zero; the rest should be tried again from {@code state}. */
  public record Fading(Set<Unknown> unknowns, double[] state) implements Outcome {}

  /** No orbit yet, but time would pass near {@code state}. */
  public record Open(double[] state) implements Outcome {}

  private final DiscreteSystem system;
  private final double time;
  private final boolean forced;
  private final Resolution resolution;
  private final double tolerance;

  /**
   * The error of the path that led here, and the largest share of the orbit's size that it has
   * been.
   */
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
    this.error = error;
  }

  public double error() {
    return error;
  }

  public double errorBound() {
    return errorBound;
  }

  /** One period from a state; a free orbit's is first adjusted to end level with its start. */
  private Monodromy map(double[] state, double firstPeriod, double accuracy, boolean level) {
    double period = firstPeriod;
    for (int round = 0; ; round++) {
      Monodromy map =
          new Monodromy(
              PeriodMap.run(system, state, time, period, Math.max(TIGHTEST, accuracy), resolution),
              forced);
      double ahead = map.ahead();
      if (!level
          || round == 4
          || Math.abs(ahead) > LONGEST
          || Math.abs(ahead) <= Math.max(accuracy, 0.1 * Vectors.norm(map.drift())) / map.size()) {
        return map;
      }
      period *= 1 - ahead;
    }
  }

  /** Closes an orbit that a coarser resolution or mesh has found. */
  public Outcome polish(double[] state, double period) {
    Monodromy map = map(state, period, tolerance, false);
    return finish(map.size() < 0.5 ? map(state, period, tolerance * map.size(), false) : map, 1);
  }

  /**
   * Newton's method. Steps are tightened by the share {@code sharpness}, since a weak attraction
   * magnifies their errors.
   */
  private Outcome finish(Monodromy first, double sharpness) {
    Monodromy map = first;
    double previous = LONGEST;
    for (int iteration = 0; iteration < 12; iteration++) {
      Monodromy.Step step = map.step(map.gap(), Double.POSITIVE_INFINITY);
      double left = Math.max(map.length(step), Math.abs(step.period()));
      double[] next = map.after(step);
      double period = map.periodMap().period() * (1 + step.period());
      if (left < SIGNIFICANT * tolerance
          || (iteration > 1 && left > previous / 2 && left < Math.sqrt(tolerance))) {
        return new Closed(
            map.periodMap().from(next, period),
            STEP_ERROR * tolerance + (left < SIGNIFICANT * tolerance ? 0.01 * left : left));
      } else if (!(left < (iteration < 2 ? LONGEST : previous)) || !isPositive(next)) {
        break;
      }
      previous = left;
      map = map(next, period, sharpness * tolerance * map.size(), false);
    }
    return new Open(first.periodMap().start());
  }

  private boolean isPositive(double[] state) {
    return system.primaries().stream().allMatch(unit -> system.mean(unit, state) > 0);
  }

  /**
   * Follows the period map from a state that time has reached. A free orbit that shrinks below
   * {@code smallest} is left to time.
   */
  public Outcome close(double[] first, double firstPeriod, double smallest, boolean onContinuum) {
    Monodromy map = map(first, firstPeriod, tolerance, true);
    double accuracy = tolerance;
    double periods = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      if ((!forced && map.size() < smallest) || Math.abs(map.ahead()) > LONGEST) {
        break;
      }
      Monodromy.Multiplier multiplier = map.multiplier();
      double growth = multiplier.value().abs() - 1;
      boolean slow = multiplier.value().subtract(1).abs() < SLOW;
      double drift = Vectors.norm(map.drift());
      // On a continuum of orbits the drift is all error, and falls with the tolerance without end.
      double floor = Math.max(TIGHTEST, 1e-3 * tolerance * map.size());
      double needed =
          Math.max(floor, Math.min(tolerance * map.size(), slow ? drift / (10 * SIGNIFICANT) : 1));
      if (accuracy > 3 * needed) {
        accuracy = needed;
        map = map(map.periodMap().start(), map.periodMap().period(), accuracy, true);
        continue;
      }
      errorBound = Math.max(errorBound, error / map.size());
      // An unstable orbit is reached only by a path that has no part in its instability; any other
      // will leave it.
      if (drift < SIGNIFICANT * accuracy
          && (onContinuum || growth > -NEUTRAL)
          && (growth <= NEUTRAL
              || map.driftAlong(multiplier) < BasinCriterion.COINCIDENT * Math.min(1, growth))) {
        return new Closed(map.periodMap(), accuracy);
      } else if (onContinuum) {
        // Any step would slide along a continuum of orbits.
        break;
      } else if (growth > NEUTRAL && !(slow && multiplier.value().getImaginary() == 0)) {
        break;
      }
      Monodromy.Step newton =
          map.step(map.gap(), growth < -NEUTRAL ? Double.POSITIVE_INFINITY : 1 / NEUTRAL);
      Set<Unknown> fading = growth < 0 && !onContinuum ? fading(map, newton) : Set.of();
      if (!fading.isEmpty()) {
        return new Fading(fading, map.periodMap().end());
      } else if (growth < -NEUTRAL && map.length(newton) < SIGNIFICANT * tolerance) {
        return finish(map, accuracy / (tolerance * map.size()));
      }
      boolean gradual = slow && multiplier.value().getImaginary() == 0;
      periods =
          !gradual
              ? Double.POSITIVE_INFINITY
              : Math.min(
                  periods,
                  Math.min(
                      LONGEST * map.size() / drift,
                      growth < -NEUTRAL ? periods : 0.5 / Math.max(growth, drift / map.size())));
      Monodromy.Step step = gradual ? map.step(map.gap(), periods) : newton;
      Trial trial = attempt(map, step, periods, accuracy);
      // A turning disturbance feels the nonlinear terms only through their square.
      double allowed =
          gradual
              ? NONLINEAR / (1 + resolution.level())
              : NONLINEAR * Math.sqrt(Math.min(1, -growth / multiplier.value().subtract(1).abs()));
      if (trial.nonlinearity() <= allowed) {
        if (!gradual || (growth < -NEUTRAL && -growth * periods > 10)) {
          return finish(trial.map(), Math.min(1, -10 * growth));
        }
        error =
            error * Math.exp(Math.min(1, growth * periods)) + trial.sideways() + periods * accuracy;
        map = trial.map();
        periods *= trial.nonlinearity() < allowed / 3 ? 3 : 1;
      } else if (gradual && periods > 6) {
        periods /= 3;
      } else {
        break;
      }
    }
    return new Open(map.periodMap().start());
  }

  /**
   * The map after a step; how far it is from the linear one as a share of the step, and how far
   * across it.
   */
  private record Trial(Monodromy map, double nonlinearity, double sideways) {}

  private Trial attempt(Monodromy from, Monodromy.Step step, double periods, double accuracy) {
    double[] next = from.after(step);
    if (!(from.length(step) <= 2 * LONGEST)
        || !(Math.abs(step.period()) <= LONGEST)
        || !isPositive(next)) {
      return new Trial(from, Double.POSITIVE_INFINITY, 0);
    }
    Monodromy map = map(next, from.periodMap().period() * (1 + step.period()), accuracy, true);
    double[] miss =
        from.step(Vectors.sum(from.rescaled(map), -1 / periods, step.move()), periods).move();
    double length = Vectors.norm(step.move());
    double[] across =
        Vectors.sum(miss, -Vectors.dot(miss, step.move()) / (length * length), step.move());
    return new Trial(map, Vectors.norm(miss) / length, Vectors.norm(across));
  }

  /** The unknowns that Newton's step takes to zero while it hardly moves the others. */
  private Set<Unknown> fading(Monodromy map, Monodromy.Step newton) {
    PeriodMap periodMap = map.periodMap();
    double[] target = map.after(newton);
    Set<Unknown> fading = new LinkedHashSet<>();
    for (DofRange unit : system.primaries()) {
      double size = system.mean(unit, periodMap.start());
      if (system.mean(unit, periodMap.end()) < size
          && Math.abs(system.mean(unit, target)) < 0.02 * size) {
        fading.add(unit.unknown());
      } else if (!system.isScalar(unit)
          && Math.abs(system.mean(unit, target) - size) > BasinCriterion.TRUST_RADIUS * size) {
        return Set.of();
      }
    }
    fading.retainAll(system.problem().vanishing(fading));
    // They must decline at every smaller size too, while the others come back to where they were.
    for (double factor : fading.isEmpty() ? new double[0] : new double[] {0.3, 0.03, 1e-4}) {
      double[] smaller = periodMap.start().clone();
      system
          .problem()
          .vanishing(fading)
          .forEach(unknown -> system.unit(unknown).scale(smaller, factor));
      double[] end =
          PeriodMap.run(
                  system, smaller, time, periodMap.period(), Math.max(tolerance, 1e-5), resolution)
              .end();
      for (DofRange unit : system.primaries()) {
        double ratio = system.mean(unit, end) / system.mean(unit, smaller);
        if (fading.contains(unit.unknown())
            ? ratio >= 1
            : Math.abs(ratio - 1) > BasinCriterion.TRUST_RADIUS) {
          return Set.of();
        }
      }
    }
    return fading;
  }

  /** The lap's period, or the shortest whole fraction of it after which the orbit closes too. */
  public double shortestPeriod(PeriodMap periodMap, OptionalDouble season) {
    double[] scale = system.scale(periodMap.start());
    AdaptiveIntegrator integrator =
        new AdaptiveIntegrator(system, periodMap.start(), time, resolution.timeTolerance());
    for (int parts = PeriodDetector.MAX_MULTIPLE; parts > 1; parts--) {
      double period = periodMap.period() / parts;
      if (season.isEmpty() || Math.round(periodMap.period() / season.getAsDouble()) % parts == 0) {
        while (integrator.time() < time + period) {
          integrator.advance(time + period);
        }
        if (Vectors.peak(
                Vectors.quotient(Vectors.sum(integrator.state(), -1, periodMap.start()), scale))
            < 1e-3 * Math.min(1, periodMap.amplitude())) {
          return period;
        }
      }
    }
    return periodMap.period();
  }
}
