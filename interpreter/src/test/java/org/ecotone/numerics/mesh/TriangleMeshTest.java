package org.ecotone.numerics.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Meshes of shapes whose areas and perimeters are known. */
class TriangleMeshTest {
  private static final int DEGREE = 10;

  static Stream<Arguments> shapes() {
    return Stream.of(
        Arguments.of(Shapes.DISK, Math.PI, 2 * Math.PI, 40),
        Arguments.of(Shapes.ELL, 3, 8, 40),
        Arguments.of(Shapes.RING, 3 * Math.PI, 6 * Math.PI, 60),
        Arguments.of(
            Shapes.without(Shapes.box(-1, 1), Shapes.disk(0.01)),
            4 - 1e-4 * Math.PI,
            8 + 0.02 * Math.PI,
            250));
  }

  private static double sum(Quadrature rule) {
    return Arrays.stream(rule.weights()).sum();
  }

  private static double area(Mesh mesh, IntPredicate counted) {
    return IntStream.range(0, mesh.cellCount())
        .filter(counted)
        .mapToDouble(c -> sum(mesh.measure(c)))
        .sum();
  }

  /** A hanging node would leave faces with no neighbour, and so add to this. */
  private static double perimeter(Mesh mesh) {
    return IntStream.range(0, 3 * mesh.cellCount())
        .filter(k -> mesh.neighbour(k / 3, k % 3) == Mesh.WALL)
        .mapToDouble(k -> sum(mesh.face(k / 3, k % 3)))
        .sum();
  }

  private static double leastAngle(Mesh mesh) {
    double least = Math.PI;
    double[][] corners = {{0, 0}, {1, 0}, {0, 1}};
    for (int k = 0; k < 3 * mesh.cellCount(); k++) {
      double[] tip = mesh.position(k / 3, corners[k % 3]);
      double[] u = Vectors.sum(mesh.position(k / 3, corners[(k + 1) % 3]), -1, tip);
      double[] v = Vectors.sum(mesh.position(k / 3, corners[(k + 2) % 3]), -1, tip);
      least = Math.min(least, Math.atan2(u[0] * v[1] - u[1] * v[0], Vectors.dot(u, v)));
    }
    return least;
  }

  /** Ruppert's bound: a circumradius of at most B shortest edges gives angles of asin(1/2B). */
  @ParameterizedTest
  @MethodSource("shapes")
  void coversTheShapeWithFewGoodTriangles(Shape shape, double area, double perimeter, int cap) {
    Mesh mesh = new TriangleMesh(shape, List.of(), DEGREE);
    assertEquals(area, area(mesh, c -> true), 1e-11 * area);
    assertEquals(perimeter, perimeter(mesh), 1e-11 * perimeter);
    assertTrue(leastAngle(mesh) >= Math.asin(1 / 3.4), "angle " + leastAngle(mesh));
    assertTrue(mesh.cellCount() <= cap, mesh.cellCount() + " cells");
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void staysConformingAndOnItsArcsWhenRefined(Shape shape, double area, double perimeter, int cap) {
    Mesh first = new TriangleMesh(shape, List.of(), DEGREE);
    Mesh mesh = first.split((cell, direction) -> cell % 5 == 0);
    assertEquals(area, area(mesh, c -> true), 1e-11 * area);
    assertEquals(perimeter, perimeter(mesh), 1e-11 * perimeter);
    assertTrue(mesh.cellCount() > first.cellCount() && mesh.cellCount() <= 4 * cap);
  }

  @Test
  void edgesLieOnAnInnerCircleThatCrossesTheWall() {
    Mesh mesh = new TriangleMesh(Shapes.SQUARE, List.of(new Border.Circle(0, 0, 1)), DEGREE);
    assertEquals(Math.PI / 4, area(mesh, c -> Vectors.norm(mesh.centre(c)) < 1), 1e-11);
  }

  @Test
  void gradesGeometricallyIntoAReEntrantCorner() {
    double[] corner = {1 - 1e-9, 1 - 2e-9, 0};
    Mesh mesh = new TriangleMesh(Shapes.ELL, List.of(), DEGREE);
    for (int round = 0; round < 5; round++) {
      int tip = mesh.cellAt(corner);
      mesh = mesh.split((cell, direction) -> cell == tip);
    }
    assertTrue(mesh.width(mesh.cellAt(corner), 0) < 1e-5);
    assertTrue(mesh.cellCount() <= 200, mesh.cellCount() + " cells");
    assertEquals(8, perimeter(mesh), 1e-10);
  }

  @Test
  void findsEachPointInItsOwnCurvedCell() {
    Mesh mesh = new TriangleMesh(Shapes.RING, List.of(), DEGREE);
    for (int c = 0; c < mesh.cellCount(); c++) {
      for (double[] reference : new double[][] {{0.5, 0.01}, {0.01, 0.5}, {0.49, 0.5}}) {
        double[] point = mesh.position(c, reference);
        assertEquals(c, mesh.cellAt(point));
        assertArrayEquals(reference, mesh.referenceOf(c, point), 1e-12);
      }
    }
  }

  @Test
  void refusesAnEmptyShape() {
    Shape empty = Shapes.without(Shapes.DISK, Shapes.disk(2));
    Failure failure = assertThrows(Failure.class, () -> new TriangleMesh(empty, List.of(), DEGREE));
    assertInstanceOf(DiscretisationFailure.EmptyShape.class, failure.reason().orElseThrow());
  }
}
