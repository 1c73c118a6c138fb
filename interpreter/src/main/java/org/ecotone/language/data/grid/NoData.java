package org.ecotone.language.data.grid;

/** The numbers from {@code low} to {@code high} mark a cell without data. */
record NoData(double low, double high) {
  static final NoData NONE = of(Double.NaN);

  /** A marker larger than this is the limit of a precision, which programs round differently. */
  private static final double HUGE = 1e30;

  /** Two such markers agree to this share, even when written to six digits. */
  private static final double ROUNDING = 1e-5;

  static NoData of(double marker) {
    double slack =
        Math.abs(marker) > HUGE && Double.isFinite(marker) ? ROUNDING * Math.abs(marker) : 0;
    return new NoData(
        Math.max(marker - slack, Math.min(marker, -Double.MAX_VALUE)),
        Math.min(marker + slack, Math.max(marker, Double.MAX_VALUE)));
  }

  boolean marks(double value) {
    return value >= low && value <= high;
  }
}
