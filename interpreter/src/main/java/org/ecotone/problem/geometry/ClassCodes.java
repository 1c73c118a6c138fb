package org.ecotone.problem.geometry;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/** The distinct codes of a {@code lookup}. A code's class is its place in the list, from 0. */
public final class ClassCodes {
  /** The class of a code that is not listed. */
  static final int UNLISTED = -1;

  private final List<Double> codes;
  private final double[] ascending;
  private final int[] classes;
  private final Span span;

  /** {@code span} is where they are written. */
  public ClassCodes(List<Double> codes, Span span) {
    this.codes = codes;
    this.span = span;
    classes =
        IntStream.range(0, codes.size())
            .boxed()
            .sorted(Comparator.comparing(codes::get))
            .mapToInt(Integer::intValue)
            .toArray();
    ascending = Arrays.stream(classes).mapToDouble(codes::get).toArray();
  }

  List<Double> codes() {
    return codes;
  }

  /** A fraction also matches the code that is the same in single precision, as files hold it. */
  int classOf(double value) {
    int found = Arrays.binarySearch(ascending, value + 0.0);
    if (found >= 0) {
      return classes[found];
    }
    int above = -found - 1;
    int nearest =
        above == ascending.length
                || (above > 0 && value - ascending[above - 1] < ascending[above] - value)
            ? above - 1
            : above;
    double code = ascending[nearest];
    return (float) code == (float) value && (code % 1 != 0 || value % 1 != 0)
        ? classes[nearest]
        : UNLISTED;
  }

  /** {@code where} is empty, or says in which grid and at which point the code was read. */
  Failure unlisted(double code, String where) {
    // A cell of single precision that holds 0.1 is named as 0.1.
    double written =
        (float) code == code && code % 1 != 0
            ? Double.parseDouble(Float.toString((float) code))
            : code;
    return Failure.invalid(
        span,
        "The code " + Digits.full(written) + where + " is not among those of this `lookup`.",
        "Add it to the codes, and its value to the values.");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof ClassCodes that && codes.equals(that.codes) && span.equals(that.span));
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(ascending);
  }
}
