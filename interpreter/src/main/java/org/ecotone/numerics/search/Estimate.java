package org.ecotone.numerics.search;

/**
 * A computed number.
 *
 * @param error a bound on its absolute error; infinite if nothing is known of the number
 * @param scale the size to which an accuracy is relative, which need not vanish with the value
 */
public record Estimate(double value, double error, double scale) {
  /** Even a value without error has been through an operation or two, each of which rounds. */
  private static final int ROUNDING_ULPS = 2;

  /** Whether the error leaves the sign open. */
  boolean mayBeZero() {
    return Math.abs(value) <= error;
  }

  /** The error, rounding included. */
  double noise() {
    return error + (Double.isFinite(value) && value != 0 ? ROUNDING_ULPS * Math.ulp(value) : 0);
  }

  /** Whether this is the greater number, whatever the noise in both. */
  boolean isAbove(Estimate other) {
    return value - noise() > other.value + other.noise();
  }
}
