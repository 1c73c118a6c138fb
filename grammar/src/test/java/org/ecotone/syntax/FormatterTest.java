package org.ecotone.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** The layout is fixed, and the author's line breaks and comments stay. */
class FormatterTest {
  private static void assertFormats(String expected, String text) {
    assertEquals(expected, Formatter.format(Source.of("m", text, null)));
    assertEquals(expected, Formatter.format(Source.of("m", expected, null)));
  }

  @Test
  void sumsAreSpacedAndProductsAreNot() {
    assertFormats("let f(a, b) = -a*b^2 + (a - b)/2\n", "let  f( a,b )=- a * b ** 2+( a−b ) ÷ 2");
  }

  @Test
  void blocksAreIndentedAndBlankLinesMerged() {
    assertFormats(
        "species u {\n  growth -u  # decay\n}\n\nshow u\n",
        "species u{\n\ngrowth - u # decay \n     }\n\n\n\nshow u\n\n");
  }

  @Test
  void aContinuedLineIsIndented() {
    assertFormats("show 1 +\n  2\n", "show 1+\n2");
  }

  @Test
  void aRangeDoesNotRunIntoADecimalPoint() {
    assertFormats("show [k for k in 0.. .5]\n", "show [k for k in 0 .. .5]");
  }

  @Test
  void nothingStaysNothing() {
    assertFormats("", "\n\n");
  }
}
