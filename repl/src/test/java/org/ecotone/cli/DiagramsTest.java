package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Bifurcation diagrams in the plane of two parameters hold each curve once, and whole. */
class DiagramsTest {
  @TempDir Path folder;

  private List<List<double[]>> curves(String model) throws IOException {
    Call.running(folder, model + " to \"d.csv\"").succeeded();
    Map<String, List<double[]>> curves = new LinkedHashMap<>();
    for (String line : Files.readString(folder.resolve("d.csv")).lines().skip(1).toList()) {
      List<String> cells = List.of(line.split(",", -1));
      assertEquals("threshold", cells.get(1));
      curves
          .computeIfAbsent(cells.get(0), key -> new ArrayList<>())
          .add(new double[] {Double.parseDouble(cells.get(2)), Double.parseDouble(cells.get(3))});
    }
    return List.copyOf(curves.values());
  }

  private static double length(List<double[]> curve) {
    double length = 0;
    for (int i = 1; i < curve.size(); i++) {
      length +=
          Math.hypot(curve.get(i)[0] - curve.get(i - 1)[0], curve.get(i)[1] - curve.get(i - 1)[1]);
    }
    return length;
  }

  @Test
  void competitionHasALineForEachInvader() throws IOException {
    List<List<double[]>> curves =
        curves(
            """
            param a12 = 0.5, a21 = 0.5
            species u { growth u*(1 - u - a12*v) }
            species v { growth v*(1 - v - a21*u) }
            bifurcation mean(u) for a12 in 0..2, a21 in 0..2""");
    assertEquals(2, curves.size());
    for (int axis = 0; axis < 2; axis++) {
      assertEquals(2, length(curves.get(axis)), 0.01);
      for (double[] point : curves.get(axis)) {
        assertEquals(1, point[axis], 1e-6);
      }
    }
  }

  @Test
  void aCircleIsOneCurve() throws IOException {
    List<List<double[]>> curves =
        curves(
            """
            param a = 0, b = 0
            species u { growth u*(1 - a^2 - b^2 - u) }
            bifurcation mean(u) for a in -1.3..1.4, b in -1.2..1.5""");
    assertEquals(1, curves.size());
    assertEquals(2 * Math.PI, length(curves.get(0)), 0.05);
    assertTrue(curves.get(0).stream().allMatch(p -> Math.abs(Math.hypot(p[0], p[1]) - 1) < 2e-6));
  }

  @Test
  void aDiagramOfNothingKeepsTheEarlierFile() throws IOException {
    Path file = Files.writeString(folder.resolve("d.csv"), "good");
    for (String command :
        List.of(
            "species u { growth u*(a + b*sin(t) - u) }; bifurcation mean(u) for a in 1..2, b in 1..2",
            "species u { growth u*(a + b - u) }; bifurcation sqrt(-1 - mean(u)) for a in 1..2")) {
      assertEquals(
          3, Call.running(folder, "param a = 1, b = 1; " + command + " to \"d.csv\"").exit());
      assertEquals("good", Files.readString(file));
    }
  }
}
