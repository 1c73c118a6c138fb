package org.ecotone.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Numbers as text. */
class DigitsTest {
  @ParameterizedTest
  @CsvSource({
    "0, 6, 0",
    "-0.0, 6, 0",
    "2.5, 1, 2",
    "3.5, 1, 4",
    "1.2, 6, 1.2",
    "123456, 2, 120000",
    "999999.5, 6, 1e6",
    "1234567, 7, 1234567",
    "1e-5, 6, 0.00001",
    "-1.5e-6, 6, -1.5e-6",
    "1e15, 17, 1e15",
    "NaN, 6, undefined",
    "-Infinity, 6, -infinity"
  })
  void roundsToEvenAndTakesAnExponentOnlyWhenLong(double value, int digits, String text) {
    assertEquals(text, Digits.significant(value, digits));
  }

  @Test
  void fullDigitsReadBack() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 1000; i++) {
      double value = Math.scalb(random.nextDouble(-1, 1), random.nextInt(-1000, 1000));
      assertEquals(value, Double.parseDouble(Digits.full(value)));
    }
  }
}
