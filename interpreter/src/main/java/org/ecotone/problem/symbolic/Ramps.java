package org.ecotone.problem.symbolic;

import java.util.Arrays;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/** The piecewise linear function through some points, whose abscissae are its knots. */
public final class Ramps implements Tabulation {
  /** An argument that rounding has put this share of the knots' size beyond an end is on it. */
  private static final double ROUNDING = 1e-12;

  /**
   * The same for an argument that is solved for. A density that settles on the last knot passes it
   * by the error of the iteration, which is within the default tolerance.
   */
  private static final double OVERSHOOT = 1e-6;

  private final double[] knots;
  private final double[] values;
  private final double slack;
  private final Span span;
  private final int hash;

  private Ramps(double[] knots, double[] values, double slack, Span span) {
    this.knots = knots;
    this.values = values;
    this.slack = slack;
    this.span = span;
    hash = Hashes.combine(Arrays.hashCode(knots), Arrays.hashCode(values));
  }

  /**
   * Through at least two finite points, with strictly ascending knots. The arrays must not change.
   *
   * @param solved whether the argument comes from a solver
   */
  public static Ramps through(double[] knots, double[] values, boolean solved, Span span) {
    Range ends = new Range(knots[0], knots[knots.length - 1]);
    double slack = ROUNDING * ends.magnitude() + (solved ? OVERSHOOT * ends.width() : 0);
    return new Ramps(knots, values, slack, span);
  }

  /** The derivative, which at a knot is that on its right. */
  public Tabulation slopes() {
    return new Slopes(this);
  }

  /** A step function that jumps at each knot. */
  public Segments segments() {
    return new Segments(this);
  }

  /** The number of knots at or below an argument. */
  private int rank(double argument) {
    // Adding zero turns -0 into 0, which the search would tell apart.
    int found = Arrays.binarySearch(knots, argument + 0.0);
    return found >= 0 ? found + 1 : -found - 1;
  }

  /** The segment that holds an argument, or the nearest one. */
  private int segment(double argument) {
    return Math.max(0, Math.min(knots.length - 2, rank(argument) - 1));
  }

  private boolean covers(double argument) {
    return argument >= knots[0] - slack && argument <= knots[knots.length - 1] + slack;
  }

  private double slope(int segment) {
    return (values[segment + 1] - values[segment]) / (knots[segment + 1] - knots[segment]);
  }

  private double nearest(double argument) {
    int i = segment(argument);
    if (argument >= knots[i + 1]) {
      return values[i + 1];
    }
    return argument <= knots[i] ? values[i] : values[i] + slope(i) * (argument - knots[i]);
  }

  @Override
  public boolean isStep() {
    return false;
  }

  @Override
  public double at(double argument) {
    return covers(argument) ? nearest(argument) : Double.NaN;
  }

  @Override
  public Range over(Range arguments) {
    Range ends = Range.at(nearest(arguments.low())).hull(Range.at(nearest(arguments.high())));
    double low = ends.low();
    double high = ends.high();
    for (int i = rank(arguments.low()), end = rank(arguments.high()); i < end; i++) {
      low = Math.min(low, values[i]);
      high = Math.max(high, values[i]);
    }
    return new Range(low, high);
  }

  @Override
  public Range domain() {
    return new Range(knots[0], knots[knots.length - 1]);
  }

  @Override
  public Failure outside(double argument, String where) {
    String first = Digits.brief(domain().low());
    String last = Digits.brief(domain().high());
    String asked = Digits.brief(argument);
    return Failure.invalid(
        span,
        "This table runs from "
            + first
            + " to "
            + last
            + ", but its value is needed "
            + (asked.equals(last) ? "beyond " : asked.equals(first) ? "below " : "for ")
            + asked
            + (where.isEmpty() ? "" : "," + where)
            + ".",
        "Extend the table, or hold its end value by limiting the first argument with `"
            + (argument < domain().low() ? "max" : "min")
            + "`.");
  }

  @Override
  public Span span() {
    return span;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Ramps that
            && hash == that.hash
            && slack == that.slack
            && span.equals(that.span)
            && Arrays.equals(knots, that.knots)
            && Arrays.equals(values, that.values));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return Notation.list(knots) + ", " + Notation.list(values);
  }

  /** The slope of the segment that holds the argument. */
  public record Slopes(Ramps ramps) implements Tabulation {
    @Override
    public boolean isStep() {
      return true;
    }

    @Override
    public double at(double argument) {
      return ramps.covers(argument) ? ramps.slope(ramps.segment(argument)) : Double.NaN;
    }

    @Override
    public Range over(Range arguments) {
      int last = ramps.segment(arguments.high());
      Range all = Range.at(ramps.slope(last));
      for (int i = ramps.segment(arguments.low()); i < last; i++) {
        all = all.hull(Range.at(ramps.slope(i)));
      }
      return all;
    }

    @Override
    public Range domain() {
      return ramps.domain();
    }

    @Override
    public Failure outside(double argument, String where) {
      return ramps.outside(argument, where);
    }

    @Override
    public Span span() {
      return ramps.span;
    }
  }

  /** The number of knots at or below the argument. It has a value beyond the ends too. */
  public record Segments(Ramps ramps) implements Tabulation {
    public int knotCount() {
      return ramps.knots.length;
    }

    public double knot(int index) {
      return ramps.knots[index];
    }

    @Override
    public boolean isStep() {
      return true;
    }

    @Override
    public double at(double argument) {
      return Double.isNaN(argument) ? Double.NaN : ramps.rank(argument);
    }

    @Override
    public Range over(Range arguments) {
      return new Range(at(arguments.low()), at(arguments.high()));
    }

    @Override
    public Range domain() {
      return ramps.domain();
    }

    @Override
    public Failure outside(double argument, String where) {
      return ramps.outside(argument, where);
    }

    @Override
    public Span span() {
      return ramps.span;
    }
  }
}
