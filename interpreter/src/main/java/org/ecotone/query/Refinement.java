package org.ecotone.query;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ecotone.discrete.Resolution;
import org.ecotone.eval.Value.Num;
import org.ecotone.run.Failure;
import org.ecotone.solve.State;

/**
 * Climbs the resolutions until a quantity stops moving. Its last move, which bounds the coarser
 * value's error, is the estimate.
 */
final class Refinement {
  /** Two resolutions that are both exact may share this much rounding error. */
  private static final double ROUNDING = 5e-14;

  /**
   * A quantity at one resolution.
   *
   * @param floor the error that is known of apart from the comparison
   * @param states the long-run states that it was read from
   */
  record Sample(double value, double scale, double floor, List<State> states) {}

  private Refinement() {}

  static Num estimate(Answers answers, Function<Resolution, Sample> quantity) {
    Sample coarser = null;
    Num best = null;
    Failure failed = null;
    for (int level = 0; level < Resolution.LEVELS; level++) {
      Sample sample;
      try {
        sample = quantity.apply(new Resolution(level));
      } catch (Failure failure) {
        if (best != null
            && (failure.kind() == Failure.Kind.LIMIT
                || (failure.kind() == Failure.Kind.NO_ANSWER
                    && best.error() < 1e-9 * best.scale()))) {
          answers.remarks().blame("A finer resolution was not possible. " + failure.sentence());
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
        double error = move + sample.floor();
        boolean stagnant =
            best != null
                && error > 0.5 * best.error()
                && (error < 1e-10 * sample.scale()
                    || sample.states().stream()
                        .anyMatch(
                            state -> state.kind() == State.Kind.IRREGULAR || state.isMarginal()));
        boolean doubtful =
            sample.states().stream().anyMatch(state -> state.history() == State.History.DOUBTFUL);
        best =
            new Num(
                sample.value(),
                doubtful
                    ? Double.POSITIVE_INFINITY
                    : error == 0 ? 0 : error + ROUNDING * Math.abs(sample.value()),
                sample.scale());
        if (doubtful) {
          answers.remarks().blame("The initial densities lie on the border between two outcomes.");
        } else if (confirms(sample, coarser)
            && (error <= answers.accuracy() * sample.scale() || stagnant)) {
          return best;
        }
      }
      coarser = sample;
    }
    if (best == null) {
      throw requireNonNull(failed);
    }
    return best;
  }

  private static boolean confirms(Sample sample, Sample coarser) {
    return IntStream.range(0, Math.min(sample.states().size(), coarser.states().size()))
        .allMatch(i -> sample.states().get(i).confirms(coarser.states().get(i)));
  }
}
