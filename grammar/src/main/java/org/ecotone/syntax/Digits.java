package org.ecotone.syntax;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Writes numbers the same way in every locale. */
public final class Digits {
  /** As many digits as the default tolerance resolves. */
  private static final int BRIEF = 6;

  /** Enough to find a vertex to a centimetre on a map in metres. */
  private static final int COORDINATE = 9;

  /** Any double reads back from this many digits. */
  private static final int FULL = 17;

  /**
   * A number below ten to this power has too many leading zeros to count, and takes an exponent.
   */
  private static final int LEAST_PLAIN_EXPONENT = -5;

  /** A whole number with more digits than this may not be exact, and takes an exponent. */
  private static final int MOST_PLAIN_DIGITS = 15;

  private Digits() {}

  /** Six significant digits, for messages. */
  public static String brief(double value) {
    return significant(value, BRIEF);
  }

  /** A coordinate on a map, for messages. */
  public static String coordinate(double value) {
    return significant(value, COORDINATE);
  }

  /** Rounds to so many significant digits and drops trailing zeros. */
  public static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "undefined" : value > 0 ? "infinity" : "-infinity";
    }
    return plain(
        BigDecimal.valueOf(value).round(new MathContext(digits, RoundingMode.HALF_EVEN)), digits);
  }

  /** Enough digits to read back as the same double. */
  public static String full(double value) {
    return significant(value, FULL);
  }

  private static String plain(BigDecimal rounded, int digits) {
    BigDecimal number = rounded.stripTrailingZeros();
    int exponent = number.precision() - number.scale() - 1;
    if (number.signum() == 0
        || (exponent >= LEAST_PLAIN_EXPONENT
            && exponent < Math.min(MOST_PLAIN_DIGITS, Math.max(digits, BRIEF)))) {
      return number.toPlainString();
    }
    return number.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }
}
