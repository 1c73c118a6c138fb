package org.ecotone.numerics.cells;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.ecotone.numerics.linear.PaddedGrid;
import org.ecotone.problem.failure.GridFailure;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.runtime.Request;

/** Finds the cells that each border passes through. */
final class BorderTracer {
  /** Each pair of a segment and a cell makes a few pieces, which fill about 500 bytes. */
  static final int MAX_PIECES = 4_000_000;

  /** The chords of all circles together, so that an outline with many round corners stays cheap. */
  private static final int MAX_CHORDS = 1_000_000;

  /** With this many chords, a circle's perimeter is still right to 3e-5. */
  private static final int LEAST_CHORDS = 256;

  private final Lattice lattice;
  private final PaddedGrid grid;
  private int count;

  /** By cell, the segments that pass through its inside. */
  final Map<Integer, List<Border.Segment>> crossing = new HashMap<>();

  /** The cells that are crossed, or have a border on their left side. */
  final BitSet touched = new BitSet();

  /** A circle becomes a polygon of the same area, with up to so many {@code chords}. */
  BorderTracer(Lattice lattice, PaddedGrid grid, List<Border> borders, int chords) {
    this.lattice = lattice;
    this.grid = grid;
    double circles =
        borders.stream()
            .mapToDouble(one -> one instanceof Border.Circle arc ? arc.sweep() / (2 * Math.PI) : 0)
            .sum();
    int sides = (int) Math.max(LEAST_CHORDS, Math.min(chords, MAX_CHORDS / Math.max(1, circles)));
    for (Border border : borders) {
      Request.check();
      if (border instanceof Border.Circle circle) {
        trace(circle, sides);
      } else {
        Border.Segment s = (Border.Segment) border;
        trace(s.x1(), s.y1(), s.x2(), s.y2());
      }
    }
  }

  private void trace(Border.Circle circle, int sides) {
    Border.Span span = circle.span();
    if (span != null) {
      trace(circle, span, (int) Math.ceil(sides * span.sweep() / (2 * Math.PI)));
      return;
    }
    double angle = 2 * Math.PI / sides;
    double radius = circle.radius() * Math.sqrt(angle / Math.sin(angle));
    // The corners are off the axes, so that the polygon stays within the circle's bounds.
    IntToDoubleFunction x = k -> circle.x() + radius * Math.cos((k % sides + 0.5) * angle);
    IntToDoubleFunction y = k -> circle.y() + radius * Math.sin((k % sides + 0.5) * angle);
    for (int k = 0; k < sides; k++) {
      trace(x.applyAsDouble(k), y.applyAsDouble(k), x.applyAsDouble(k + 1), y.applyAsDouble(k + 1));
    }
  }

  /** An arc keeps its ends, where it meets its neighbours. */
  private void trace(Border.Circle circle, Border.Span span, int corners) {
    double angle = span.sweep() / corners;
    double radius = circle.radius() * Math.sqrt(angle / Math.sin(angle));
    double x = span.ends().x1();
    double y = span.ends().y1();
    for (int k = 0; k < corners; k++) {
      double direction = circle.start() + (k + 0.5) * angle;
      double nextX = circle.x() + radius * Math.cos(direction);
      double nextY = circle.y() + radius * Math.sin(direction);
      trace(x, y, nextX, nextY);
      x = nextX;
      y = nextY;
    }
    trace(x, y, span.ends().x2(), span.ends().y2());
  }

  private double snapped(int axis, double coordinate) {
    int cell = lattice.index(axis, coordinate);
    for (int line = cell; line <= cell + 1; line++) {
      if (Math.abs(coordinate - lattice.line(axis, line))
          <= CutCell.NEGLIGIBLE * lattice.width(axis, cell)) {
        return lattice.line(axis, line);
      }
    }
    return coordinate;
  }

  private void trace(double x1, double y1, double x2, double y2) {
    Border.Segment s =
        x1 <= x2
            ? new Border.Segment(snapped(0, x1), snapped(1, y1), snapped(0, x2), snapped(1, y2))
            : new Border.Segment(snapped(0, x2), snapped(1, y2), snapped(0, x1), snapped(1, y1));
    boolean vertical = s.x1() == s.x2();
    for (int column = lattice.index(0, s.x1()); column <= lattice.index(0, s.x2()); column++) {
      double left = lattice.line(0, column);
      double right = lattice.line(0, column + 1);
      if (s.x2() < left || s.x1() >= right) {
        continue;
      }
      double from = vertical ? s.y1() : CutCell.height(s, Math.max(left, s.x1()));
      double to = vertical ? s.y2() : CutCell.height(s, Math.min(right, s.x2()));
      double low = Math.min(from, to);
      double high = Math.max(from, to);
      for (int row = lattice.index(1, low); row <= lattice.index(1, high); row++) {
        if (high > lattice.line(1, row) && low < lattice.line(1, row + 1)) {
          int cell = grid.index(column + 1, row + 1);
          touched.set(cell);
          if (s.x2() > left) {
            add(cell, s);
          }
        }
      }
    }
  }

  private void add(int cell, Border.Segment segment) {
    if (++count > MAX_PIECES) {
      throw new GridFailure.TooManyPieces(MAX_PIECES).failure();
    }
    crossing.computeIfAbsent(cell, unused -> new ArrayList<>()).add(segment);
  }
}
