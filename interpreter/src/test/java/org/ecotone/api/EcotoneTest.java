package org.ecotone.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The public API, as the manual shows it. */
class EcotoneTest {
  private static final Ecotone MEADOW =
      Ecotone.parse(
          "param L = 4; patch p = interval(L); species vole { diffusion 0.5; growth logistic(vole, 2, 10); boundary absorbing }");

  @Test
  void answersQuestionsOfEveryKind() {
    assertEquals(
        2 - 0.5 * Math.PI * Math.PI / 9,
        MEADOW.with("L", 3).withTolerance(1e-9).evaluate("invasion(vole)").value(),
        2e-9);
    assertEquals("1.570796", MEADOW.evaluate("critical(vole for L in 1..9)").toString());
    assertEquals(
        List.of(false, true),
        MEADOW.evaluate("[persists(vole) for L in [1, 2]]").items().stream()
            .map(Answer::isTrue)
            .toList());
    assertEquals(1, MEADOW.evaluate("vole with x = 9").warnings().size());
    assertThrows(IllegalStateException.class, () -> MEADOW.evaluate("true").value());
  }

  @Test
  void tellsBadInputFromNoAnswer() {
    EcotoneException wrong =
        assertThrows(EcotoneException.class, () -> MEADOW.evaluate("mean(vol)"));
    assertTrue(
        wrong.isBadInput() && wrong.getMessage().startsWith("<expression>:1:6:"),
        wrong.getMessage());
    assertFalse(
        assertThrows(EcotoneException.class, () -> MEADOW.evaluate("critical(vole for L in 5..9)"))
            .isBadInput());
    assertTrue(
        assertThrows(EcotoneException.class, () -> Ecotone.load(Path.of("nowhere.eco")))
            .isBadInput());
  }

  @Test
  void anAnswerDoesNotDependOnWhatWasAskedBefore() {
    String text =
        "param s = 1; patch p = interval(20); species u { diffusion 1; growth strong_allee(u, 1, 1, 0.2); boundary absorbing; initial s }";
    Ecotone used = Ecotone.parse(text);
    used.withTolerance(1e-10).evaluate("[mean(u) for s in [1, 0.3, 0.1]]");
    used.evaluate("mean(u) with t = 9");
    for (String question : List.of("mean(u) with s = 0.3", "mean(u) with t = 2")) {
      assertEquals(Ecotone.parse(text).evaluate(question).value(), used.evaluate(question).value());
    }
  }
}
