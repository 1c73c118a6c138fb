package org.ecotone.numerics.discrete;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import java.util.Set;
import org.ecotone.Models;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Problem;
import org.junit.jupiter.api.Test;

/**
 * A linear Turing system. With reactions (1, −2; 2, −3) and diffusivities d and 20·d, waves grow
 * where 20·q² − 17·q + 1 < 0 for q = d·k².
 */
class DispersionTest {
  private static final double DIFFUSIVITY = 1e-3;
  private static final double SHORTEST = Math.sqrt((17 + Math.sqrt(209)) / 40 / DIFFUSIVITY);

  private static DiscreteSystem system(String shape, double ratio) {
    Problem problem =
        Models.problem(
            "patch p = %s; species u { diffusion %s; boundary outflow(0); growth u - 2*v }; species v { diffusion %s; boundary outflow(0); growth 2*u - 3*v }"
                .formatted(shape, DIFFUSIVITY, ratio * DIFFUSIVITY));
    return new DiscreteSystem(
        problem, Meshes.plan(problem, Solution.EMPTY, new Resolution(0), true), Solution.EMPTY);
  }

  private static Mesh refined(DiscreteSystem first) {
    DiscreteSystem last =
        MeshAdaptation.untilResolved(
            first,
            system ->
                Optional.of(Dispersion.refined(system, system.uniform(1), false))
                    .filter(meshes -> !meshes.equals(system.meshes())),
            DiscreteSystem::on);
    return last.meshes().elements(last.problem().fields().get(0).site()).orElseThrow();
  }

  /** The scan steps by 15%, and halving may leave cells half as wide as they need be. */
  @Test
  void refinesUntilTheShortestGrowingWaveIsCarried() {
    Mesh mesh = refined(system("interval(10)", 20));
    for (int c = 0; c < mesh.cellCount(); c++) {
      assertTrue(SHORTEST * mesh.width(c, 0) <= 1.15 * mesh.degree());
    }
    assertTrue(mesh.cellCount() <= 5 + 2 * 5 * SHORTEST / mesh.degree());
  }

  @Test
  void leavesTheMeshAloneIfNoWaveGrows() {
    DiscreteSystem system = system("interval(10)", 1);
    assertEquals(system.meshes().cellCount(), refined(system).cellCount());
  }

  /** A mode with m lobes on the unit disk has a wavenumber above m. */
  @Test
  void listsEveryModeRoundADiskThatCouldGrow() {
    DiscreteSystem system = system("disk(1)", 20);
    Set<Mesh.Mode> modes = Dispersion.hiddenModes(system, system.uniform(1), 0);
    for (int lobes = 1; lobes <= SHORTEST; lobes++) {
      assertTrue(modes.contains(Mesh.Mode.round(lobes, 2)));
    }
    assertTrue(modes.size() <= 1.5 * SHORTEST, modes.size() + " modes");
  }
}
