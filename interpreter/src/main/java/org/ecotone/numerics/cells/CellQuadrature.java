package org.ecotone.numerics.cells;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Request;

/**
 * Integrates a formula over a region. Fields are of second order, so the midpoint rule serves them.
 * A formula of place alone gets a Gauss rule on each cell and piece, whose order rises with the
 * level.
 */
final class CellQuadrature {
  /**
   * Gauss points each way where a field crosses a threshold, which then falls between cell centres.
   */
  private static final int THRESHOLD_ORDER = 4;

  /** The share of such a cell that the rule is taken to misplace; most of its errors cancel. */
  private static final double MISPLACED = 1.0 / 32;

  /** The integrals, and the largest magnitude that was met. */
  record Summary(MeshFunction.Sums sums, double peak) {}

  private final CellRegion region;
  private final CellMesh mesh;
  private final Term formula;
  private final FieldFormula compiled;
  private final boolean thresholds;
  private final int order;

  CellQuadrature(CellRegion region, Term formula, FieldFormula compiled, int level) {
    this.region = region;
    this.formula = formula;
    this.compiled = compiled;
    mesh = region.mesh;
    Set<Term> parts = new HashSet<>();
    formula.visit(parts::add);
    thresholds =
        parts.stream()
            .anyMatch(
                part ->
                    part instanceof Term.Node node
                        && node.op().isStep()
                        && node.mentions(FieldReading.class::isInstance));
    boolean varies = variesWithinCells(formula);
    order =
        thresholds
            ? THRESHOLD_ORDER
            : varies && !formula.mentions(FieldReading.class::isInstance) ? 2 + level : 1;
  }

  /** Whether it reads a coordinate other than in a condition. */
  static boolean variesWithinCells(Term formula) {
    return Cellwise.wrap(formula).mentions(Axis.class::isInstance);
  }

  Summary summary() {
    PiecePoints.Rule rule = PiecePoints.Rule.of(order);
    Tally all = overPieces();
    mesh.grid.byBand((from, to) -> overRows(from, to, rule)).forEach(all::addAll);
    if (Double.isNaN(all.peak)) {
      firstFailing(value -> !Double.isNaN(value));
    }
    return new Summary(
        new MeshFunction.Sums(all.integral, all.magnitude, all.error, all.area), all.peak);
  }

  private Tally overRows(int from, int to, PiecePoints.Rule rule) {
    FieldFormula.Reader reader = compiled.new Reader();
    Tally tally = new Tally();
    for (int row = from; row < to; row++) {
      for (int column = 1, cell = mesh.grid.index(1, row);
          column <= mesh.grid.columns();
          column++, cell++) {
        if (region.whole[cell] && order == 1) {
          tally.add(
              mesh.widths[0][column] * mesh.widths[1][row], reader.atCentre(cell, column, row));
        } else if (region.whole[cell]) {
          overCell(cell, rule, reader, tally);
        }
      }
    }
    return tally;
  }

  private void overCell(int cell, PiecePoints.Rule rule, FieldFormula.Reader reader, Tally tally) {
    double[] centre = mesh.centre(cell);
    double width = mesh.width(cell, 0);
    double height = mesh.width(cell, 1);
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        double value =
            reader.at(
                cell,
                centre[0] + (rule.places()[i] - 0.5) * width,
                centre[1] + (rule.places()[j] - 0.5) * height,
                centre);
        tally.add(width * height * rule.weights()[i] * rule.weights()[j], value);
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
    }
    // Only a jump sets the values of one cell this far apart.
    if (thresholds && most - least > Math.min(Math.abs(most), Math.abs(least))) {
      tally.error += MISPLACED * width * height * (most - least);
    }
  }

  private Tally overPieces() {
    FieldFormula.Reader reader = compiled.new Reader();
    Tally tally = new Tally();
    for (PiecePoints.Point point : PiecePoints.of(region, order)) {
      tally.add(
          point.weight(),
          order == 1
              ? reader.onPiece(point)
              : reader.at(point.cell(), point.x(), point.y(), point.near()));
    }
    return tally;
  }

  /** Among the centres of the cells and then of the pieces. It throws where a map has no value. */
  Optional<MeshFunction.NodalValue> firstFailing(DoublePredicate test) {
    FieldFormula.Reader reader = compiled.new Reader();
    for (int row = 1; row <= mesh.grid.rows(); row++) {
      Request.check();
      for (int column = 1, cell = mesh.grid.index(1, row);
          column <= mesh.grid.columns();
          column++, cell++) {
        if (region.whole[cell]) {
          double value = reader.atCentre(cell, column, row);
          if (!test.test(value)) {
            return fault(mesh.centre(cell), value);
          }
        }
      }
    }
    for (PiecePoints.Point point : PiecePoints.of(region, 1)) {
      double value = reader.onPiece(point);
      if (!test.test(value)) {
        return fault(point.near(), value);
      }
    }
    return Optional.empty();
  }

  private Optional<MeshFunction.NodalValue> fault(double[] point, double value) {
    if (Double.isNaN(value)) {
      PointFormulas.requireData(formula, point);
    }
    return Optional.of(new MeshFunction.NodalValue(point, value));
  }

  /** Running sums. */
  private static final class Tally {
    double integral;
    double magnitude;
    double error;
    double area;
    double peak;

    void add(double weight, double value) {
      integral += weight * value;
      magnitude += weight * Math.abs(value);
      area += weight;
      peak = Math.max(peak, Math.abs(value));
    }

    void addAll(Tally other) {
      integral += other.integral;
      magnitude += other.magnitude;
      error += other.error;
      area += other.area;
      peak = Math.max(peak, other.peak);
    }
  }
}
