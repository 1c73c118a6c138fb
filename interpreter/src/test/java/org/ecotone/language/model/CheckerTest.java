package org.ecotone.language.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.ecotone.language.Texts;
import org.ecotone.syntax.Diagnostic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each mistake gives one error, at the words that are wrong. */
class CheckerTest {
  private static List<Diagnostic> errors(String text) {
    Loader.Loaded loaded = Texts.load(text, null);
    return Checker.check(Texts.model(loaded), loaded.commands());
  }

  private static void assertOneError(String text, String marked, String words) {
    List<Diagnostic> errors = errors(text);
    assertEquals(1, errors.size(), errors.toString());
    assertEquals(marked, errors.get(0).span().text());
    assertTrue(errors.get(0).message().contains(words), errors.get(0).message());
  }

  @Test
  void everyKindOfLinePassesInItsPlace() {
    assertEquals(
        List.of(),
        errors(
"""
patch p = square(1)
species u { diffusion 1 + x as ecological; growth u; growth 1; mortality u; initial 1
  drift (1, 0); taxis 1 toward u; preference 2 + y
  boundary robin(1); boundary value(0) at left where y < 0.5 }
foragers w over p { total 1; immigration 1; emigration 1; fast }
w eats u by linear(1)
"""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "let a = b | b | Unknown name",
        "let a = b; let b = a | a | a → b → a",
        "param a = 1; let a = 2 | a | declared twice",
        "param t = 1 | t | is time",
        "patch p = interval(1); param y = 1, x = 2 | x | a coordinate",
        "show 1 + true | true | Expected a number",
        "show sin(1, 2) | sin(1, 2) | does not take 2",
        "let f(a) = a; show f() | f() | takes 1 argument",
        "let a = 1; show 2 with a = 2 | a | is a formula",
        "param a = 1; set a = [1] | [1] | Expected a number",
        "patch p = 3 | 3 | Expected a shape",
        "patch p = disk(1); zone q in q = x < 0 | q | inside itself",
        "species u { growth 1 }; u eats u by 2 | 2 | not a response",
        "species u { grwoth 1 } | grwoth | No line of a species",
        "patch p = mixed(1); foragers w over p { total 1; immigration 1 } | w | no `emigration`",
        "patch p = mixed(1); foragers w over p { total 1; immigration 1; emigration 1; fast 1 } | fast 1 | takes no value"
      })
  void aMistakeInADeclarationOrACommand(String text, String marked, String words) {
    assertOneError(text, marked, words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "diffusion 1 | u | no boundary rule",
        "diffusion 1; boundary absorbing at left | u | no boundary rule at right",
        "drift 1 | drift | needs some `diffusion`",
        "initial 1; initial 2 | initial | two `initial` lines",
        "growth | growth | needs a value",
        "boundary | boundary | needs a rule",
        "growth 1 as fickian | fickian | Only `diffusion`",
        "growth 1 toward u | growth 1 toward u | Only `taxis`",
        "growth 1 at left | growth 1 at left | Only `boundary`",
        "diffusion 0 as fick | fick | no diffusion law",
        "boundary slope | slope | the outward derivative",
        "boundary fence | fence | Unknown boundary rule",
        "boundary absorbing at top | top | no side"
      })
  void aMistakeInASpecies(String lines, String marked, String words) {
    assertOneError("patch p = interval(1); species u { " + lines + " }", marked, words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mixed(1) | 0",
        "shift(interval(1), 2) | 1",
        "scale(disk(1), 2) and not square(1) | 2",
        "s; let s = ball(1) | 3",
        "disk(1); let disk(r) = interval(r) | 1"
      })
  void theTextOfAPatchShowsItsDimension(String shape, int dimension) {
    assertEquals(dimension, Texts.model(Texts.load("patch p = " + shape, null)).dimension());
  }
}
