package org.ecotone.problem.geometry;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;

/**
 * Which cells make up a shape.
 *
 * @param condition what holds in them
 * @param formula the formula whose grids have the cells
 * @param window the only part of the frame that matters, if there is one
 * @param written the call that it stands for
 */
record CellSelection(Term condition, Term formula, Optional<Shape.Box> window, String written) {

  static CellSelection of(Term condition, Term formula, String written) {
    return new CellSelection(condition, formula, Optional.empty(), written);
  }

  List<Raster> rasters() {
    return formula.symbols().stream()
        .flatMap(symbol -> ((Gridded) symbol).rasters().stream())
        .distinct()
        .toList();
  }

  CellSelection within(Shape.Box box) {
    return new CellSelection(condition, formula, Optional.of(box), written);
  }

  /** A box that holds the cells, found without reading any. */
  Shape.Box extent() {
    Shape.Box box = required(condition).orElseGet(() -> hull(formula));
    return window.map(box::overlap).orElse(box);
  }

  private static Shape.Box hull(Term formula) {
    return formula.symbols().stream()
        .flatMap(
            symbol ->
                symbol instanceof Cells cells
                    ? List.of(cells.extent()).stream()
                    : Placements.of(symbol.term()).stream().map(Placement::paddedBounds))
        .reduce(Shape.Box::hull)
        .orElseThrow();
  }

  /** The overlap of the grids that must have data. */
  private static Optional<Shape.Box> required(Term condition) {
    if (condition instanceof Term.Node both && both.op() == Op.AND) {
      Optional<Shape.Box> first = required(both.arg(0));
      Optional<Shape.Box> second = required(both.arg(1));
      return first.map(box -> second.map(box::overlap).orElse(box)).or(() -> second);
    }
    return condition instanceof Term.Var variable
            && (variable.symbol() instanceof Coverage || variable.symbol() instanceof Cells)
        ? Optional.of(hull(condition))
        : Optional.empty();
  }

  /** Reads the grids. */
  CellMask mask() {
    Shape.Box box = extent();
    Term test = GridFormulas.within(condition, box);
    Placement all = Placements.common(Placements.of(GridFormulas.within(formula, box)));
    Placement placement = all.crop(all.covering(box));
    Lattice lattice = placement.lattice();
    CellValues.requireRoom(
        "The overlay of the grids in `" + written + "`",
        lattice.count(0),
        lattice.count(1),
        "Resample them to the same cells.");
    BitSet chosen = new BitSet((int) lattice.cells());
    double[] point = new double[3];
    for (int row = 0; row < lattice.count(1); row++) {
      Request.check();
      for (int column = 0; column < lattice.count(0); column++) {
        point[0] = lattice.middle(0, column);
        point[1] = lattice.middle(1, row);
        if (!placement.isAligned()) {
          System.arraycopy(placement.toFrame(point[0], point[1]), 0, point, 0, 2);
        }
        if (holds(test, point)) {
          chosen.set(row * lattice.count(0) + column);
        }
      }
    }
    return CellMask.of(placement, chosen);
  }

  private boolean holds(Term test, double[] point) {
    double truth = Cellwise.valueIfAny(test, point);
    if (Double.isNaN(truth) && Double.isNaN(Cellwise.valueAt(test, point))) {
      throw Failure.invalid(
          null,
          "The condition in `" + written + "` has no value at " + Boxes.describe(point) + ".",
          "Look for 0/0, or the root or logarithm of a negative number.");
    }
    return truth == 1;
  }
}
