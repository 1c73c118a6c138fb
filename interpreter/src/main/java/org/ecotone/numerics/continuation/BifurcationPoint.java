package org.ecotone.numerics.continuation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.interpolation.NevilleInterpolator;
import org.ecotone.numerics.continuation.ExtendedSystem.Point;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/**
 * A point of a branch where something changes, found roughly at first and then at each resolution.
 */
public final class BifurcationPoint {
  /**
   * The spacing of the points that a zero is interpolated between. They keep clear of it, where the
   * branch is singular.
   */
  private static final double SPACING = 4e-4;

  static final double GOAL = 1e-11;

  /** The most that the test may bend over the four points, as a share of its rise. */
  private static final double STRAIGHT = 0.05;

  /**
   * The test is also taken at this offset on each side, so near one of the four points that any
   * misfit of the interpolant there is rounding.
   */
  private static final double BESIDE = 1.001;

  /** Two misfits may both be small by chance, so the larger counts this many times. */
  private static final double MARGIN = 5;

  /**
   * The end of a branch is approached until extrapolation is good to this share of the range, but
   * no nearer than {@link #NEAREST}, since the branch is singular there.
   */
  private static final double EXTRAPOLATED = 1e-10;

  private static final double NEAREST = 1e-5;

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
   * The place at one resolution, how far rounding or extrapolation may have moved it, and a point
   * of the branch near it.
   */
  public record Found(double value, double noise, BranchSample near) {}

  private final Kind kind;
  private final BranchSample rough;
  private final BranchSample drawn;
  private final RefinementSequence<Found> sequence;

  /**
   * {@code test} changes sign at the point. If the branch has its {@code end} there, it is known on
   * one side only.
   */
  BifurcationPoint(
      Kind kind,
      BranchSample rough,
      ToDoubleFunction<BranchSample> test,
      Optional<BranchSample> end) {
    boolean terminal = end.isPresent();
    this.drawn = end.orElse(rough);
    this.kind = kind;
    this.rough = rough;
    sequence =
        new RefinementSequence<>(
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

  BranchSample rough() {
    return rough;
  }

  /** The state at the point, good enough for a figure. */
  public BranchSample drawn() {
    return drawn;
  }

  public Found at(Resolution resolution) {
    return sequence.at(resolution.level());
  }

  private Found locate(
      BranchSample start, ToDoubleFunction<BranchSample> test, boolean terminal, double widest) {
    BranchSample centre = start;
    // The spacing shrinks with the resolution, so that their comparison measures the interpolation
    // too.
    double spacing = widest;
    for (int round = 0; round < 20; round++) {
      BranchSample from = centre;
      double h = spacing;
      double[] offsets =
          terminal ? new double[] {-16, -12, -8, -4, 0} : new double[] {-3, -1, 1, 3};
      List<BranchSample> points =
          Arrays.stream(offsets)
              .mapToObj(offset -> from.extended().step(from.point(), offset * h, GOAL))
              .flatMap(Optional::stream)
              .filter(point -> from.extended().dot(point.tangent(), from.point().tangent()) > 0.999)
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
      double[] shares = points.stream().mapToDouble(point -> point.point().share()).toArray();
      DoubleUnaryOperator along = through(offsets, tests, 0);
      DoubleUnaryOperator share = through(offsets, shares, 0);
      int last = offsets.length - 1;
      double slope = (tests[last] - tests[0]) / (offsets[last] - offsets[0]);
      double zero = offsets[last] - tests[last] / slope;
      if (terminal) {
        zero = zero(along, 0);
        double place = share.applyAsDouble(zero);
        double cruder =
            through(offsets, shares, 1).applyAsDouble(zero(through(offsets, tests, 1), 0));
        if (!Double.isFinite(place - cruder)) {
          break;
        } else if (Math.abs(place - cruder) < EXTRAPOLATED || zero * h < NEAREST) {
          return found(place, cruder, start);
        }
        Optional<Point> nearer = from.extended().step(from.point(), 0.7 * zero * h, GOAL);
        if (nearer.isEmpty()) {
          return found(place, cruder, start);
        }
        centre = from.moved(nearer.get());
        spacing /= 3;
        continue;
      } else if (Math.abs(zero) < 2) {
        zero = zero(along, zero);
        double misfit =
            Math.max(
                misfit(from, -BESIDE * h, test, along.applyAsDouble(-BESIDE)),
                misfit(from, BESIDE * h, test, along.applyAsDouble(BESIDE)));
        return found(
            share.applyAsDouble(zero),
            share.applyAsDouble(zero + MARGIN * misfit / slope),
            points.get(zero < 0 ? 2 : 1));
      } else if (!Double.isFinite(zero)) {
        break;
      }
      double length = Math.max(-20, Math.min(20, zero - 0.3 * Math.signum(zero))) * h;
      Point next = from.extended().step(from.point(), length, GOAL).orElseThrow(this::lost);
      centre = from.moved(next);
    }
    throw lost();
  }

  /** The polynomial through the points from the one numbered {@code first}. */
  private static DoubleUnaryOperator through(double[] offsets, double[] values, int first) {
    return new NevilleInterpolator()
            .interpolate(
                Arrays.copyOfRange(offsets, first, offsets.length),
                Arrays.copyOfRange(values, first, values.length))
        ::value;
  }

  /** Newton's method on a nearly straight polynomial; not a number if it finds no zero. */
  private static double zero(DoubleUnaryOperator curve, double guess) {
    double zero = guess;
    double step = 0;
    for (int i = 0; i < 30; i++) {
      step =
          curve.applyAsDouble(zero)
              * 2e-3
              / (curve.applyAsDouble(zero + 1e-3) - curve.applyAsDouble(zero - 1e-3));
      zero -= step;
    }
    return Math.abs(step) < 1e-8 ? zero : Double.NaN;
  }

  private static Found found(double share, double otherShare, BranchSample near) {
    double value = near.extended().range.value(share);
    return new Found(value, Math.abs(near.extended().range.value(otherShare) - value), near);
  }

  private static double misfit(
      BranchSample from, double length, ToDoubleFunction<BranchSample> test, double expected) {
    return from.extended()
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
            + rough.extended().range.parameter()
            + " = "
            + Digits.significant(rough.value(), 4)
            + " cannot be located exactly.",
        "The model may not be smooth there, or two special points may nearly coincide.");
  }
}
