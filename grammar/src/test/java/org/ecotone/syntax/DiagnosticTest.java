package org.ecotone.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The place, the line, the caret and the hint. */
class DiagnosticTest {
  private static Span span(String text, String marked) {
    int start = text.indexOf(marked);
    return new Span(Source.of("m.eco", text, null), start, start + marked.length());
  }

  @Test
  void theCaretStandsUnderThePlace() {
    assertEquals(
        "m.eco:2:6: error: Wrong.\n    show abc + 1\n         ^^^\n  hint: Mend it.",
        Diagnostic.error(span("# a\nshow abc + 1\n# b", "abc"), "Wrong.", "Mend it.").render());
  }

  @Test
  void aTabTakesOneColumnAndAnAccentNone() {
    assertEquals(
        "m.eco:1:4: warning: Odd.\n    e\u0301 b\n      ^",
        Diagnostic.warning(span("e\u0301\tb", "b"), "Odd.", "").render());
  }

  @Test
  void aPlaceOfSeveralLinesIsMarkedOnItsFirst() {
    Span span = span("a + # why\n  b", "a + # why\n  b");
    assertEquals("a + b", span.excerpt());
    assertEquals(3, Diagnostic.error(span, "Wrong.", "").render().lines().count());
  }

  @Test
  void aLongLineIsCutAroundThePlace() {
    List<String> lines =
        Diagnostic.error(span("a".repeat(999) + "!" + "b".repeat(999), "!"), "Wrong.", "")
            .render()
            .lines()
            .toList();
    assertTrue(lines.get(1).length() < 200);
    assertEquals(lines.get(1).indexOf('!'), lines.get(2).indexOf('^'));
  }
}
