package org.ecotone.language.data.grid;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** Steps through the words of a text, and reads them as numbers without making strings of them. */
final class Words {
  /** Old programs end a text file with this character. */
  private static final char END_OF_FILE = '\u001A';

  private static final int RADIX = 10;

  /** Digits are gathered while the number is below this, so that it fits a long. */
  private static final long ROOM = 900_000_000_000_000_000L;

  /** Whole numbers up to this are doubles exactly, as are the powers of ten up to 10^22. */
  private static final long EXACT = 1L << 53;

  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> RADIX * power).limit(23).toArray();

  /** Multiplying by this splits a double into halves whose products are exact (Dekker 1971). */
  private static final double SPLITTER = (1 << 27) + 1;

  /** In units of the last digit gathered, far more than the rounding of a remainder. */
  private static final double MARGIN = 1e-6;

  private static final int EXPONENT = "e+00".length();

  /** A longer word is no number that a program wrote, and would be slow to convert. */
  private static final int LONGEST = 1000;

  private final String text;

  /** The same characters, which are quicker to read so. One beyond Latin-1 is a question mark. */
  private final byte[] bytes;

  private final int length;
  private int start;

  /** The end of the word, or its start until that has been found. */
  private int end;

  private double number;

  /** The last word that was slow to read, since it is often the marker of NODATA. */
  private byte[] rareWord = {};

  private OptionalDouble rareValue = OptionalDouble.empty();

  Words(String text) {
    bytes = text.getBytes(StandardCharsets.ISO_8859_1);
    length = bytes.length;
    this.text = length == text.length() ? text : text.replaceAll("[^\\x00-\\uFFFF]", "?");
    moveTo(0);
  }

  boolean hasWord() {
    return start < length;
  }

  String word() {
    return text.substring(start, end());
  }

  private int end() {
    while (end < length && !isSpace(end)) {
      end++;
    }
    return end;
  }

  void advance() {
    moveTo(end());
  }

  private void moveTo(int from) {
    int at = from;
    while (at < length && isSpace(at)) {
      at++;
    }
    start = at;
    end = at;
  }

  /** The line of the word, from 1. */
  long line() {
    return text.substring(0, Math.min(length, start + 1)).lines().count();
  }

  private boolean isSpace(int at) {
    byte c = bytes[at];
    return c == ' ' || ((c < ' ' || c == '?') && isRareSpace(text.charAt(at)));
  }

  private static boolean isRareSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == END_OF_FILE;
  }

  /** The result of the last {@link #readNumber} that succeeded. */
  double number() {
    return number;
  }

  /** False if the word is no number. */
  boolean readNumber() {
    boolean negative = bytes[start] == '-';
    int first = negative ? start + 1 : start;
    long whole = 0;
    int point = -1;
    int dropped = 0;
    int at = first;
    for (; at < length; at++) {
      byte c = bytes[at];
      if (c >= '0' && c <= '9') {
        if (whole < ROOM) {
          whole = RADIX * whole + (c - '0');
        } else {
          dropped++;
        }
      } else if (c == '.' && point < 0) {
        point = at;
      } else {
        break;
      }
    }
    end = at;
    int places = (point < 0 ? 0 : at - point - 1) - dropped;
    if (at + EXPONENT <= length && (bytes[at] == 'e' || bytes[at] == 'E')) {
      places -= readExponent();
    }
    int read = end;
    if (end() > read
        || at - first == (point < 0 ? 0 : 1)
        || places < 0
        || places >= POWERS.length) {
      return readRareNumber();
    }
    // A short decimal takes one exact division (Clinger 1990).
    double size =
        whole <= EXACT ? whole / POWERS[places] : quotient(whole, dropped > 0, POWERS[places]);
    number = negative ? -size : size;
    return !Double.isNaN(size) || readRareNumber();
  }

  /** Steps over an exponent of the usual form, with a sign and two digits, if one comes next. */
  private int readExponent() {
    int sign = bytes[end + 1] == '-' ? -1 : bytes[end + 1] == '+' ? 1 : 0;
    int tens = bytes[end + 2] - '0';
    int units = bytes[end + EXPONENT - 1] - '0';
    if (sign == 0 || tens < 0 || tens >= RADIX || units < 0 || units >= RADIX) {
      return 0;
    }
    end += EXPONENT;
    return sign * (RADIX * tens + units);
  }

  /**
   * GDAL writes twenty digits. Their quotient is corrected by its exact remainder, and is NaN if
   * digits that were cut off could change how it rounds.
   */
  private static double quotient(long whole, boolean cut, double power) {
    double high = (double) whole;
    double rough = high / power;
    double a = upperHalf(rough);
    double b = upperHalf(power);
    double product = rough * power;
    double error = a * b - product + a * (power - b) + (rough - a) * b + (rough - a) * (power - b);
    double remainder = high - product - error + (double) (whole - (long) high);
    double least = rough + (remainder - MARGIN) / power;
    return least == rough + (remainder + MARGIN + (cut ? 1 : 0)) / power ? least : Double.NaN;
  }

  private static double upperHalf(double value) {
    double spread = SPLITTER * value;
    return spread - (spread - value);
  }

  private boolean readRareNumber() {
    if (!Arrays.equals(bytes, start, end, rareWord, 0, rareWord.length)) {
      rareWord = word().getBytes(StandardCharsets.UTF_8);
      rareValue = parse(word());
    }
    number = rareValue.orElse(Double.NaN);
    return rareValue.isPresent();
  }

  /** A decimal comma is read too: some programs write one, and it can mean nothing else here. */
  static OptionalDouble parse(String word) {
    String plain = word.replace(',', '.').replace('−', '-');
    if (plain.length() > LONGEST) {
      return OptionalDouble.empty();
    }
    return switch (plain.toLowerCase(Locale.ROOT)) {
      case "nan", "-nan", "+nan", "na", "-nan(ind)", "1.#qnan", "-1.#qnan", "-1.#ind" ->
          OptionalDouble.of(Double.NaN);
      case "inf", "+inf", "infinity", "+infinity", "1.#inf" ->
          OptionalDouble.of(Double.POSITIVE_INFINITY);
      case "-inf", "-infinity", "-1.#inf" -> OptionalDouble.of(Double.NEGATIVE_INFINITY);
      default -> decimal(plain);
    };
  }

  private static OptionalDouble decimal(String word) {
    try {
      // The first is far quicker, but would also take "1f" and "0x1p3".
      boolean usual =
          !word.isEmpty()
              && Character.isDigit(word.charAt(word.length() - 1))
              && word.indexOf('x') < 0
              && word.indexOf('X') < 0;
      return OptionalDouble.of(
          usual ? Double.parseDouble(word) : new BigDecimal(word).doubleValue());
    } catch (NumberFormatException e) {
      return OptionalDouble.empty();
    }
  }
}
