package org.ecotone.numerics.cells;

import java.util.List;
import org.ecotone.problem.symbolic.Term;

/** A formula of place and of fields on one mesh, compiled to be read in its cells. */
final class FieldFormula {
  /** Stands in for a density of zero, where a formula such as u·log(u) has only a limit. */
  static final double TINY = 1e-100;

  private final FieldReading[] readings;
  private final PointFormulas formulas;

  FieldFormula(CellMesh mesh, Term formula) {
    readings =
        formula.symbols().stream()
            .filter(FieldReading.class::isInstance)
            .toArray(FieldReading[]::new);
    formulas = new PointFormulas(mesh, List.of(formula), List.of(readings));
  }

  /** One thread's means of reading it. */
  final class Reader {
    private final PointFormulas.Reader reader = formulas.new Reader();

    /** At the centre of a regular cell. */
    double atCentre(int cell, int column, int row) {
      for (int k = 0; k < readings.length; k++) {
        reader.in[k] = readings[k].mean(cell);
      }
      return defined(reader.atCentre(cell, column, row)[0]);
    }

    /** With each field at its cell's value, as the equations have it. */
    double onPiece(PiecePoints.Point point) {
      for (int k = 0; k < readings.length; k++) {
        reader.in[k] =
            readings[k].covers(point.cell(), point.near()) ? readings[k].mean(point.cell()) : 0;
      }
      return defined(reader.at(point.x(), point.y(), point.near())[0]);
    }

    /** With the fields interpolated, and the maps read at {@code near}. */
    double at(int cell, double x, double y, double[] near) {
      for (int k = 0; k < readings.length; k++) {
        reader.in[k] = readings[k].covers(cell, near) ? readings[k].at(cell, x, y) : 0;
      }
      return defined(reader.at(x, y, near)[0]);
    }

    /**
     * The same on a wall of a cell. A wall that was moved to the edge takes its maps from there.
     */
    double onWall(Wall wall, double[] near) {
      for (int k = 0; k < readings.length; k++) {
        reader.in[k] = readings[k].at(wall.cell(), wall.x(), wall.y());
      }
      return defined(reader.at(wall.x(), wall.y(), near)[0]);
    }

    private double defined(double value) {
      if (Double.isFinite(value) || readings.length == 0) {
        return value;
      }
      for (int k = 0; k < readings.length; k++) {
        reader.in[k] =
            readings[k] instanceof CellField ? Math.max(TINY, reader.in[k]) : reader.in[k];
      }
      return reader.nearLast(reader.in[readings.length], reader.in[readings.length + 1])[0];
    }
  }
}
