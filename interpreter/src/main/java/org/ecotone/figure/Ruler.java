package org.ecotone.figure;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;

/**
 * The coordinates that are written along one side of a map.
 *
 * @param values at evenly spaced points from end to end; they rise or fall throughout
 */
public record Ruler(Notation notation, double[] values) {
  /** Enough for a millimetre of a northing. */
  private static final MathContext DIGITS = new MathContext(11);

  private static final double TURN = 360;

  /** To ask for this many more ticks always gives two, on a side that has any length. */
  private static final int MORE_TICKS = 5;

  /** How a coordinate is written. */
  public enum Notation {
    /** With every digit, as eastings and northings are. */
    FULL,
    LONGITUDE,
    LATITUDE;

    public String text(double value) {
      return switch (this) {
        case FULL -> plain(value);
        case LONGITUDE -> {
          double east = Math.IEEEremainder(value, TURN);
          yield Math.abs(east) == TURN / 2 ? plain(TURN / 2) + "°" : degrees(east, "E", "W");
        }
        case LATITUDE -> degrees(value, "N", "S");
      };
    }

    private static String degrees(double value, String positive, String negative) {
      return plain(Math.abs(value)) + "°" + (value > 0 ? positive : value < 0 ? negative : "");
    }
  }

  static String plain(double value) {
    return new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString().replace('-', '−');
  }

  /** Round values, about so many, and at least two. */
  List<Tick> ticks(int about) {
    double first = values[0];
    double last = values[values.length - 1];
    Scale span = new Scale("", Math.min(first, last), Math.max(first, last), false);
    List<Double> round = span.ticks(about);
    for (int more = about + 1; round.size() < 2 && more < about + MORE_TICKS; more++) {
      round = span.ticks(more);
    }
    return round.stream()
        .map(value -> new Tick(shareOf(value, Math.signum(last - first)), notation.text(value)))
        .sorted(Comparator.comparingDouble(Tick::share))
        .toList();
  }

  private double shareOf(double value, double sign) {
    int i = 0;
    while (i + 2 < values.length && sign * values[i + 1] < sign * value) {
      i++;
    }
    return (i + (value - values[i]) / (values[i + 1] - values[i])) / (values.length - 1);
  }
}
