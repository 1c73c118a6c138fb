package org.ecotone.numerics.attractor;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.periodic.PeriodDetector;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Unknown;

/**
 * Watches a path for unknowns that have fallen so far below their greatest size that they can be
 * left out. Smallness alone is not enough: zero must solve their equations, and they must decline
 * at each smaller size that is sampled. The rule is our own, and its depths are chosen by
 * experiment: shallower ones lose a trough that decides the outcome, and deeper ones cost steps.
 */
final class DeclineMonitor {
  /** The depth for coupled unknowns, among which a deep trough may still decide the outcome. */
  private static final double DEEP = 1e-30;

  /** The depth for those that must be followed as far as doubles safely go. */
  private static final double DEEPEST = 1e-200;

  /** The depth on an oscillating path to a continuum, as a share of the steps' tolerance. */
  private static final double BELOW_TOLERANCE = 1e-6;

  /** Nothing is dropped until one unknown is this share of its depth, so that many go together. */
  private static final double BATCH = 1e-2;

  /** An unknown that was kept is looked at again once it has fallen to this share. */
  private static final double RETRY = 1e-3;

  /** An unknown that falls like 1/t keeps less than this share between checkpoints. */
  private static final double FALLING = 0.9;

  /** By the time that rounding stops it, it is far below this share of its greatest size. */
  private static final double FADED = 1e-4;

  /** A decline is sampled down to this share of the present size. */
  private static final double SMALLEST_SAMPLE = 1e-12;

  /** Samples are a fine ratio apart down to this share, and a coarse one below it. */
  private static final double FINELY_TO = 1e-3;

  private static final double FINE_RATIO = 2.5;
  private static final double COARSE_RATIO = 10;

  private final AdaptiveIntegrator integrator;
  private final SearchSetting setting;
  private final PeriodDetector periods;
  private final Set<Unknown> returned;

  /** Whether all the fields have one owner. */
  private final boolean single;

  private final Map<Unknown, Double> greatestSizes = new HashMap<>();
  private final Map<Unknown, Double> retrySizes = new HashMap<>();

  /** {@code returned} have come back from zero before, and are not dropped early again. */
  DeclineMonitor(
      AdaptiveIntegrator integrator,
      SearchSetting setting,
      PeriodDetector periods,
      Set<Unknown> returned) {
    this.integrator = integrator;
    this.setting = setting;
    this.periods = periods;
    this.returned = returned;
    single =
        integrator.system().problem().fields().stream()
                .map(field -> field.unknown().owner())
                .distinct()
                .count()
            == 1;
  }

  /** Whether a fall may be only the way into a trough. */
  boolean isOscillating() {
    return periods.hasBegun();
  }

  /** Takes in a step from the state {@code last}, and gives the unknowns that can be dropped. */
  Set<Unknown> negligibleAfterStepFrom(double[] last) {
    DiscreteSystem system = integrator.system();
    double[] state = integrator.state();
    double depth = depth();
    Set<Unknown> candidates = new LinkedHashSet<>();
    boolean due = false;
    for (DofRange range : system.primaries()) {
      double size = range.peak(state);
      double greatest = greatestSizes.merge(range.unknown(), size, Math::max);
      double level = (returned.contains(range.unknown()) ? DEEPEST : depth) * greatest;
      if (size < level && size <= range.peak(last) && !system.isScalar(range)) {
        candidates.add(range.unknown());
        due |= size < retrySizes.getOrDefault(range.unknown(), BATCH * level);
      }
    }
    if (!due) {
      return Set.of();
    }
    candidates.retainAll(system.problem().vanishing(candidates));
    candidates.forEach(
        unknown -> retrySizes.put(unknown, RETRY * system.range(unknown).peak(state)));
    return declines(candidates, state) ? candidates : Set.of();
  }

  /** The share of its greatest size below which an unknown may be dropped. */
  private double depth() {
    double tolerance = setting.resolution().settlingTolerance();
    if (setting.onContinuum()) {
      return setting.isForced() || isOscillating() ? BELOW_TOLERANCE * tolerance : DEEPEST;
    } else if (setting.isForced()) {
      return DEEPEST;
    }
    return single ? tolerance : DEEP;
  }

  /** The unknowns that are still falling, far below their greatest size. */
  Set<Unknown> fading(Checkpoint here) {
    return fading(here, unknown -> true);
  }

  /** Those that have never come back and can be zero, if they would decline all the way. */
  Set<Unknown> fadingForCertain(Checkpoint here) {
    Set<Unknown> fading = fading(here, unknown -> !returned.contains(unknown));
    fading.retainAll(here.system().problem().vanishing(fading));
    return declines(fading, here.state()) ? fading : Set.of();
  }

  private Set<Unknown> fading(Checkpoint here, Predicate<Unknown> eligible) {
    Set<Unknown> fading = new HashSet<>();
    for (DofRange range : here.system().primaries()) {
      double size = range.peak(here.state());
      if (size < FALLING * range.peak(here.before())
          && size < FADED * greatestSizes.getOrDefault(range.unknown(), 0.0)
          && eligible.test(range.unknown())) {
        fading.add(range.unknown());
      }
    }
    return fading;
  }

  /**
   * Whether these unknowns would decline at every smaller size too, with the others as in {@code
   * rest}. That rules out a stable state between here and zero.
   */
  boolean declines(Set<Unknown> primaries, double[] rest) {
    if (primaries.isEmpty()) {
      return true;
    }
    DiscreteSystem system = integrator.system();
    Set<Unknown> group = system.problem().vanishing(primaries);
    if (!group.containsAll(primaries)) {
      return false;
    }
    BitSet pinned = system.constrained();
    for (double share = 1;
        share > SMALLEST_SAMPLE;
        share /= share > FINELY_TO ? FINE_RATIO : COARSE_RATIO) {
      double[] smaller = rest.clone();
      for (Unknown unknown : group) {
        DofRange range = system.range(unknown);
        System.arraycopy(
            integrator.state(), range.from(), smaller, range.from(), range.to() - range.from());
        range.scale(smaller, share);
      }
      double[] change = system.residual(smaller, integrator.time(), true);
      pinned.stream().forEach(i -> change[i] = 0);
      if (anyTotalGrows(system, group, change)) {
        return false;
      }
    }
    return true;
  }

  /** A field's total includes those of its companions. */
  private static boolean anyTotalGrows(DiscreteSystem system, Set<Unknown> group, double[] change) {
    Map<Unknown, Double> totals = new HashMap<>();
    for (Unknown unknown : group) {
      if (system.problem().equation(unknown) instanceof Equation.Field field
          && !field.storage().isZero()) {
        totals.merge(
            Unknown.primary(unknown.owner(), unknown.member()),
            system.range(unknown).sum(change),
            Double::sum);
      }
    }
    return totals.values().stream().anyMatch(total -> total > 0);
  }
}
