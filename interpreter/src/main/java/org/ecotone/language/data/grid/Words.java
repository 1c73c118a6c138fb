package org.ecotone.language.data.grid;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** Steps through the words of a text, and reads them as numbers without making strings of them. */
final class Words {
  /** Old programs end a text file with this character. */
  private static final char END_OF_FILE = '\u001A';

  private static final int RADIX = 10;

  /** A whole number of so many digits is a double exactly, and so is that power of ten. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> RADIX * power).limit(EXACT_DIGITS + 1).toArray();

  /** A longer word is no number that a program wrote, and would be slow to convert. */
  private static final int LONGEST = 1000;

  private final String text;
  private final int length;
  private int start;
  private int end;
  private double number;

  Words(String text) {
    this.text = text;
    length = text.length();
    advance();
  }

  boolean hasWord() {
    return start < length;
  }

  String word() {
    return text.substring(start, end);
  }

  void advance() {
    int at = end;
    while (at < length && isSpace(text.charAt(at))) {
      at++;
    }
    start = at;
    while (at < length && !isSpace(text.charAt(at))) {
      at++;
    }
    end = at;
  }

  private static boolean isSpace(char c) {
    return c == ' ' || ((c < ' ' || c > '~') && isRareSpace(c));
  }

  private static boolean isRareSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == END_OF_FILE;
  }

  /** The result of the last {@link #readNumber} that succeeded. */
  double number() {
    return number;
  }

  /** False if the word is no number. A short decimal takes one exact division (Clinger 1990). */
  boolean readNumber() {
    boolean negative = text.charAt(start) == '-';
    long whole = 0;
    int digits = 0;
    int beforePoint = -1;
    for (int at = negative ? start + 1 : start; at < end; at++) {
      char c = text.charAt(at);
      if (c >= '0' && c <= '9' && digits < EXACT_DIGITS) {
        whole = RADIX * whole + (c - '0');
        digits++;
      } else if (c == '.' && beforePoint < 0) {
        beforePoint = digits;
      } else {
        return readRareNumber();
      }
    }
    number = negative ? -whole : whole;
    if (beforePoint >= 0) {
      number /= POWERS[digits - beforePoint];
    }
    return digits > 0;
  }

  private boolean readRareNumber() {
    OptionalDouble value = parse(word());
    number = value.orElse(Double.NaN);
    return value.isPresent();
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
