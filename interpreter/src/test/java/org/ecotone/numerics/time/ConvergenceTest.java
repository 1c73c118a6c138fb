package org.ecotone.numerics.time;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ecotone.Models;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.eigen.PrincipalEigenpair;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.Tessellation;
import org.ecotone.problem.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The orders that the theory of each method gives. */
class ConvergenceTest {
  private static DiscreteSystem changed(DiscreteSystem system, UnaryOperator<Mesh> change) {
    Map<Site, Tessellation> meshes = new HashMap<>();
    system.meshes().bySite().forEach((site, mesh) -> meshes.put(site, change.apply((Mesh) mesh)));
    return system.on(new Meshes(meshes));
  }

  private static DiscreteSystem diffusionOn(String shape) {
    return Models.system("patch p = " + shape + "; species u { diffusion 1; boundary absorbing }");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "interval(1) | 2 | 2 | 1",
        "interval(1) | 3 | 3 | 1",
        "interval(1) | 4 | 4 | 1",
        "square(1) | 3 | 3 | 2",
        "polygon((0, 0), (1, 0), (0, 1)) | 4 | 3 | 5"
      })
  void eigenvaluesConvergeAtTwiceTheDegree(
      String shape, int asked, int degree, double overPiSquared) {
    DiscreteSystem coarse =
        changed(
            diffusionOn(shape),
            mesh ->
                mesh.withDegree(asked)
                    .split((cell, direction) -> true)
                    .split((cell, direction) -> mesh.cellCount() == 1));
    DiscreteSystem fine = changed(coarse, mesh -> mesh.split((cell, direction) -> true));
    ToDoubleFunction<DiscreteSystem> error =
        system ->
            Math.abs(PrincipalEigenpair.of(system).value() + overPiSquared * Math.PI * Math.PI);
    double order = Math.log(error.applyAsDouble(coarse) / error.applyAsDouble(fine)) / Math.log(2);
    assertTrue(order > 2 * degree - 0.3, "order " + order);
  }

  @Test
  void raisingTheDegreeConvergesFasterThanAnyPower() {
    double[] errors =
        IntStream.of(4, 6, 8, 10)
            .mapToDouble(
                degree ->
                    Math.abs(
                        PrincipalEigenpair.of(
                                    changed(
                                        diffusionOn("interval(1)"),
                                        mesh -> mesh.withDegree(degree)))
                                .value()
                            + Math.PI * Math.PI))
            .toArray();
    for (int i = 1; i < errors.length; i++) {
      assertTrue(errors[i] < errors[i - 1] / 100, Arrays.toString(errors));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"u*(1 - u); initial 0.1", "u*cos(t)"})
  void timeStepsHaveTheirOrder(String growth) {
    assertOrder(growth, RosenbrockTableau.FOURTH_ORDER, 80);
    assertOrder(growth, RosenbrockTableau.FIFTH_ORDER, 20);
  }

  private static void assertOrder(String growth, RosenbrockTableau tableau, int fewest) {
    DiscreteSystem system = Models.system("species u { growth " + growth + " }");
    DoubleUnaryOperator exact =
        t -> growth.contains("cos") ? Math.exp(Math.sin(t)) : 1 / (1 + 9 * Math.exp(-t));
    IntToDoubleFunction error =
        steps -> {
          double[] state = InitialCondition.state(system);
          double worst = 0;
          for (int i = 0; i < steps; i++) {
            state =
                new Rosenbrock(system, tableau, false)
                    .step(state, 3.0 * i / steps, 3.0 / steps)
                    .state();
            worst =
                Math.max(worst, Math.abs(state[0] - exact.applyAsDouble(3.0 * (i + 1) / steps)));
          }
          return worst;
        };
    assertEquals(
        tableau.order(),
        Math.log(error.applyAsDouble(fewest) / error.applyAsDouble(4 * fewest)) / Math.log(4),
        0.25);
  }

  @Test
  void aLongStepDampsAStiffDecay() {
    DiscreteSystem system = Models.system("species u { mortality 1e9 }");
    for (RosenbrockTableau tableau :
        List.of(RosenbrockTableau.FOURTH_ORDER, RosenbrockTableau.FIFTH_ORDER)) {
      assertEquals(
          0, new Rosenbrock(system, tableau, false).step(new double[] {1}, 0, 1).state()[0], 1e-7);
    }
  }
}
