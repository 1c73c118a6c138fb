package org.ecotone.problem.symbolic;

import java.util.Arrays;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/**
 * A list of numbers as a function of the index, which counts from 1. It has values only at whole
 * numbers, so it jumps only where its argument does.
 */
public final class Elements implements Tabulation {
  private final double[] values;
  private final Span span;
  private final int hash;

  /** There is at least one value, and NaN stands for a gap. The array must not change. */
  public Elements(double[] values, Span span) {
    this.values = values;
    this.span = span;
    hash = Arrays.hashCode(values);
  }

  /** The error for an index that a list of this size lacks. */
  public static Failure noElement(double index, int size, String where, Span span) {
    return Failure.invalid(
        span,
        "There is no element "
            + Digits.brief(index)
            + " in a list of "
            + size
            + (where.isEmpty() ? "" : ", but it is needed" + where)
            + ".",
        index == 0 ? "Lists are indexed from 1." : "");
  }

  /** The error for the index of a gap. */
  public static Failure gap(double index, String where, Span span) {
    return Failure.invalid(
        span,
        "Row " + (int) index + " of this column is a gap, but it is needed" + where + ".",
        "Fill the gap, or bridge it with `interpolate`.");
  }

  private boolean isIndex(double index) {
    return index >= 1 && index <= values.length && index == Math.rint(index);
  }

  @Override
  public boolean isStep() {
    return true;
  }

  @Override
  public double at(double index) {
    return isIndex(index) ? values[(int) index - 1] : Double.NaN;
  }

  private int nearest(double index) {
    return (int) Math.max(1, Math.min(values.length, Math.rint(index))) - 1;
  }

  @Override
  public Range over(Range indices) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int i = nearest(indices.low()), last = nearest(indices.high()); i <= last; i++) {
      low = values[i] < low ? values[i] : low;
      high = values[i] > high ? values[i] : high;
    }
    // Where there are only gaps any interval will do, and a point ends a search for jumps.
    return low <= high ? new Range(low, high) : Range.at(0);
  }

  @Override
  public Range domain() {
    return new Range(1, values.length);
  }

  @Override
  public Failure outside(double index, String where) {
    if (index != Math.rint(index)) {
      return Failure.invalid(
          span,
          "This index is not a whole number" + where + ".",
          "Round it with `floor`, or join the values with `interpolate`.");
    }
    return isIndex(index) ? gap(index, where, span) : noElement(index, values.length, where, span);
  }

  @Override
  public Span span() {
    return span;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Elements that
            && hash == that.hash
            && span.equals(that.span)
            && Arrays.equals(values, that.values));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return Notation.list(values);
  }
}
