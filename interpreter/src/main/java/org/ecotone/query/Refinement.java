package org.ecotone.query;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.attractor.Attractor;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.runtime.Failure;

/**
 * Climbs the resolutions until a quantity stops moving. Its last move, which bounds the coarser
 * value's error, is the estimate. The two must also agree on how they came by it: on who is present
 * in a settled state, and on the path to a given time.
 */
final class Refinement {
  /** Two resolutions that are both exact may share this much rounding error. */
  private static final double ROUNDING = 5e-14;

  private static final String ON_THE_BORDER =
      "The initial densities lie on the border between two outcomes.";

  /** Below this share of its scale, an error that has stopped falling is rounding. */
  private static final double NOISE = 1e-10;

  /** A value far below its scale is pursued to this share of itself before it is given up. */
  private static final double OWN_DIGITS = 1e-7;

  /**
   * A quantity at one resolution.
   *
   * @param floor the error that is known of apart from the comparison
   * @param states the long-run states that it was read from
   * @param paths the ways to the states at given times that it was read from
   */
  record Sample(
      double value,
      double scale,
      double floor,
      List<Attractor> states,
      List<Observation.Path> paths) {
    Sample(double value, double scale, double floor, List<Attractor> states) {
      this(value, scale, floor, states, List.of());
    }

    private boolean any(Predicate<Attractor> test) {
      return states.stream().anyMatch(test);
    }

    private boolean followsTime() {
      return !paths.isEmpty()
          || any(
              state ->
                  state.kind() == Attractor.Kind.CYCLE
                      || state.history() == Attractor.History.MATTERS);
    }

    private double fastestGain() {
      return paths.stream().anyMatch(Observation.Path::kinked)
          ? ConvergenceHistory.SLOW_GAIN
          : followsTime() ? ConvergenceHistory.FASTEST_GAIN : 0;
    }

    /** Rounding that has not grown is relative to each value, even in a far tail. */
    private double grownRounding() {
      return rounding() == 0 ? 0 : rounding() * (rounding() < NOISE ? Math.abs(value) : scale);
    }

    private double rounding() {
      return paths.stream().mapToDouble(Observation.Path::rounding).max().orElse(0);
    }
  }

  /** A state has no such quantity, but may not be the true outcome. */
  private static final class Premature extends RuntimeException {
    private static final long serialVersionUID = 1;

    Premature() {
      super(null, null, false, false);
    }
  }

  private Refinement() {}

  /**
   * What to throw where a state has no such quantity: the failure, unless a finer resolution must
   * decide the state first.
   */
  static RuntimeException lacking(Attractor state, Failure failure) {
    return state.history() == Attractor.History.DOUBTFUL ? new Premature() : failure;
  }

  static Num estimate(QueryContext query, Function<Resolution, Sample> quantity) {
    Num best = climb(query, quantity);
    if (best.error() > query.accuracy() * best.scale()) {
      query.remarks().fallShort(best.error() / best.scale());
    }
    return best;
  }

  private static Num climb(QueryContext query, Function<Resolution, Sample> quantity) {
    Sample coarser = null;
    Num best = null;
    Failure failed = null;
    ConvergenceHistory moves = ConvergenceHistory.NONE;
    boolean confirmed = false;
    for (int level = 0; level < Resolution.LEVELS; level++) {
      Sample sample;
      try {
        sample = quantity.apply(new Resolution(level));
      } catch (Premature premature) {
        coarser = null;
        best = null;
        failed = null;
        continue;
      } catch (Failure failure) {
        if (best != null
            && (failure.kind() == Failure.Kind.LIMIT
                || (failure.kind() == Failure.Kind.NO_ANSWER
                    && confirmed
                    && best.error() < 1e-9 * best.scale()))) {
          query.remarks().blame("A finer resolution was not possible. " + failure.sentence());
          return best;
        }
        // A coarse mesh can get the outcome wrong, so no answer is declared until two resolutions
        // agree on it.
        if (failure.kind() != Failure.Kind.NO_ANSWER || (failed != null && coarser == null)) {
          throw failure;
        }
        failed = failure;
        coarser = null;
        best = null;
        continue;
      }
      if (coarser != null) {
        double move =
            sample.value() == coarser.value() ? 0 : Math.abs(sample.value() - coarser.value());
        double grown = sample.grownRounding();
        // Before there are two moves, the first resolution's own tolerance stands in for one.
        double bound =
            best == null && move > 0 && sample.followsTime()
                ? Math.max(
                    move, new Resolution(level - 1).timeTolerance() * Math.abs(sample.value()))
                : moves.bound(move, sample.fastestGain());
        double error = bound + sample.floor() + grown;
        boolean stagnant =
            best != null
                && !(error < 0.5 * best.error())
                && (error < NOISE * sample.scale()
                    || grown >= move
                    || sample.any(
                        state -> state.kind() == Attractor.Kind.IRREGULAR || state.isMarginal()));
        Optional<String> doubt = doubt(sample);
        best =
            new Num(
                sample.value(),
                doubt.isPresent()
                    ? Double.POSITIVE_INFINITY
                    : error == 0 ? 0 : error + ROUNDING * Math.abs(sample.value()),
                sample.scale());
        doubt.ifPresent(query.remarks()::blame);
        if (sample.rounding() > NOISE) {
          query
              .remarks()
              .blame(
                  "The populations pass so near an unstable state that rounding errors grow large.");
        }
        confirmed = doubt.isEmpty() && confirms(sample, coarser);
        if ((stagnant && Double.isInfinite(grown))
            || (confirmed && (isEnough(best, query.accuracy()) || stagnant))) {
          query.observed().add(sample.states());
          double margin =
              best.error() == 0 ? 0 : moves.margin(Math.abs(best.value()), query.accuracy());
          return new Num(best.value(), best.error() + margin, best.scale());
        }
        moves = moves.after(move, query.accuracy() * sample.scale());
      }
      coarser = sample;
    }
    if (best == null) {
      throw failed != null
          ? failed
          : Failure.noAnswer(null, ON_THE_BORDER, "Move the start a little.");
    }
    return best;
  }

  private static boolean isEnough(Num value, double accuracy) {
    double size = Math.abs(value.value());
    boolean ownDigits =
        accuracy > Accuracy.FLOOR
            || size <= Accuracy.NEGLIGIBLE * value.error()
            || value.error() <= OWN_DIGITS * size;
    return ownDigits && value.error() <= accuracy * value.scale() + ROUNDING * size;
  }

  /** Why agreement between two resolutions would prove nothing. */
  private static Optional<String> doubt(Sample sample) {
    if (sample.any(state -> state.history() == Attractor.History.DOUBTFUL)) {
      return Optional.of(ON_THE_BORDER);
    }
    return sample.paths().stream().allMatch(Observation.Path::retraced)
        ? Optional.empty()
        : Optional.of("The path to this time is so sensitive that each resolution takes another.");
  }

  private static boolean confirms(Sample sample, Sample coarser) {
    return IntStream.range(0, Math.min(sample.states().size(), coarser.states().size()))
        .allMatch(i -> sample.states().get(i).confirms(coarser.states().get(i)));
  }
}
