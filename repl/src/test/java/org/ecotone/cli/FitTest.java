package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The errors that a fit publishes cover its distance from the closed form. */
class FitTest {
  @TempDir Path folder;

  private String json(String model) throws IOException {
    return Call.running(folder, model, "--json").succeeded();
  }

  private static Matcher line(String json, String label) {
    Matcher line =
        Pattern.compile(Pattern.quote("\"" + label + "\"") + ",\"value\":(.*),\"error\":(.*)}")
            .matcher(json);
    assertTrue(line.find(), json);
    return line;
  }

  private static void assertCovers(String json, String label, double truth, double atMost) {
    Matcher line = line(json, label);
    double error = Double.parseDouble(line.group(2));
    assertEquals(truth, Double.parseDouble(line.group(1)), error, label);
    assertTrue(error <= atMost, line.group());
  }

  @Test
  void aStraightLineHasTheTextbookValues() throws IOException {
    String json =
        json(
            "param a = 1, b = 1, k = 0\nfit a, b to [1, 3, 2, 5] by a + b*k with k = [0, 1, 2, 3]");
    assertCovers(json, "a", 1.1, 1e-9);
    assertCovers(json, "b", 1.1, 1e-9);
    assertCovers(json, "residual sum of squares, 4 rows", 2.7, 1e-9);
    assertCovers(json, "standard error of b", Math.sqrt(2.7 / 2 / 5), 1e-9);
  }

  /** The misfit is (a + 1)² + (0.9a² + a − 1)², least at 0, where each step is 0.9 of the last. */
  @Test
  void slowConvergenceIsCounted() throws IOException {
    String json =
        json("param a = 11, k = 0\nfit a to [-1, 1] by a - 10 + k*(a - 10)^2 with k = [0, 0.9]");
    assertCovers(json, "a", 10, 1e-2);
  }

  /** The rate is r − π²/L², so r is the mean of the data plus that of π²/L². */
  @Test
  void theSolversErrorsAreCarried() throws IOException {
    String json =
        json(
            """
            param r = 1, L = 1; patch p = interval(L)
            species u { diffusion 1; growth u*(r - u); boundary absorbing }
            fit r to [-7, 1] by invasion(u) with L = [1, 2]
            """);
    assertCovers(json, "r", -3 + Math.PI * Math.PI * 5 / 8, 3e-6);
  }

  @Test
  void whatHasNoEstimateHasANullError() throws IOException {
    String loose =
        json("param a = 1, b = 2, k = 0\nfit a, b to [1, 2, 4] by a*b*k with k = [1, 2, 3]");
    assertEquals("null", line(loose, "a").group(2));
    String atALimit =
        json("param a = 1, k = 0\nfit a to [1, 2] by sqrt(a - 0.5) + 3 + k with k = [0, 1]");
    assertEquals("null", line(atALimit, "a").group(2));
  }

  @Test
  void aPredictionThatShowRefusesIsNotUsed() throws IOException {
    String model =
        """
        param a = 1, k = 0; patch p = interval(1)
        species u { diffusion 1; growth u*(1 - u); boundary absorbing }
        let blurred = 1 + 1e8*(invasion(u) - 1 + pi^2)
        """;
    assertEquals(3, Call.running(folder, model + "show blurred").exit());
    Call call = Call.running(folder, model + "fit a to [1, 2] by a*k*blurred with k = [1, 2]");
    assertEquals(3, call.exit());
    assertTrue(call.err().contains("4:20: error: With row 1: The answer cannot be"), call.err());
  }
}
