package org.ecotone.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Suggestions are made only when they are likely to be right. */
class SpellingTest {
  private static final List<String> NAMES = List.of("mean", "diffusion", "K", "cat", "bat");

  @ParameterizedTest
  @CsvSource({"maen, mean", "men, mean", "MEAN, mean", "difusoin, diffusion", "k, K", "hat, bat"})
  void findsTheNearestAndBreaksTiesByTheAlphabet(String word, String meant) {
    assertEquals(Optional.of(meant), Spelling.nearest(word, NAMES));
  }

  @ParameterizedTest
  @ValueSource(strings = {"r", "moon", "dufisoin", "mean"})
  void suggestsNeitherADistantNameNorTheWordItself(String word) {
    assertEquals("none", Spelling.hint(word, NAMES, "none"));
  }
}
