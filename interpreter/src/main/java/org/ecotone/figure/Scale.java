package org.ecotone.figure;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ecotone.syntax.Digits;

/** An axis: its label and range, and where values fall along it. */
public record Scale(String label, double low, double high, boolean log) {

  /**
   * A range that holds the values. With {@code margin} it has room at both ends, and reaches zero
   * if that is near.
   */
  public static Scale around(String label, DoubleStream values, boolean log, boolean margin) {
    DoubleSummaryStatistics range =
        values.filter(value -> Double.isFinite(value) && (!log || value > 0)).summaryStatistics();
    double low = range.getCount() == 0 ? 1 : range.getMin();
    double high = range.getCount() == 0 ? 1 : range.getMax();
    if (log) {
      double room = high / low < 1.001 ? 2 : margin ? Math.pow(high / low, 0.04) : 1;
      return new Scale(label, low / room, high * room, true);
    } else if (high - low <= 1e-7 * Math.abs(high)) {
      return new Scale(label, Math.min(0, 2 * low), high == 0 ? 1 : Math.max(0, 2 * high), false);
    }
    low = (margin && low > 0 && low < 0.3 * high) || Math.abs(low) < 1e-3 * high ? 0 : low;
    double room = margin ? 0.04 * (high - low) : 0;
    return new Scale(label, low - room, high + room, false);
  }

  /** From 0 at the low end to 1 at the high one; NaN where a logarithm has none. */
  public double share(double value) {
    return log
        ? (value > 0 ? Math.log(value / low) / Math.log(high / low) : Double.NaN)
        : (value - low) / (high - low);
  }

  public double at(double share) {
    return share == 0
        ? low
        : share == 1 ? high : log ? low * Math.pow(high / low, share) : low + share * (high - low);
  }

  /** Round values, about so many. */
  public List<Double> ticks(int about) {
    List<Double> ticks = new ArrayList<>();
    double decades = log ? Math.log10(high / low) : 0;
    if (decades >= 0.9) {
      int stride = (int) Math.ceil(decades / (about + 2));
      for (int power = Math.floorDiv((int) Math.floor(Math.log10(low)), stride) * stride;
          power <= Math.log10(high) + 1e-9;
          power += stride) {
        for (int digit : decades < about / 2.0 ? List.of(1, 2, 5) : List.of(1)) {
          ticks.add(BigDecimal.valueOf(digit).scaleByPowerOfTen(power).doubleValue());
        }
      }
    } else {
      double rough = (high - low) / about;
      int power = (int) Math.floor(Math.log10(rough));
      double mantissa = rough / Math.pow(10, power);
      BigDecimal step =
          BigDecimal.valueOf(mantissa < 1.42 ? 1 : mantissa < 3.2 ? 2 : mantissa < 7.1 ? 5 : 10)
              .scaleByPowerOfTen(power);
      long first = (long) Math.floor(low / step.doubleValue());
      for (int i = 0; i < 3 * about; i++) {
        ticks.add(step.multiply(BigDecimal.valueOf(first + i)).doubleValue());
      }
    }
    ticks.removeIf(tick -> !(share(tick) >= -1e-9 && share(tick) <= 1 + 1e-9));
    return ticks;
  }

  /** The greatest number of 1, 2 or 5 times a power of ten that is no more than a positive one. */
  public static double roundBelow(double value) {
    int power = (int) Math.floor(Math.log10(value));
    double mantissa = value / Math.pow(10, power);
    return BigDecimal.valueOf(mantissa < 2 ? 1 : mantissa < 5 ? 2 : 5)
        .scaleByPowerOfTen(power)
        .doubleValue();
  }

  List<Tick> marks(int about) {
    return ticks(about).stream().map(tick -> new Tick(share(tick), text(tick))).toList();
  }

  static String text(double tick) {
    double size = Math.abs(tick);
    String plain = Digits.significant(tick, 10);
    if (size >= 1e6 && size < 1e10 && plain.endsWith("00000")) {
      int power = (int) Math.log10(size);
      plain = Digits.significant(tick / Math.pow(10, power), 6) + "e" + power;
    }
    return plain.replace('-', '−');
  }
}
