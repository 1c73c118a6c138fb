package org.ecotone.solve;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.ecotone.discrete.DiscreteSystem;
import org.ecotone.discrete.Resolution;
import org.ecotone.discrete.Unit;
import org.ecotone.linear.Krylov;
import org.ecotone.linear.Vectors;
import org.ecotone.problem.Unknown;

/**
 * Finds a periodic orbit by Newton-Krylov shooting (Sánchez and others 2004), from a state that
 * nearly repeats. Long corrections are cut short and made to follow the drift from lap to lap, so
 * the result is where time would lead.
 */
final class Shooting {
  /** A multiplier this near 1 neither attracts nor repels. */
  static final double NEUTRAL = 1e-3;

  private static final double NUDGE = 1e-6;
  private static final double LONGEST = 0.3;

  /** How the search ended. */
  sealed interface Outcome {}

  /** A closed orbit; {@code noise} is its relative error. */
  record Closed(Lap lap, double noise) implements Outcome {}

  /** These unknowns go to zero; the rest should be tried again from {@code state}. */
  record Fading(Set<Unknown> unknowns, double[] state) implements Outcome {}

  /** No orbit, but time would pass near {@code state}. */
  record Open(double[] state) implements Outcome {}

  /** A Floquet multiplier's size, and a direction that it magnifies. */
  record Multiplier(double size, double[] direction) {}

  private final DiscreteSystem system;
  private final double time;
  private final boolean forced;
  private final Resolution resolution;

  Shooting(DiscreteSystem system, double time, boolean forced, Resolution resolution) {
    this.system = system;
    this.time = time;
    this.forced = forced;
    this.resolution = resolution;
  }

  Outcome close(double[] first, double firstPeriod) {
    double[] state = first;
    double[] passed = first;
    double period = firstPeriod;
    double tolerance = resolution.timeTolerance();
    double swing = 1;
    boolean untouched = true;
    // Whether every correction so far only hurried a slow drift along.
    boolean onPath = true;
    for (int iteration = 0; iteration < 60; iteration++) {
      Lap lap =
          Lap.run(
              system,
              state,
              time,
              period,
              tolerance * Math.max(1e-3, Math.min(1, swing)),
              resolution);
      swing = lap.swing();
      if (!forced && swing < 2e-3) {
        return new Open(state);
      }
      double[] metric = system.metric(state);
      double size = forced ? 1 : Math.min(1, swing);
      double[] gap = Vectors.quotient(Vectors.sum(lap.end(), -1, state), metric);
      double[] heading = forced ? new double[gap.length] : Vectors.quotient(motion(lap), metric);
      double ahead = forced ? 0 : Vectors.dot(gap, heading) / Vectors.dot(heading, heading);
      double[] drift = Vectors.sum(gap, -ahead, heading);
      // Among a continuum of orbits a correction would only slide from one to the next.
      if (untouched
          && Vectors.norm(drift) < 10 * tolerance * size
          && Math.abs(ahead) < tolerance
          && Math.abs(multiplier(lap).size() - 1) < NEUTRAL) {
        return new Closed(lap, tolerance);
      }
      if (untouched
          && Math.abs(ahead) > Math.max(tolerance, 0.3 * Vectors.norm(drift) / size)
          && Math.abs(ahead) < 0.3
          && iteration < 5) {
        period *= 1 - ahead;
        continue;
      }
      double[] step = correction(lap, metric, gap, heading);
      double[] move = Arrays.copyOf(step, gap.length);
      Set<Unknown> fading =
          onPath ? fading(lap, Vectors.product(move, metric), tolerance) : Set.of();
      if (!fading.isEmpty()) {
        return new Fading(fading, lap.end());
      }
      double length =
          Vectors.peak(Vectors.quotient(Vectors.product(move, metric), system.scale(state))) / size;
      boolean against = Vectors.dot(move, drift) < 0 && length > 1e-2;
      if (!Double.isFinite(length)
          || (length > 1e-2 && Vectors.norm(drift) > (iteration > 0 ? 0.5 : 2) * size)
          || (against && Vectors.norm(move) < 3 * Vectors.norm(drift))) {
        return new Open(passed);
      }
      double share = (against ? -1 : 1) * Math.min(against ? 3 : 1, LONGEST / length);
      double[] next = Vectors.sum(state, share, Vectors.product(move, metric));
      double nextPeriod = period * (1 + Math.max(-0.2, Math.min(0.2, share * step[gap.length])));
      double left = Math.max(length, Math.abs(step[gap.length]));
      if (left < 30 * tolerance) {
        return new Closed(
            new Lap(
                lap.method(),
                next,
                lap.replay(next, nextPeriod),
                time,
                nextPeriod,
                lap.fractions(),
                swing,
                lap.wanted()),
            0.01 * left);
      }
      if (system.primaries().stream().anyMatch(unit -> !(system.mean(unit, next) > 0))) {
        return new Open(passed);
      }
      onPath &= Vectors.norm(drift) < 0.05 * size;
      passed = onPath ? lap.end() : passed;
      state = next;
      untouched = false;
      period = nextPeriod;
    }
    return new Open(passed);
  }

  /** How far the end of the lap moves for a relative change of the period. */
  private static double[] motion(Lap lap) {
    double moment = 1e-6 * lap.period();
    double[] later = lap.method().step(lap.end(), 0, moment).state();
    return Vectors.scaled(lap.period() / moment, Vectors.sum(later, -1, lap.end()));
  }

  /** The monodromy matrix as an operator, in the scaled variables. */
  private static UnaryOperator<double[]> monodromy(Lap lap, double[] metric) {
    return x -> {
      double nudge = NUDGE / Math.max(Vectors.norm(x), Double.MIN_NORMAL);
      double[] moved =
          lap.replay(Vectors.sum(lap.start(), nudge, Vectors.product(x, metric)), lap.period());
      return Vectors.scaled(1 / nudge, Vectors.quotient(Vectors.sum(moved, -1, lap.end()), metric));
    };
  }

  /** The scaled change of the state, then the relative change of the period. */
  private double[] correction(Lap lap, double[] metric, double[] gap, double[] heading) {
    int n = gap.length;
    UnaryOperator<double[]> monodromy = monodromy(lap, metric);
    double speed = forced ? 1 : Vectors.norm(heading);
    double[] step =
        Krylov.gmres(
            x -> {
              double[] move = Arrays.copyOf(x, n);
              double[] image =
                  Arrays.copyOf(
                      Vectors.sum(
                          Vectors.sum(move, -1, monodromy.apply(move)), -x[n] / speed, heading),
                      n + 1);
              image[n] = forced ? x[n] : Vectors.dot(heading, move) / speed;
              return image;
            },
            Arrays.copyOf(gap, n + 1),
            1e-3,
            25);
    step[n] /= speed;
    return step;
  }

  private Set<Unknown> fading(Lap lap, double[] move, double tolerance) {
    double[] target = Vectors.sum(lap.start(), 1, move);
    Set<Unknown> fading = new LinkedHashSet<>();
    for (Unit unit : system.primaries()) {
      double size = system.mean(unit, lap.start());
      if (system.mean(unit, lap.end()) < size
          && Math.abs(system.mean(unit, target)) < 0.02 * size) {
        fading.add(unit.unknown());
      }
    }
    fading.retainAll(system.problem().vanishing(fading));
    // They must decline at every smaller size too, while the others come back to where they were.
    for (double factor : fading.isEmpty() ? new double[0] : new double[] {0.3, 0.03, 1e-4}) {
      double[] smaller = lap.start().clone();
      system
          .problem()
          .vanishing(fading)
          .forEach(unknown -> system.unit(unknown).scale(smaller, factor));
      double[] end =
          Lap.run(system, smaller, time, lap.period(), Math.max(tolerance, 1e-5), resolution).end();
      for (Unit unit : system.primaries()) {
        double ratio = system.mean(unit, end) / system.mean(unit, smaller);
        if (fading.contains(unit.unknown()) ? ratio >= 1 : Math.abs(ratio - 1) > 0.2) {
          return Set.of();
        }
      }
    }
    return fading;
  }

  /** The largest multiplier, apart from the 1 that belongs to motion along a free orbit. */
  Multiplier multiplier(Lap lap) {
    double[] metric = system.metric(lap.start());
    double[] heading = forced ? new double[metric.length] : Vectors.quotient(motion(lap), metric);
    UnaryOperator<double[]> across =
        x ->
            forced
                ? x
                : Vectors.sum(x, -Vectors.dot(x, heading) / Vectors.dot(heading, heading), heading);
    UnaryOperator<double[]> monodromy = monodromy(lap, metric);
    UnaryOperator<double[]> operator = x -> across.apply(monodromy.apply(x));
    Krylov krylov =
        new Krylov(operator, operator.apply(across.apply(Vectors.noise(metric.length))));
    Multiplier largest = new Multiplier(0, new double[metric.length]);
    for (int steps = Math.min(3, metric.length - 1); steps <= 16; steps += 3) {
      krylov.growTo(Math.max(1, steps));
      Optional<Krylov.Ritz> top =
          krylov.ritz().stream().max(Comparator.comparingDouble(ritz -> ritz.value().abs()));
      if (top.isEmpty()) {
        break;
      }
      largest =
          new Multiplier(
              top.get().value().abs(), Vectors.product(krylov.combine(top.get().real()), metric));
      if (top.get().residual() < Math.max(1e-4, 0.1 * Math.abs(1 - largest.size()))) {
        break;
      }
    }
    return largest;
  }

  /** The lap's period, or the shortest whole fraction of it after which the orbit closes too. */
  double shortestPeriod(Lap lap, double season) {
    double[] scale = system.scale(lap.start());
    March march = new March(system, lap.start(), time, resolution.timeTolerance());
    for (int parts = Rhythm.MAX_MULTIPLE; parts > 1; parts--) {
      double period = lap.period() / parts;
      if (season == 0 || Math.round(lap.period() / season) % parts == 0) {
        while (march.time() < time + period) {
          march.advance(time + period);
        }
        if (Vectors.peak(Vectors.quotient(Vectors.sum(march.state(), -1, lap.start()), scale))
            < 1e-3 * Math.min(1, lap.swing())) {
          return period;
        }
      }
    }
    return lap.period();
  }
}
