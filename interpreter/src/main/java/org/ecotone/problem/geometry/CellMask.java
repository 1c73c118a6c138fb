package org.ecotone.problem.geometry;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Some of the cells of a grid, which is cropped to them. */
final class CellMask {
  private final Placement placement;
  private final Lattice lattice;
  private final BitSet chosen;

  private CellMask(Placement placement, BitSet chosen) {
    this.placement = placement;
    this.lattice = placement.lattice();
    this.chosen = chosen;
  }

  /** {@code chosen} holds the cells' indices, row by row. */
  static CellMask of(Placement placement, BitSet chosen) {
    if (chosen.isEmpty()) {
      return new CellMask(placement.crop(new CellWindow(0, 0, 1, 1)), chosen);
    }
    int columns = placement.lattice().count(0);
    int west = columns;
    int east = 0;
    for (int cell = chosen.nextSetBit(0); cell >= 0; cell = chosen.nextSetBit(cell + 1)) {
      west = Math.min(west, cell % columns);
      east = Math.max(east, cell % columns);
    }
    int south = chosen.nextSetBit(0) / columns;
    CellWindow window =
        new CellWindow(west, south, east - west + 1, (chosen.length() - 1) / columns - south + 1);
    BitSet cropped = new BitSet((int) window.cells());
    for (int cell = chosen.nextSetBit(0); cell >= 0; cell = chosen.nextSetBit(cell + 1)) {
      cropped.set((cell / columns - south) * window.columns() + cell % columns - west);
    }
    return new CellMask(placement.crop(window), cropped);
  }

  Placement placement() {
    return placement;
  }

  long bytes() {
    return chosen.size() / Byte.SIZE + (long) Double.BYTES * (lattice.count(0) + lattice.count(1));
  }

  CellMask mapped(double factor, List<Double> offset) {
    return new CellMask(placement.mapped(factor, offset), chosen);
  }

  CellEdges edges() {
    return new CellEdges(placement, cell -> chosen.get(cell) ? 1 : 0, 0);
  }

  Shape.Box bounds() {
    if (chosen.isEmpty()) {
      return Boxes.around(List.of(placement.toFrame(lattice.line(0, 0), lattice.line(1, 0))));
    } else if (placement.isAligned()) {
      return lattice.bounds();
    }
    List<double[]> corners = new ArrayList<>();
    for (Border border : edges().all()) {
      Border.Segment edge = (Border.Segment) border;
      corners.add(new double[] {edge.x1(), edge.y1()});
      corners.add(new double[] {edge.x2(), edge.y2()});
    }
    return Boxes.around(corners);
  }

  /** Whether a point is in one of the cells, or on the edge of one. */
  boolean contains(double x, double y) {
    double u = placement.own(0, x, y);
    double v = placement.own(1, x, y);
    return placement.isAligned()
        ? holds(u, v)
        : holds(
            placement.chords().measured(0, u, v, x, y), placement.chords().measured(1, v, u, x, y));
  }

  private boolean holds(double u, double v) {
    int column = lattice.index(0, u);
    int row = lattice.index(1, v);
    if (!(u >= lattice.line(0, column)
        && u <= lattice.line(0, column + 1)
        && v >= lattice.line(1, row)
        && v <= lattice.line(1, row + 1))) {
      return false;
    } else if (has(column, row)) {
      return true;
    }
    int left = column > 0 && u == lattice.line(0, column) ? column - 1 : column;
    int below = row > 0 && v == lattice.line(1, row) ? row - 1 : row;
    return has(left, row) || has(column, below) || has(left, below);
  }

  private boolean has(int column, int row) {
    return chosen.get(row * lattice.count(0) + column);
  }
}
