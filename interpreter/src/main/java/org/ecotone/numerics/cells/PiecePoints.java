package org.ecotone.numerics.cells;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.ecotone.problem.failure.GridFailure;
import org.ecotone.runtime.Request;

/** Quadrature points for the irregular cells of a region, in the order of the cells. */
final class PiecePoints {
  /** Gauss points each way on a part of a narrow feature. Each level, or order, adds one. */
  private static final int FEATURE_ORDER = 4;

  /** A point with its weight; {@code near} is the middle of its piece, where maps are read. */
  record Point(int cell, double x, double y, double weight, double[] near) {}

  /** A Gauss rule on the unit interval. */
  record Rule(double[] places, double[] weights) {
    static Rule of(int order) {
      if (order == 1) {
        return new Rule(new double[] {0.5}, new double[] {1});
      }
      GaussIntegrator gauss = new GaussIntegratorFactory().legendre(order, 0, 1);
      return new Rule(
          IntStream.range(0, order).mapToDouble(gauss::getPoint).toArray(),
          IntStream.range(0, order).mapToDouble(gauss::getWeight).toArray());
    }
  }

  private PiecePoints() {}

  /** With so many Gauss points each way on a piece; one stands at its centroid. */
  static Point[] of(CellRegion region, int order) {
    CellMesh mesh = region.mesh;
    List<Point> points = new ArrayList<>();
    Rule plain = Rule.of(order);
    Rule fine = region.partials().isEmpty() ? plain : Rule.of(FEATURE_ORDER + order + mesh.level());
    region
        .partials()
        .forEach(
            (cell, part) -> {
              Request.check();
              for (Trapezoid piece : part.pieces()) {
                double[] near = piece.centroid();
                if (mesh.features.holds(cell)) {
                  mesh.features.divide(
                      cell, piece, smooth -> add(cell, smooth, fine, near, points));
                } else if (order == 1) {
                  points.add(new Point(cell, near[0], near[1], piece.area(), near));
                } else {
                  add(cell, piece, plain, near, points);
                }
              }
            });
    return points.toArray(new Point[0]);
  }

  private static void add(int cell, Trapezoid piece, Rule rule, double[] near, List<Point> points) {
    if (points.size() > 2 * BorderTracer.MAX_PIECES) {
      throw new GridFailure.TooManyPieces(BorderTracer.MAX_PIECES).failure();
    }
    for (int i = 0; i < rule.places().length; i++) {
      double across = rule.places()[i];
      double strip =
          rule.weights()[i] * piece.xs().width() * (piece.roof(across) - piece.floor(across));
      for (int j = 0; j < rule.places().length; j++) {
        points.add(
            new Point(
                cell,
                piece.x(across),
                piece.y(across, rule.places()[j]),
                strip * rule.weights()[j],
                near));
      }
    }
  }
}
