package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A figure holds no value that {@code show} would refuse. */
class FiguresTest {
  /** Both are 1, but most digits of {@code blurred} cancel, and all those of {@code lost}. */
  private static final String MODEL =
      """
      patch p = interval(1)
      species u { diffusion 1; growth u*(1 - u); boundary absorbing; initial sin(pi*x) }
      let lost = 1 + 1e15*(invasion(u) - 1 + pi^2); let blurred = 1 + 1e8*(invasion(u) - 1 + pi^2)
      """;

  @TempDir Path folder;

  private Call plot(String what) throws IOException {
    return Call.running(folder, MODEL + "plot " + what + " to \"f.svg\"");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "blurred + 1e-4*a for a in 1..2",
        "a/0 for a in 1..2",
        "lost > a for a in 1..2",
        "blurred + 1e-4*a*b for a in 1..2 points 3, b in 1..2 points 3",
        "lost > a*b for a in 1..2 points 3, b in 1..2 points 3",
        "mean(x*lost) + a for a in 1..2",
        "x*lost",
        "x*lost + t for t in 0..1"
      })
  void withNothingToTrustItFailsAndKeepsTheEarlierFile(String what) throws IOException {
    Path file = Files.writeString(folder.resolve("f.svg"), "good");
    Call call = plot(what);
    assertEquals(3, call.exit(), call.err());
    assertTrue(call.err().matches("(?s).*model.eco:4:\\d+: error.*"), call.err());
    assertEquals("good", Files.readString(file));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "if a < 1.5 then a else lost for a in 1..2",
        "if a < 1.5 then a*b else lost for a in 1..2 points 3, b in 1..2 points 3",
        "(if a < 1.4 then 2 else lost) > b for a in 1..2 points 3, b in 1..3 points 3"
      })
  void aPartThatCannotBeTrustedIsBlank(String what) throws IOException {
    Call call = plot(what);
    call.succeeded();
    assertTrue(call.err().contains("Part of this figure is blank"), call.err());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "invasion(u) + a*pi^2 - 1 for a in 0..2 points 3",
        "invasion(u) + pi^2 - 1 + 1e-6*a for a in 0..2",
        "invasion(u) + pi^2 > a*b for a in 0..2 points 5, b in 1..2 points 5",
        "x*invasion(u)",
        "u/mean(u) for t in 0..0.1"
      })
  void zerosBordersAndSmallRangesAreDrawn(String what) throws IOException {
    Call call = plot(what);
    call.succeeded();
    assertFalse(call.err().contains("warning"), call.err());
  }
}
