package org.ecotone.numerics.cells;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;

/**
 * The greatest value of a formula in a region, or with a sign of −1 the least. Each cell and piece
 * is sampled up to its sides. A formula of place alone is then climbed from the best sample, by
 * compass search (Kolda, Lewis and Torczon 2003).
 */
record CellExtremum(
    CellRegion region, Term formula, FieldFormula compiled, int level, double sign) {
  /**
   * The search ends when its step is this share of a cell, which leaves only rounding in the value.
   */
  private static final double LAST_STEP = 1e-9;

  /** A bound on the work; a search along an oblique edge moves in short steps. */
  private static final int MAX_MOVES = 10_000;

  private static final int DIRECTIONS = 8;

  /** Empty if the region is. The point is the middle of the cell or piece that has the value. */
  Optional<MeshFunction.NodalValue> find() {
    CellMesh mesh = region.mesh;
    boolean fields = formula.mentions(FieldReading.class::isInstance);
    boolean varies = CellQuadrature.variesWithinCells(formula);
    int parts = fields ? 2 : varies ? 2 + level : 0;
    List<Best> found =
        new ArrayList<>(
            mesh.grid.byBand(
                (from, to) -> {
                  Best best = new Best();
                  for (int cell = mesh.grid.index(0, from); cell < mesh.grid.index(0, to); cell++) {
                    if (region.whole[cell]) {
                      Range xs = mesh.span(cell, 0);
                      Range ys = mesh.span(cell, 1);
                      best.sample(
                          cell,
                          new Trapezoid(
                              xs.low(), xs.high(), ys.low(), ys.low(), ys.high(), ys.high()),
                          parts);
                    }
                  }
                  return best;
                }));
    Best inPieces = new Best();
    region
        .partials()
        .forEach(
            (cell, part) ->
                part.pieces()
                    .forEach(
                        piece ->
                            mesh.features.divide(
                                cell, piece, smooth -> inPieces.sample(cell, smooth, parts))));
    found.add(inPieces);
    return found.stream()
        .filter(best -> best.near.length > 0)
        .max(Comparator.comparingDouble(best -> best.value))
        .map(
            best ->
                new MeshFunction.NodalValue(
                    best.near, sign * (varies && !fields ? best.climbed() : best.value)));
  }

  /** The best sample so far, times the sign. */
  private final class Best {
    private final FieldFormula.Reader reader = compiled.new Reader();
    private double value = Double.NEGATIVE_INFINITY;
    private double[] near = new double[0];
    private double x;
    private double y;

    /** At the corners of so many parts each way, or with none at the middle. */
    void sample(int cell, Trapezoid piece, int parts) {
      double[] middle = piece.centroid();
      for (int i = 0; i <= parts; i++) {
        for (int j = 0; j <= parts; j++) {
          offer(cell, piece.x(share(i, parts)), piece.y(share(i, parts), share(j, parts)), middle);
        }
      }
    }

    /** Just inside, since a condition may change on the side itself. */
    private static double share(int corner, int parts) {
      return parts == 0 ? 0.5 : LAST_STEP + (1 - 2 * LAST_STEP) * corner / parts;
    }

    private boolean offer(int cell, double atX, double atY, double[] middle) {
      double here = sign * reader.at(cell, atX, atY, middle);
      boolean better = here > value;
      if (better) {
        value = here;
        near = middle;
        x = atX;
        y = atY;
      }
      return better;
    }

    double climbed() {
      CellMesh mesh = region.mesh;
      int first = mesh.cellAt(near);
      double size = Math.max(mesh.width(first, 0), mesh.width(first, 1));
      Shape.Box box = mesh.plan().bounds();
      double step = size / 2;
      for (int move = 0; move < MAX_MOVES && step > LAST_STEP * size; move++) {
        boolean moved = false;
        for (int k = 0; k < DIRECTIONS; k++) {
          double angle = 2 * Math.PI * k / DIRECTIONS;
          double[] point = {x + step * Math.cos(angle), y + step * Math.sin(angle), 0};
          moved |=
              Cellwise.valueAt(box.contains(), point) == 1
                  && region.holds(point)
                  && offer(mesh.cellAt(point), point[0], point[1], point);
        }
        step = moved ? step : step / 2;
      }
      return value;
    }
  }
}
