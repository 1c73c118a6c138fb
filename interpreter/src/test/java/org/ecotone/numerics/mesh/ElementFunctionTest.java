package org.ecotone.numerics.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.geometry.Shape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Interpolation between meshes, integrals and extrema, of functions given by formulas. */
class ElementFunctionTest {
  private static final ToDoubleFunction<double[]> CUBIC =
      p -> 1 + p[0] * p[0] * p[1] - 2 * Math.pow(p[1], 3) + p[0];

  private static Mesh line(int degree, double... breaks) {
    Shape interval = new Shape.Box(List.of(breaks[0]), List.of(breaks[breaks.length - 1]));
    return new TensorMesh(interval, List.of(Partition.of(breaks, false)), degree);
  }

  private static Mesh grid(int degree, double... breaks) {
    Partition axis = Partition.of(breaks, false);
    return new TensorMesh(Shapes.SQUARE, List.of(axis, axis), degree);
  }

  private static ElementFunction sampled(Mesh mesh, ToDoubleFunction<double[]> formula) {
    double[][] values = new double[mesh.cellCount()][mesh.nodesPerCell()];
    for (int c = 0; c < values.length; c++) {
      for (int local = 0; local < values[c].length; local++) {
        values[c][local] = formula.applyAsDouble(mesh.position(c, mesh.reference(local)));
      }
    }
    return new ElementFunction(mesh, values, true);
  }

  private static double error(ElementFunction function, ToDoubleFunction<double[]> formula) {
    double[][] exact = sampled(function.mesh(), formula).values();
    return IntStream.range(0, exact.length)
        .mapToDouble(c -> Vectors.peak(Vectors.sum(exact[c], -1, function.values()[c])))
        .max()
        .orElseThrow();
  }

  @Test
  void aPolynomialPassesExactlyBetweenUnrelatedMeshes() {
    Mesh triangles = new TriangleMesh(Shapes.SQUARE, List.of(), 6);
    List<Mesh> meshes = List.of(grid(3, 0, 0.3, 2), grid(6, 0, 1, 1.1, 2), triangles);
    for (Mesh from : meshes) {
      for (Mesh to : meshes) {
        assertEquals(0, error(sampled(from, CUBIC).on(to), CUBIC), 1e-12);
      }
    }
  }

  /** At p + 1 Lobatto points, the error for a sine is below 4/(2ᵖ⁺¹·(p + 1)!) on [−1, 1]. */
  @ParameterizedTest
  @ValueSource(ints = {4, 8, 12})
  void interpolationConvergesSpectrally(int p) {
    ToDoubleFunction<double[]> sine = point -> Math.sin(point[0] + 0.5);
    ElementFunction moved = sampled(line(p, -1, 1), sine).on(line(20, -1, 0.2, 1));
    assertTrue(
        error(moved, sine) <= Math.pow(2, 1 - p) / CombinatoricsUtils.factorialDouble(p + 1));
  }

  @Test
  void aJumpKeepsItsTwoSides() {
    ElementFunction step =
        new ElementFunction(
            line(2, 0, 1, 2), new double[][] {{5, 5, 5}, ElementFunction.ABSENT}, false);
    double[][] moved = step.on(line(2, 0, 0.5, 1, 2)).values();
    assertArrayEquals(new double[] {5, 5, 5}, moved[1], 1e-14);
    assertArrayEquals(new double[3], moved[2]);
  }

  @Test
  void aMirroredMeshStandsForBothHalves() {
    Shape whole = new Shape.Box(List.of(0.0), List.of(2.0));
    Mesh half = new TensorMesh(whole, List.of(Partition.of(new double[] {0, 1}, true)), 4);
    ToDoubleFunction<double[]> arch = p -> p[0] * (2 - p[0]);
    assertEquals(4 / 3.0, sampled(half, arch).sums().integral(), 1e-14);
    assertEquals(0, error(sampled(half, arch).on(line(5, 0, 1.5, 2)), arch), 1e-14);
  }

  /** The integral of r² over the unit disk is π/2. */
  @Test
  void aRadialFunctionPassesToTriangles() {
    Mesh radius = new TensorMesh(Shapes.DISK, List.of(Partition.of(new double[] {0, 1}, false)), 6);
    ElementFunction radial = sampled(radius, p -> Vectors.dot(p, p));
    assertEquals(Math.PI / 2, radial.sums().integral(), 1e-14);
    Mesh triangles = new TriangleMesh(Shapes.DISK, List.of(), 12);
    assertEquals(Math.PI / 2, radial.on(triangles).sums().integral(), 1e-10);
  }

  @Test
  void onlyTheCellWithAKinkIsRough() {
    Mesh.Marker rough = sampled(line(8, 0, 1, 2, 3), p -> Math.abs(p[0] - 1.4)).roughness(1e-6);
    assertArrayEquals(
        new int[] {1}, IntStream.range(0, 3).filter(c -> rough.marks(c, 0)).toArray());
  }

  @Test
  void extremaAreFoundBetweenTheNodesAndInCorners() {
    ToDoubleFunction<double[]> dome = p -> 3 - Math.pow(p[0] - 0.7, 2) - Math.pow(p[1] - 1.2, 2);
    for (Mesh mesh : List.of(grid(6, 0, 1, 2), new TriangleMesh(Shapes.SQUARE, List.of(), 6))) {
      assertEquals(3, Extremum.of(sampled(mesh, dome), 1).value(), 1e-12);
      assertEquals(3 - 1.3 * 1.3 - 1.2 * 1.2, Extremum.of(sampled(mesh, dome), -1).value(), 1e-12);
    }
  }

  @Test
  void givesTheFirstNodeThatFailsATest() {
    ElementFunction falling = sampled(line(2, 0, 1, 2), p -> 1.25 - p[0]);
    MeshFunction.NodalValue node = falling.firstFailing(value -> value > 0).orElseThrow();
    assertArrayEquals(new double[] {1.5, 0, 0}, node.point());
    assertEquals(-0.25, node.value());
    assertTrue(falling.firstFailing(Double::isFinite).isEmpty());
  }
}
