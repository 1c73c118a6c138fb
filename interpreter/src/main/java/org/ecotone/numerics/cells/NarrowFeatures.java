package org.ecotone.numerics.cells;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.ecotone.numerics.linear.PaddedGrid;
import org.ecotone.problem.geometry.Feature;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Request;

/**
 * Finds the cells in which a formula does something that their centres would miss, and divides them
 * for quadrature. Blocks of cells are bounded by interval arithmetic, as elements are. The rules
 * are our own.
 */
final class NarrowFeatures {
  /** Five samples across a block of this side are a cell apart, so the centres see as much. */
  private static final int LEAST_BLOCK = 4;

  /** So many halvings reach a feature a billionth of a cell wide. */
  private static final int MAX_DEPTH = 30;

  /**
   * A piece is straight enough for a Gauss rule if its middle is off by this share of its range.
   */
  private static final double BENT = 0.15;

  /** Or if it spans less than this share of the formula's whole range. */
  private static final double SLIGHT = 1e-3;

  /** A formula with the width of its range, and the cells in which it is narrow. */
  private record Narrow(Feature feature, double extent, BitSet cells) {}

  private final Lattice lattice;
  private final PaddedGrid grid;
  private final List<Narrow> found = new ArrayList<>();

  NarrowFeatures(Set<Term> formulas, Lattice lattice, PaddedGrid grid) {
    this.lattice = lattice;
    this.grid = grid;
    for (Feature feature : Feature.of(formulas, Axis.class::isInstance)) {
      Range[] whole = box(feature, lines(0, 0, lattice.count(0)), lines(1, 0, lattice.count(1)));
      double bound = feature.bound(whole).width();
      Narrow narrow =
          new Narrow(
              feature,
              Double.isFinite(bound) ? bound : Math.max(0, feature.sampled(whole).width()),
              new BitSet());
      search(narrow, 0, lattice.count(0), 0, lattice.count(1));
      if (!narrow.cells().isEmpty()) {
        found.add(narrow);
      }
    }
  }

  private Range lines(int axis, int from, int to) {
    return new Range(lattice.line(axis, from), lattice.line(axis, to));
  }

  private static Range[] box(Feature feature, Range xs, Range ys) {
    return feature.box(symbol -> symbol == Axis.X ? xs : ys);
  }

  private static boolean surprises(Narrow narrow, Range[] box, Range seen) {
    return narrow.feature().isSeenByLuck(box, seen, narrow.extent())
        || narrow.feature().hides(box, seen, Feature.NEGLIGIBLE * narrow.extent());
  }

  private void search(Narrow narrow, int left, int right, int bottom, int top) {
    Request.check();
    Feature feature = narrow.feature();
    Range[] box = box(feature, lines(0, left, right), lines(1, bottom, top));
    if (!surprises(narrow, box, feature.sampled(box))) {
      return;
    }
    int columns = feature.symbols().contains(Axis.X) ? right - left : 0;
    int rows = feature.symbols().contains(Axis.Y) ? top - bottom : 0;
    if (Math.max(columns, rows) <= LEAST_BLOCK) {
      // The cells round the block may hold the feature's tail.
      for (int row = Math.max(1, bottom); row <= Math.min(grid.rows(), top + 1); row++) {
        narrow
            .cells()
            .set(
                grid.index(Math.max(1, left), row),
                grid.index(Math.min(grid.columns(), right + 1), row) + 1);
      }
    } else if (columns >= rows) {
      search(narrow, left, left + columns / 2, bottom, top);
      search(narrow, left + columns / 2, right, bottom, top);
    } else {
      search(narrow, left, right, bottom, bottom + rows / 2);
      search(narrow, left, right, bottom + rows / 2, top);
    }
  }

  BitSet cells() {
    BitSet all = new BitSet();
    found.forEach(narrow -> all.or(narrow.cells()));
    return all;
  }

  boolean holds(int cell) {
    return found.stream().anyMatch(narrow -> narrow.cells().get(cell));
  }

  /** A piece of a cell, in parts on each of which every formula is smooth. */
  void divide(int cell, Trapezoid piece, Consumer<Trapezoid> parts) {
    divide(found.stream().filter(narrow -> narrow.cells().get(cell)).toList(), piece, 0, parts);
  }

  private static void divide(
      List<Narrow> present, Trapezoid piece, int depth, Consumer<Trapezoid> parts) {
    Optional<Feature> rough =
        present.stream()
            .filter(narrow -> depth < MAX_DEPTH && isRough(narrow, piece))
            .map(Narrow::feature)
            .findFirst();
    if (rough.isEmpty()) {
      parts.accept(piece);
      return;
    }
    List<Symbol> along = rough.get().symbols();
    boolean sloped =
        piece.floorLeft() != piece.floorRight() || piece.roofLeft() != piece.roofRight();
    for (Trapezoid half :
        along.contains(Axis.X) || sloped ? piece.halvedAcross() : List.of(piece)) {
      for (Trapezoid part : along.contains(Axis.Y) ? half.halvedUp() : List.of(half)) {
        divide(present, part, depth + 1, parts);
      }
    }
  }

  private static boolean isRough(Narrow narrow, Trapezoid piece) {
    Feature feature = narrow.feature();
    Range[] box = box(feature, piece.xs(), piece.ys());
    if (feature.bound(box).width() <= Feature.NEGLIGIBLE * narrow.extent()) {
      return false;
    }
    Range seen = feature.sampled(box);
    double middle = feature.sampled(box, new double[] {0.5}).low();
    return (seen.width() > SLIGHT * narrow.extent()
            && Math.abs(middle - seen.middle()) > BENT * seen.width())
        || surprises(narrow, box, seen);
  }
}
