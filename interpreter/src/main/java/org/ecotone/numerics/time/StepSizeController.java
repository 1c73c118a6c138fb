package org.ecotone.numerics.time;

import org.jspecify.annotations.Nullable;

/**
 * Chooses the length of each step from the error of the last, by the elementary controller of
 * Hairer, Nørsett and Wanner (1993, section II.4). An error is given as a multiple of what is
 * allowed. The memory of the step before, and the limit that growth sets, are our own.
 */
final class StepSizeController {
  /** The estimate is asymptotic, so it is not trusted to lengthen a step by more than this. */
  private static final double MAX_FACTOR = 6;

  /** Nor is it trusted to shorten one by more than this. */
  private static final double MIN_FACTOR = 0.1;

  /** The usual safety factor: a step aimed at the whole tolerance would often be rejected. */
  private static final double SAFETY = 0.9;

  /**
   * A step's error is expected to be at least this share of what the step before predicts. More
   * would lengthen steps too slowly, and less would not prevent rejections.
   */
  private static final double MEMORY = 0.4;

  /** The first step, in units of √tolerance over the fastest rate. It is short, to be accepted. */
  private static final double FIRST_STEP = 0.1;

  /** The same at a loose tolerance, where the whole path has few steps and each one counts. */
  private static final double FIRST_LOOSE_STEP = 2;

  /** A tolerance above this serves only to find where a path leads, and is loose in that sense. */
  private static final double LOOSE = 1e-3;

  /** A step of this many ulps of the time still has three digits to its length. */
  private static final double SHORTEST_ULPS = 1e3;

  /** In a step of fewer ulps than this, rounding moves the times of the stages by a percent. */
  private static final double UNDERFLOW_ULPS = 50;

  /** Ulps set no limit at time zero, so a step is also given up at this share of the first. */
  private static final double UNDERFLOW_SHARE = 1e-40;

  private record Accepted(double error, double length) {}

  private double firstLength;
  private double length;
  private double longest = Double.POSITIVE_INFINITY;

  /** The longest step that the growth of errors and of small components allows. */
  private double growthLimit = Double.POSITIVE_INFINITY;

  /** The last step, if it says anything of the next. */
  private @Nullable Accepted previous;

  /** For a start at this time, where the system's fastest rate is {@code rate}. */
  StepSizeController(double tolerance, double rate, double time) {
    firstLength = Math.sqrt(tolerance) * (tolerance > LOOSE ? FIRST_LOOSE_STEP : FIRST_STEP) / rate;
    length = Math.max(firstLength, shortest(time));
  }

  StepSizeController(StepSizeController other) {
    firstLength = other.firstLength;
    length = other.length;
    longest = other.longest;
    growthLimit = other.growthLimit;
    previous = other.previous;
  }

  /** The shortest step that is worth choosing at this time. */
  static double shortest(double time) {
    return SHORTEST_ULPS * Math.ulp(time);
  }

  /**
   * Notes the length of the first attempt, which events may have made far shorter than proposed.
   */
  void begin(double attempted) {
    firstLength = Math.min(firstLength, attempted);
  }

  /** The length to try next. */
  double proposal() {
    return Math.min(length, Math.min(longest, growthLimit));
  }

  /** The same, but for the limit that growth sets. */
  double nominalLength() {
    return Math.min(length, longest);
  }

  void limit(double longestStep) {
    longest = longestStep;
  }

  /** The next length over {@code taken}, for an attempt that followed so many rejections. */
  double factor(double error, double taken, double order, int rejected) {
    if (Double.isNaN(error)) {
      return MIN_FACTOR;
    }
    // An estimate that passes through zero by chance must not lengthen the next step.
    double expected =
        error <= 1 && previous != null
            ? Math.max(
                error,
                Math.min(1, MEMORY * previous.error() * Math.pow(taken / previous.length(), order)))
            : error;
    return Math.max(
        MIN_FACTOR,
        Math.min(rejected > 0 ? 1 : MAX_FACTOR, SAFETY * Math.pow(expected, -1 / order)));
  }

  /** A step that was cut short of the length {@code wanted} does not shorten the next. */
  void accept(double taken, double wanted, double factor) {
    length = taken < wanted && factor > 1 ? Math.max(length, factor * taken) : factor * taken;
    previous = null;
  }

  /** Lets the step that was just accepted predict the error of the next. */
  void remember(double error, double taken) {
    previous = new Accepted(error, taken);
  }

  void reject(double taken, double factor) {
    length = Math.max(MIN_FACTOR, factor) * taken;
  }

  /** Whether rejections have left a step too short to take at this time. */
  boolean hasUnderflowed(double time) {
    return length < UNDERFLOW_ULPS * Math.ulp(time) || length < UNDERFLOW_SHARE * firstLength;
  }

  /** Holds steps to a length that can follow the fastest growth, but comes down to it by stages. */
  void limitByGrowth(double allowed, double taken) {
    growthLimit = Math.max(allowed, taken / MAX_FACTOR);
  }

  /** Shortens the next step to one that suits the rates after a jump at this time. */
  void restart(double allowed, double time) {
    length = Math.min(length, Math.max(shortest(time), allowed));
  }
}
