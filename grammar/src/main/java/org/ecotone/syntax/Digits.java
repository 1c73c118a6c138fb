package org.ecotone.syntax;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Writes numbers the same way in every locale. */
public final class Digits {
  private Digits() {}

  /** Six significant digits, for messages. */
  public static String brief(double value) {
    return significant(value, 6);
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
    return significant(value, 17);
  }

  private static String plain(BigDecimal rounded, int digits) {
    BigDecimal number = rounded.stripTrailingZeros();
    int exponent = number.precision() - number.scale() - 1;
    if (number.signum() == 0 || (exponent >= -5 && exponent < Math.min(15, Math.max(digits, 6)))) {
      return number.toPlainString();
    }
    return number.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }
}
