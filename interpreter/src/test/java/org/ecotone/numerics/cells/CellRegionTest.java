package org.ecotone.numerics.cells;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CellRegionTest {
  private static Shape disk(double x, double y, double radius) {
    return new Shape.Ball(List.of(x, y), radius);
  }

  private static CellRegion region(Shape shape, int level) {
    return CellRegion.of(CellMesh.of(CellPlan.of(shape, List.of()), level), Term.ONE);
  }

  @Test
  void crossingLinesCutACellIntoPiecesThatFillIt() {
    CutCell cell =
        new CutCell(
            new Range(0, 2),
            new Range(0, 1),
            List.of(new Border.Segment(-2, -1, 4, 2), new Border.Segment(0, 1, 1, 0)));
    assertEquals(2, cell.pieces.stream().mapToDouble(Trapezoid::area).sum(), 1e-14);
    assertEquals(
        1.0 / 6,
        cell.pieces.stream()
            .filter(p -> p.centroid()[1] < Math.min(p.centroid()[0] / 2, 1 - p.centroid()[0]))
            .mapToDouble(Trapezoid::area)
            .sum(),
        1e-14);
    for (int k = 0; k < cell.pieces.size(); k++) {
      double[] middle = cell.pieces.get(k).centroid();
      assertEquals(k, cell.locate(middle[0], middle[1]));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 0.06, 0.5})
  void aRingHasItsAreaAndPerimeterWhateverItsHole(double hole) {
    Shape ring = new Shape.Combined(false, disk(0, 0, 1), new Shape.Outside(disk(0.1, 0, hole)));
    CellRegion region = region(ring, 1);
    assertEquals(Math.PI * (1 - hole * hole), region.area(), 1e-9);
    assertEquals(2 * Math.PI * (1 + hole), region.alongEdge(Term.ONE), 2e-6);
  }

  @Test
  void twoDisksMakeALens() {
    CellRegion lens = region(new Shape.Combined(false, disk(0, 0, 1), disk(0.6, 0.8, 1)), 0);
    assertEquals(2 * Math.PI / 3 - Math.sqrt(3) / 2, lens.area(), 1e-7);
    assertEquals(4 * Math.PI / 3, lens.alongEdge(Term.ONE), 2e-6);
    assertEquals(0.3 * 4 * Math.PI / 3, lens.alongEdge(Axis.X.term()), 2e-6);
  }

  /** Otherwise a uniform flux would make or lose individuals there. */
  @Test
  void theWallsAndOpeningsOfEachCellClose() {
    CellRegion region = region(new Shape.Combined(true, disk(0, 0, 1), disk(0.6, 0.8, 1)), 0);
    double[][] outward = new double[2][region.mesh.grid.size()];
    for (Wall wall : region.walls()) {
      outward[0][wall.cell()] += wall.length() * wall.normalX();
      outward[1][wall.cell()] += wall.length() * wall.normalY();
    }
    assertTrue(region.partials().size() > 30);
    for (int cell : region.partials().keySet()) {
      for (int axis = 0; axis < 2; axis++) {
        double entering = region.aperture(cell - region.mesh.grid.step(axis), axis);
        assertEquals(entering, region.aperture(cell, axis) + outward[axis][cell], 1e-8);
      }
    }
  }
}
