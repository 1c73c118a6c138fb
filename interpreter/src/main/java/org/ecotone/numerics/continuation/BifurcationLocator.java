package org.ecotone.numerics.continuation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.interpolation.NevilleInterpolator;
import org.ecotone.numerics.continuation.BifurcationPoint.Location;
import org.ecotone.numerics.discrete.Resolution;

/**
 * Finds the parameter at the zero of a test function. The corrector may be singular there, so the
 * test and the parameter are sampled on a stencil that keeps clear of it, and interpolated by
 * Neville's scheme. Each place comes with an estimate of what the polynomials miss. The stencils
 * and thresholds are our own. Offsets count spacings along the tangent at the stencil's centre.
 */
final class BifurcationLocator {
  /** Closer samples suffer from the singularity, and wider ones from the curvature. */
  private static final double SPACING = 4e-4;

  /** Around a zero, which is kept between the inner two or just beside them. */
  private static final double[] CENTRED = {-3, -1, 1, 3};

  /** Behind the end of a branch. */
  private static final double[] ONE_SIDED = {-16, -12, -8, -4, 0};

  /** Each round moves or shrinks the stencil; a smooth test needs only a few. */
  private static final int MAX_ROUNDS = 20;

  /** The cosine of 2.6°. A tangent that turns further within a stencil needs a smaller one. */
  private static final double ALIGNED = 0.999;

  /** The most that the test may bend, as a share of its rise. More means another zero nearby. */
  private static final double STRAIGHT = 0.05;

  /** A stencil that is too wide shrinks by this factor. */
  private static final double SHRINK = 5;

  /** A zero within this offset is well inside the centred stencil. */
  private static final double INSIDE = 2;

  /** The stencil moves by at most this offset, since a secant is not trusted further. */
  private static final double LONGEST_MOVE = 20;

  /** The centre stops this far short of the zero, where the corrector may be singular. */
  private static final double CLEARANCE = 0.3;

  /** An offset so near one of the stencil's that any misfit of the interpolant is rounding. */
  private static final double BESIDE = 1.001;

  /** Two misfits may both be small by chance, so the larger counts this many times. */
  private static final double MARGIN = 5;

  /** An end is approached until extrapolation is good to this share of the range. */
  private static final double EXTRAPOLATED = 1e-10;

  /** But no nearer than this length, since the branch is singular there. */
  private static final double NEAREST = 1e-5;

  /** Each approach to an end goes this share of the way. */
  private static final double APPROACH = 0.7;

  /** About a third of the way is then left, and the stencil shrinks to match. */
  private static final double APPROACH_SHRINK = 3;

  /** Far more than Newton's method needs on a nearly straight polynomial. */
  private static final int ROOT_ITERATIONS = 30;

  /** The offset on each side at which the polynomial's slope is taken. */
  private static final double ROOT_DIFFERENCE = 1e-3;

  /** The last correction of a converged root is below this, some 1e-12 of the range. */
  private static final double ROOT_TOLERANCE = 1e-8;

  /** Samples at some offsets, with the test and the share of the range at each. */
  private record Stencil(
      double[] offsets, List<BranchSample> samples, double[] tests, double[] shares) {
    DoubleUnaryOperator test() {
      return new NevilleInterpolator().interpolate(offsets, tests)::value;
    }

    DoubleUnaryOperator share() {
      return new NevilleInterpolator().interpolate(offsets, shares)::value;
    }

    Stencil withoutFirst() {
      return new Stencil(
          rest(offsets), samples.subList(1, samples.size()), rest(tests), rest(shares));
    }

    private static double[] rest(double[] values) {
      return Arrays.copyOfRange(values, 1, values.length);
    }
  }

  private final TestFunction test;

  BifurcationLocator(TestFunction test) {
    this.test = test;
  }

  /** A zero near the start, with the branch on both sides of it. */
  Optional<Location> interpolate(BranchSample start, Resolution resolution) {
    BranchSample centre = start;
    // It shrinks with the resolution, so that comparing those measures the interpolation too.
    double spacing = SPACING / (1 + resolution.level());
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Optional<Stencil> stencil = stencil(centre, CENTRED, spacing);
      if (stencil.isEmpty() || bends(stencil.get().tests())) {
        spacing /= SHRINK;
        continue;
      }
      double[] tests = stencil.get().tests();
      int last = CENTRED.length - 1;
      double slope = (tests[last] - tests[0]) / (CENTRED[last] - CENTRED[0]);
      double secantZero = CENTRED[last] - tests[last] / slope;
      if (Math.abs(secantZero) < INSIDE) {
        DoubleUnaryOperator polynomial = stencil.get().test();
        DoubleUnaryOperator share = stencil.get().share();
        double zero = root(polynomial, secantZero);
        double misfit =
            Math.max(
                misfit(centre, -BESIDE, spacing, polynomial),
                misfit(centre, BESIDE, spacing, polynomial));
        // Of the inner two samples, the one further from the singularity.
        BranchSample near = stencil.get().samples().get(zero < 0 ? 2 : 1);
        return Optional.of(
            location(
                share.applyAsDouble(zero),
                share.applyAsDouble(zero + MARGIN * misfit / slope),
                near));
      } else if (!Double.isFinite(secantZero)) {
        break;
      }
      double move = secantZero - CLEARANCE * Math.signum(secantZero);
      Optional<BranchSample> next =
          centre.step(
              Math.max(-LONGEST_MOVE, Math.min(LONGEST_MOVE, move)) * spacing, Precision.FINE);
      if (next.isEmpty()) {
        break;
      }
      centre = next.get();
    }
    return Optional.empty();
  }

  /** A zero just ahead of the start, where the branch ends. */
  Optional<Location> extrapolate(BranchSample start) {
    BranchSample centre = start;
    double spacing = SPACING;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Optional<Stencil> stencil = stencil(centre, ONE_SIDED, spacing);
      if (stencil.isEmpty()) {
        spacing /= SHRINK;
        continue;
      }
      double zero = root(stencil.get().test(), 0);
      double share = stencil.get().share().applyAsDouble(zero);
      Stencil lowerOrder = stencil.get().withoutFirst();
      double cruder = lowerOrder.share().applyAsDouble(root(lowerOrder.test(), 0));
      if (!Double.isFinite(share - cruder)) {
        break;
      }
      Optional<BranchSample> nearer =
          Math.abs(share - cruder) < EXTRAPOLATED || zero * spacing < NEAREST
              ? Optional.empty()
              : centre.step(APPROACH * zero * spacing, Precision.FINE);
      if (nearer.isEmpty()) {
        return Optional.of(location(share, cruder, start));
      }
      centre = nearer.get();
      spacing /= APPROACH_SHRINK;
    }
    return Optional.empty();
  }

  /** Empty if the branch turns too sharply for this spacing. */
  private Optional<Stencil> stencil(BranchSample centre, double[] offsets, double spacing) {
    List<BranchSample> samples =
        Arrays.stream(offsets)
            .mapToObj(offset -> centre.step(offset * spacing, Precision.FINE))
            .flatMap(Optional::stream)
            .filter(
                sample ->
                    centre.extended().dot(sample.point().tangent(), centre.point().tangent())
                        > ALIGNED)
            .toList();
    if (samples.size() < offsets.length) {
      return Optional.empty();
    }
    return Optional.of(
        new Stencil(
            offsets,
            samples,
            samples.stream().mapToDouble(sample -> test.at(sample, Precision.FINE)).toArray(),
            samples.stream().mapToDouble(sample -> sample.point().share()).toArray()));
  }

  /** By the second difference over the centred stencil. */
  private static boolean bends(double[] tests) {
    return Math.abs(tests[0] - tests[1] - tests[2] + tests[3])
        > STRAIGHT * Math.abs(tests[3] - tests[0]);
  }

  private double misfit(
      BranchSample centre, double offset, double spacing, DoubleUnaryOperator polynomial) {
    return centre
        .step(offset * spacing, Precision.FINE)
        .map(sample -> Math.abs(test.at(sample, Precision.FINE) - polynomial.applyAsDouble(offset)))
        .orElse(0.0);
  }

  /** Newton's method on a nearly straight polynomial; not a number if it finds no zero. */
  private static double root(DoubleUnaryOperator polynomial, double guess) {
    double zero = guess;
    double step = 0;
    for (int i = 0; i < ROOT_ITERATIONS; i++) {
      double rise =
          polynomial.applyAsDouble(zero + ROOT_DIFFERENCE)
              - polynomial.applyAsDouble(zero - ROOT_DIFFERENCE);
      step = polynomial.applyAsDouble(zero) * (2 * ROOT_DIFFERENCE) / rise;
      zero -= step;
    }
    return Math.abs(step) < ROOT_TOLERANCE ? zero : Double.NaN;
  }

  private static Location location(double share, double perturbedShare, BranchSample near) {
    double value = near.range().value(share);
    return new Location(value, Math.abs(near.range().value(perturbedShare) - value), near);
  }
}
