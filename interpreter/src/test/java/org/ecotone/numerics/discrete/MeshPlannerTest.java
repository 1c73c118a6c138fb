package org.ecotone.numerics.discrete;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.ecotone.Models;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.symbolic.Term;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** First meshes, judged by integrals that are known and by their numbers of cells. */
class MeshPlannerTest {
  private static Equation.Field field(String shape, String body) {
    return Models.problem(
            "patch p = " + shape + "; species u { boundary outflow(0); " + body + " }")
        .fields()
        .get(0);
  }

  private static Mesh plan(Equation.Field field) {
    Problem problem = new Problem(List.of(field));
    return Meshes.plan(problem, Solution.EMPTY, new Resolution(0), true)
        .elements(field.site())
        .orElseThrow();
  }

  /** The integral of a source of place alone, on the first mesh, with no refinement. */
  private static double integral(Equation.Field field, Mesh mesh) {
    return Sampler.sample(field.source(), Term.ONE, field.site(), mesh, Solution.EMPTY, 0)
        .sums()
        .integral();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          interval(3)     | if x^2 < 2 then 1 else 0                | 1.4142135623730951 | 1e-11 | 2
          interval(3)     | floor(2*x)                              | 7.5                | 1e-11 | 6
          interval(3)     | abs(x - 1)                              | 2.5                | 1e-11 | 2
          rectangle(3, 2) | if x < 1 and y > 0.5 then 1 else 0      | 1.5                | 1e-11 | 4
          square(2)       | if x + 2*y < 1 then 1 else 0            | 0.25               | 1e-11 | 40
          disk(2)         | if x^2 + y^2 < 1 then 1 else 0          | 3.141592653589793  | 1e-11 | 2
          square(4)       | if (x-2)^2 + (y-2)^2 < 1 then 1 else 0  | 3.141592653589793  | 1e-3  | 80
          """)
  void putsEdgesOnJumps(String shape, String source, double exact, double within, int cap) {
    Equation.Field field = field(shape, "diffusion 1; growth " + source);
    Mesh mesh = plan(field);
    assertEquals(exact, integral(field, mesh), within * exact);
    assertTrue(mesh.cellCount() <= cap, mesh.cellCount() + " cells");
  }

  /**
   * Halving reaches the bump in log₂(length/width) steps, and each leaves a cell or two. The first
   * mesh has only to see it; refinement then gives the digits.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1e-1, 1e-3, 1e-5})
  void putsCellsOnANarrowBump(double width) {
    Equation.Field field =
        field("interval(100)", "diffusion 1; growth exp(-((x - 37.3)/" + width + ")^2)");
    Mesh mesh = plan(field);
    assertEquals(Math.sqrt(Math.PI), integral(field, mesh) / width, 1e-2);
    Resolution fine = new Resolution(4);
    MeshFunction resolved =
        Sampler.resolve(field.source(), Term.ONE, field.site(), Solution.EMPTY, 0, fine);
    assertEquals(Math.sqrt(Math.PI), resolved.sums().integral() / width, 1e-6);
    assertTrue(
        mesh.cellCount() <= 3 * Math.log(100 / width) / Math.log(2), mesh.cellCount() + " cells");
  }

  /** The layer at a wall is √(D/r) = 1e-4 wide, and only half the interval is meshed. */
  @Test
  void gradesIntoABoundaryLayer() {
    Mesh mesh = plan(field("interval(1)", "diffusion 1e-8; growth u*(1 - u)"));
    assertTrue(mesh.width(0, 0) <= 3e-4);
    assertTrue(mesh.cellCount() <= 9, mesh.cellCount() + " cells");
  }

  @Test
  void usesOnlyTheSymmetryThatTheFormulasHave() {
    assertEquals(3, plan(field("square(1)", "diffusion 1; growth u")).hiddenModes().size());
    assertEquals(
        List.of(new Mesh.Mode(2, 0)),
        plan(field("square(1)", "diffusion 1; growth x*u")).hiddenModes());
    assertEquals(1, plan(field("disk(1)", "diffusion 1; growth (x^2 + y^2)*u")).dimension());
    assertEquals(2, plan(field("disk(1)", "diffusion 1; growth (x^2 + 1.001*y^2)*u")).dimension());
  }
}
