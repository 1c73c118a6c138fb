package org.ecotone.branch;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.interpolation.NevilleInterpolator;
import org.ecotone.branch.Sheet.Point;
import org.ecotone.discrete.Resolution;
import org.ecotone.run.Digits;
import org.ecotone.run.Failure;
import org.ecotone.solve.Ladder;

/**
 * A point of a branch where something changes, found roughly at first and then at each resolution.
 */
public final class Special {
  /**
   * The spacing of the points that a zero is interpolated between. They keep clear of it, where the
   * branch is singular.
   */
  private static final double SPACING = 4e-4;

  private static final double GOAL = 1e-11;

  /** The most that the test may bend over the four points, as a share of its rise. */
  private static final double STRAIGHT = 0.05;

  /**
   * The test is also taken at this offset on each side, so near one of the four points that any
   * misfit of the interpolant there is rounding.
   */
  private static final double BESIDE = 1.001;

  /** Two misfits may both be small by chance, so the larger counts this many times. */
  private static final double MARGIN = 5;

  /** What happens there. */
  public enum Kind {
    FOLD("fold"),
    HOPF("Hopf"),
    /** A species enters or leaves. */
    THRESHOLD("threshold"),
    /** Another branch of the same species crosses, as at a Turing point. */
    CROSSING("branch point");

    private final String word;

    Kind(String word) {
      this.word = word;
    }

    /** A number for each kind, to colour it by. */
    public int position() {
      return List.of(values()).indexOf(this);
    }

    @Override
    public String toString() {
      return word;
    }
  }

  /**
   * The place at one resolution, how far rounding in the test may have moved it, and a point of the
   * branch near it.
   */
  public record Found(double value, double noise, Station near) {}

  private final Kind kind;
  private final Station rough;
  private final Station drawn;
  private final Ladder<Found> ladder;

  /**
   * {@code test} changes sign at the point. If the branch has its {@code end} there, it is known on
   * one side only.
   */
  Special(Kind kind, Station rough, ToDoubleFunction<Station> test, Optional<Station> end) {
    boolean terminal = end.isPresent();
    this.drawn = end.orElse(rough);
    this.kind = kind;
    this.rough = rough;
    ladder =
        new Ladder<>(
            (resolution, below) ->
                locate(
                    (below == null ? rough : below.near())
                        .resolved(
                            new Resolution(resolution.level() + rough.resolution().level()), GOAL),
                    test,
                    terminal,
                    SPACING / (terminal ? 1 : 1 + resolution.level())));
  }

  public Kind kind() {
    return kind;
  }

  Station rough() {
    return rough;
  }

  /** The state at the point, good enough for a figure. */
  public Station drawn() {
    return drawn;
  }

  public Found at(Resolution resolution) {
    return ladder.at(resolution.level());
  }

  private Found locate(
      Station start, ToDoubleFunction<Station> test, boolean terminal, double widest) {
    Station centre = start;
    // The spacing shrinks with the resolution, so that their comparison measures the interpolation
    // too.
    double spacing = widest;
    for (int round = 0; round < 20; round++) {
      Station from = centre;
      double h = spacing;
      double[] offsets =
          terminal ? new double[] {-16, -12, -8, -4, 0} : new double[] {-3, -1, 1, 3};
      List<Station> points =
          Arrays.stream(offsets)
              .mapToObj(offset -> from.sheet().step(from.point(), offset * h, GOAL))
              .flatMap(Optional::stream)
              .filter(point -> from.sheet().dot(point.tangent(), from.point().tangent()) > 0.999)
              .map(from::moved)
              .toList();
      if (points.size() < offsets.length) {
        // The branch bends too sharply for this spacing.
        spacing /= 5;
        continue;
      }
      double[] tests = points.stream().mapToDouble(test).toArray();
      double bend = tests[0] - tests[1] - tests[2] + tests[3];
      if (!terminal && Math.abs(bend) > STRAIGHT * Math.abs(tests[3] - tests[0])) {
        // Another zero is near.
        spacing /= 5;
        continue;
      }
      DoubleUnaryOperator along = new NevilleInterpolator().interpolate(offsets, tests)::value;
      int last = offsets.length - 1;
      double zero =
          offsets[last] - tests[last] * (offsets[last] - offsets[0]) / (tests[last] - tests[0]);
      if (terminal || Math.abs(zero) < 2) {
        for (int i = 0; i < 6; i++) {
          zero -=
              along.applyAsDouble(zero)
                  * 2e-3
                  / (along.applyAsDouble(zero + 1e-3) - along.applyAsDouble(zero - 1e-3));
        }
        DoubleUnaryOperator share =
            new NevilleInterpolator()
                    .interpolate(
                        offsets,
                        points.stream().mapToDouble(point -> point.point().share()).toArray())
                ::value;
        double misfit =
            terminal
                ? 0
                : Math.max(
                    misfit(from, -BESIDE * h, test, along.applyAsDouble(-BESIDE)),
                    misfit(from, BESIDE * h, test, along.applyAsDouble(BESIDE)));
        double shift = MARGIN * misfit * (offsets[last] - offsets[0]) / (tests[last] - tests[0]);
        Course course = start.sheet().course;
        double value = course.value(share.applyAsDouble(zero));
        return new Found(
            value,
            Math.abs(course.value(share.applyAsDouble(zero + shift)) - value),
            terminal ? start : points.get(zero < 0 ? 2 : 1));
      } else if (!Double.isFinite(zero)) {
        break;
      }
      double length = Math.max(-20, Math.min(20, zero - 0.3 * Math.signum(zero))) * h;
      Point next = from.sheet().step(from.point(), length, GOAL).orElseThrow(this::lost);
      centre = from.moved(next);
    }
    throw lost();
  }

  private static double misfit(
      Station from, double length, ToDoubleFunction<Station> test, double expected) {
    return from.sheet()
        .step(from.point(), length, GOAL)
        .map(point -> Math.abs(test.applyAsDouble(from.moved(point)) - expected))
        .orElse(0.0);
  }

  private Failure lost() {
    return Failure.noAnswer(
        null,
        "The "
            + kind
            + " near "
            + rough.sheet().course.parameter()
            + " = "
            + Digits.significant(rough.value(), 4)
            + " cannot be located exactly.",
        "The model may not be smooth there, or two special points may nearly coincide.");
  }
}
