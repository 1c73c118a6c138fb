package org.ecotone.language.eval;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates with the year first, as in ISO 8601, as days since 1970-01-01. */
public final class Dates {
  private static final double SECONDS_A_DAY = 86_400;

  private static final Pattern DATE =
      Pattern.compile(
          "(?<year>\\d{4})(?<mark>[-/])(?<month>\\d\\d?)\\k<mark>(?<day>\\d\\d?)"
              + "(?:[T ](?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>[0-5]\\d(?:[.,]\\d+)?))?"
              + " ?(?:Z|UTC|GMT|(?<offset>[-+]\\d\\d(?::?\\d\\d)?))?)?");

  private Dates() {}

  /** A time of day is a fraction, in UTC if an offset is given. Empty for any other text. */
  public static OptionalDouble days(String text) {
    Matcher date = DATE.matcher(text);
    if (!date.matches()) {
      return OptionalDouble.empty();
    }
    try {
      LocalDate day = LocalDate.of(field(date, "year"), field(date, "month"), field(date, "day"));
      return OptionalDouble.of(day.toEpochDay() + seconds(date) / SECONDS_A_DAY);
    } catch (DateTimeException noSuchDay) {
      return OptionalDouble.empty();
    }
  }

  private static double seconds(Matcher date) {
    if (date.group("hour") == null) {
      return 0;
    }
    String second = date.group("second");
    String offset = date.group("offset");
    return LocalTime.of(field(date, "hour"), field(date, "minute")).toSecondOfDay()
        + (second == null ? 0 : Double.parseDouble(second.replace(',', '.')))
        - (offset == null ? 0 : ZoneOffset.of(offset).getTotalSeconds());
  }

  private static int field(Matcher date, String name) {
    return Integer.parseInt(date.group(name));
  }
}
