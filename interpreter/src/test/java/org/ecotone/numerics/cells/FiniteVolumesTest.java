package org.ecotone.numerics.cells;

import static java.lang.Math.PI;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ecotone.Models;
import org.ecotone.api.Answer;
import org.ecotone.api.Ecotone;
import org.ecotone.api.EcotoneException;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Problem;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;
import org.ecotone.runtime.Supervision;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models on a grid of 24 by 24 unit cells. {@code speck} calls for them and changes nothing. */
class FiniteVolumesTest {
  private String header = "";

  @BeforeEach
  void writeGrid(@TempDir Path folder) throws IOException {
    StringBuilder text =
        new StringBuilder("ncols 24\nnrows 24\nxllcorner 0\nyllcorner 0\ncellsize 1\n");
    new SplittableRandom(1).ints(24 * 24, 1, 100).forEach(code -> text.append(code).append(' '));
    String file = Files.writeString(folder.resolve("q.asc"), text).toString().replace('\\', '/');
    header = "let q = raster(\"" + file + "\")\nlet speck = 1e-30*q\n";
  }

  private static <T> T inRequest(Supplier<T> work) {
    return Request.run(new Cache(), 1, new Supervision(), work);
  }

  private DiscreteSystem system(String model, int level) {
    Problem problem = Models.problem(header + model);
    Meshes meshes = Meshes.plan(problem, Solution.EMPTY, new Resolution(level), false);
    assertTrue(meshes.hasCells());
    return new DiscreteSystem(problem, meshes, Solution.EMPTY);
  }

  private Ecotone model(String model, double tolerance) {
    return Ecotone.parse(header + model).withTolerance(tolerance).withThreads(1);
  }

  private static void assertCovers(double truth, Answer answer) {
    assertEquals(truth, answer.value(), answer.error() + 1e-12 * Math.abs(truth));
  }

  /** The total at the steady state of a linear model. */
  private double total(String model, int level) {
    DiscreteSystem system = system(model, level);
    double[] zero = system.uniform(0);
    double[] state = system.residual(zero, 0, false);
    system.factor(Linearisation.steady(system.uniform(1), 0)).solve(state);
    return Vectors.sum(system.mass(state));
  }

  private void assertSecondOrder(String model, double exact) {
    double coarse = inRequest(() -> total(model, 0)) - exact;
    double fine = inRequest(() -> total(model, 2)) - exact;
    assertTrue(Math.abs(coarse) < 0.02 * exact, coarse + " of " + exact);
    assertTrue(Math.abs(fine) < Math.abs(coarse) / 12, coarse + " and then " + fine);
  }

  @Test
  void isOfSecondOrderUnderDrift() {
    // u = x − 24 (exp(x/6) − 1)/(exp(4) − 1)
    assertSecondOrder(
        """
        patch P = square(24)
        species u { diffusion 6; drift (1, 0); growth 1 + speck
          boundary absorbing; boundary reflecting at top; boundary reflecting at bottom }
        """,
        24 * (288 - 24 * (6 - 24 / Math.expm1(4))));
  }

  @Test
  void isOfSecondOrderWhereACircleCutsTheCells() {
    // u = (R² − r²)/4
    assertSecondOrder(
        """
        patch P = shift(disk(11.9), 12.03, 11.95)
        species u { diffusion 1; growth 1 + speck; boundary absorbing }
        """,
        PI * Math.pow(11.9, 4) / 8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "diffusion q; drift (y, -3)",
        "diffusion q*(1 + u); taxis 2 toward sin(x*y/50)",
        "diffusion 1 + speck; drift (if q > 50 then 40 else -40, 0)"
      })
  void movementLosesNoIndividualsInAClosedPatch(String movement) {
    String model =
        "patch P = shift(disk(11.9), 12, 12) and cells(q > 9)\n"
            + ("species u { " + movement + "; boundary reflecting }");
    double[] gains =
        inRequest(
            () -> {
              DiscreteSystem system = system(model, 0);
              return system.residual(
                  new SplittableRandom(2).doubles(system.size()).toArray(), 0, false);
            });
    double moved = Arrays.stream(gains).map(Math::abs).sum();
    assertTrue(moved > 100);
    assertEquals(0, Vectors.sum(gains), 1e-13 * moved);
  }

  /** At this level the cells fill several bands of rows. */
  @ParameterizedTest
  @ValueSource(strings = {"", "drift (1, 2);"})
  void threadsChangeNoBit(String drift) {
    String text =
        "patch P = square(24)\nspecies u { diffusion q; "
            + drift
            + " growth q - u; boundary absorbing }";
    assertEquals(
        inRequest(() -> total(text, 3)),
        Request.run(new Cache(), 2, new Supervision(), () -> total(text, 3)));
  }

  @Test
  void aToleranceOutOfReachIsRefusedEarlyWithOneThatIsNot() {
    String text =
        "patch P = square(24)\nspecies u { diffusion 5; growth u*q/50; boundary absorbing }";
    String refusal =
        assertThrows(EcotoneException.class, () -> model(text, 1e-12).evaluate("invasion(u)"))
            .getMessage();
    assertTrue(refusal.contains("would probably meet a tolerance of"), refusal);
    Matcher offer = Pattern.compile("A tolerance of (\\S+) would accept it").matcher(refusal);
    assertTrue(offer.find(), refusal);
    double offered = Double.parseDouble(offer.group(1));
    Answer answer = model(text, offered).evaluate("invasion(u)");
    assertTrue(answer.error() <= offered * answer.value());
  }

  @Test
  void aJumpThatCutsTheCellsPassesAFluxStraightAcrossIt() {
    // The flux is r/2, so the total is the integral of π r³/(2D).
    String text =
        """
        patch P = shift(disk(11.9), 12.03, 11.95)
        zone core in P = shift(disk(8), 12.03, 11.95)
        species u { diffusion if core then 1 else 100; growth 1 + speck; boundary absorbing }
        """;
    double exact = PI / 8 * (4096 + (Math.pow(11.9, 4) - 4096) / 100);
    assertEquals(exact, inRequest(() -> total(text, 0)), 0.02 * exact);
  }

  @Test
  void driftAgainstAWallKeepsTheRateOfSecondOrder() {
    String text =
        """
        patch P = square(24)
        species u { diffusion 12; drift (-1, 0); growth u*(1 + speck)
          boundary reflecting; boundary absorbing at right }
        """;
    // The mode is (24 − x) exp(−x/24), whose flux is zero at x = 0.
    assertCovers(1 - 1.0 / 48, model(text, 1e-6).evaluate("invasion(u)"));
  }

  @ParameterizedTest
  @CsvSource({"12.07, 12.06", "12, 12.06", "12, 12", "12.0004, 12.0002"})
  void aTinyTrapDrawsAlikeWithinACellAndOnItsLines(double x, double y) {
    String ring =
        """
        patch P = shift(disk(11.9) and not disk(0.001), %1$s, %2$s)
        species u { diffusion 100; growth u*(1 + speck); boundary reflecting
          boundary absorbing where (x - %1$s)^2 + (y - %2$s)^2 < 1 }
        """;
    // The least root of J0(ka) Y1(kR) = J1(kR) Y0(ka) is k = 0.0404041050.
    assertCovers(
        1 - 100 * Math.pow(0.0404041050, 2),
        model(ring.formatted(x, y), 1e-2).evaluate("invasion(u)"));
  }

  @Test
  void levelsErrToEitherSideAtAGateFarNarrowerThanACell() {
    String text =
        """
        patch P = square(24)
        species u { diffusion 100; growth 1 + speck; boundary reflecting
          boundary absorbing where 10.2 < x and x < 10.201 and y < 1 }
        """;
    // A gate of width w conducts about πD/ln(4ℓ/w), where ℓ is of the order of the patch.
    double truth = 576 * 576 * Math.log(4e4) / (100 * PI);
    assertTrue(inRequest(() -> total(text, 0)) > 1.2 * truth);
    assertTrue(inRequest(() -> total(text, 1)) < truth / 1.2);
  }

  @Test
  void aTearThatRestsOnOneLineStillHasAnError() {
    String text =
        "patch P = square(24)\n"
            + "species u { growth u*(u - 0.3 + speck)*(1 - u); initial 0.3*x/4.1 }";
    assertCovers(24 * 19.9, model(text, 2e-2).evaluate("total(u)"));
  }

  @Test
  void theJumpsOfAMapAreNoTears() {
    String text =
        """
        patch P = square(24)
        let K = if q > 50 then 3 else 1
        species u { growth u*(u - 0.3)*(K - u); initial 0.5 + x/100 }
        """;
    assertCovers(1, model(text, 1e-4).evaluate("mean(u/K)"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "shift(disk(11.5), 12, 12.1) | x = 23.5, y = 12.1",
        "shift(disk(11.5), 12, 12.1) | x = 12 + 11.5*cos(2), y = 12.1 + 11.5*sin(2)",
        "square(24) and not shift(disk(5), 12, 12.1) | x = 15, y = 16.1",
        "polygon((9, 0), (24, 11.25), (15, 23.25), (0, 12)) | x = 3, y = 8",
        "polygon((9, 0), (24, 11.25), (15, 23.25), (0, 12)) | x = 18, y = 19.25",
        "polygon((9, 0), (24, 11.25), (15, 23.25), (0, 12)) | x = 24, y = 11.25",
        "square(24) and not shift(square(4), 10, 10) | x = 10, y = 11.5"
      })
  void aPointOnTheEdgeHasItsDensity(String shape, String point) {
    String text =
        "patch P = "
            + shape
            + "\nspecies u { diffusion 5; growth 2 + speck - u; boundary reflecting }";
    assertEquals(2, model(text, 1e-2).evaluate("u with " + point).value(), 1e-6);
  }

  @Test
  void onlyTheIslandThatIsSeededFills() {
    String text =
        """
        patch P = rectangle(12.3, 24) or shift(rectangle(11.4, 24), 12.6, 0)
        species u { diffusion 5; growth u*(1 + speck - u); boundary reflecting
          initial if x < 5 then 1 else 0 }
        """;
    assertCovers(12.3 * 24, model(text, 1e-3).evaluate("total(u)"));
  }

  @Test
  void driftAlongSlantedLethalBanksHasItsRate() {
    String text =
        """
        patch P = polygon((9, 0), (24, 11.25), (15, 23.25), (0, 12))
        species u { diffusion 10; drift (2.4, 1.8); growth u*(2 + speck); boundary absorbing }
        """;
    assertCovers(
        2 - 9.0 / 40 - 10 * PI * PI * (1 / (18.75 * 18.75) + 1.0 / 225),
        model(text, 1e-3).evaluate("invasion(u)"));
  }
}
