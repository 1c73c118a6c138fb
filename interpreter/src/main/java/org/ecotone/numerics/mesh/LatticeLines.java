package org.ecotone.numerics.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.Transform;
import org.ecotone.runtime.Request;

/**
 * The lines of a function in the coordinates of a lattice. Those of parallel grids divide its cells
 * into parts, and the rest are listed by the parts that they cross.
 */
final class LatticeLines {
  /** A curve is followed by chords of at most this share of a cell, where the lattice is warped. */
  private static final double CHORD = 0.5;

  /** And a circle by at least so many, which lose a millionth of its area. */
  private static final int CHORDS_OF_CIRCLE = 2600;

  /** Lines of two grids within this share of the smaller cell are one, since headers round. */
  private static final double SAME_LINE = 1e-3;

  private final Lattice lattice;
  private final int[][] firstParts;
  private final double slack;
  private final Map<Integer, List<Border>> byCell = new HashMap<>();

  private LatticeLines(Lattice cells, List<Lattice> grids, double slack) {
    this.slack = slack;
    lattice = Lattice.of(merged(0, cells, grids), merged(1, cells, grids));
    firstParts = new int[][] {positions(0, cells), positions(1, cells)};
  }

  static LatticeLines of(PiecewiseSmooth function, Lattice cells, Optional<Transform> warp) {
    if (warp.isEmpty()) {
      LatticeLines lines = new LatticeLines(cells, function.lattices(), CellMeans.SLIVER);
      function.forEachBorder(lines::add);
      return lines;
    }
    // The chords that stand for this lattice's own lines in the frame stray from them.
    LatticeLines lines = new LatticeLines(cells, List.of(), SAME_LINE);
    double chord = CHORD * lines.cellInFrame(warp.get());
    function.forEachBorder(line -> lines.addWarped(line, warp.get(), chord));
    for (Lattice grid : function.lattices()) {
      Shape.Box box = grid.bounds();
      for (int axis = 0; axis < 2; axis++) {
        for (double line : grid.lines(axis)) {
          lines.addWarped(Border.across(box, axis, line), warp.get(), chord);
        }
      }
    }
    return lines;
  }

  private static double[] merged(int axis, Lattice cells, List<Lattice> grids) {
    double[] lines = cells.lines(axis);
    for (Lattice grid : grids) {
      Lattice known = Lattice.of(lines, lines);
      DoubleStream more =
          IntStream.rangeClosed(0, grid.count(axis))
              .filter(i -> divides(known, grid.line(axis, i), grid.width(axis, Math.max(0, i - 1))))
              .mapToDouble(i -> grid.line(axis, i));
      lines = DoubleStream.concat(Arrays.stream(lines), more).sorted().toArray();
    }
    return lines;
  }

  /** Whether a line of a grid whose cells have some width passes through a column of another. */
  private static boolean divides(Lattice known, double line, double width) {
    int cell = known.index(0, line);
    double margin = SAME_LINE * Math.min(width, known.width(0, cell));
    return line > known.line(0, cell) + margin && line < known.line(0, cell + 1) - margin;
  }

  private int[] positions(int axis, Lattice cells) {
    double[] all = lattice.lines(axis);
    return Arrays.stream(cells.lines(axis))
        .mapToInt(line -> Arrays.binarySearch(all, line))
        .toArray();
  }

  Lattice parts() {
    return lattice;
  }

  /** The first part of a column or a row of cells, or after the last one the number of parts. */
  int firstPart(int axis, int cell) {
    return firstParts[axis][cell];
  }

  List<Border> across(int column, int row) {
    return byCell.getOrDefault(row * lattice.count(0) + column, List.of());
  }

  private double cellInFrame(Transform warp) {
    int column = lattice.count(0) / 2;
    int row = lattice.count(1) / 2;
    double[] from = warp.toFrame(lattice.line(0, column), lattice.line(1, row));
    double[] to = warp.toFrame(lattice.line(0, column + 1), lattice.line(1, row + 1));
    return Math.hypot(to[0] - from[0], to[1] - from[1]) / Math.sqrt(2);
  }

  private void addWarped(Border line, Transform warp, double chord) {
    DoubleFunction<double[]> path;
    int count;
    if (line instanceof Border.Circle circle) {
      count = (int) Math.max(CHORDS_OF_CIRCLE, 2 * Math.PI * circle.radius() / chord);
      path =
          share ->
              warp.fromFrame(
                  circle.x() + circle.radius() * Math.cos(2 * Math.PI * share),
                  circle.y() + circle.radius() * Math.sin(2 * Math.PI * share));
    } else {
      Border.Segment s = (Border.Segment) line;
      count = 1 + (int) (Math.hypot(s.x2() - s.x1(), s.y2() - s.y1()) / chord);
      path =
          share ->
              warp.fromFrame(
                  s.x1() + share * (s.x2() - s.x1()), s.y1() + share * (s.y2() - s.y1()));
    }
    double[] from = path.apply(0);
    for (int k = 1; k <= count; k++) {
      double[] to = path.apply((double) k / count);
      if (Double.isFinite(to[0] - from[0] + to[1] - from[1])) {
        addChord(from, to, warp.turn());
      }
      from = to;
    }
  }

  /** Where the columns go round the globe, a chord takes the short way, and lies at both ends. */
  private void addChord(double[] from, double[] to, OptionalDouble turn) {
    if (turn.isEmpty()) {
      add(new Border.Segment(from[0], from[1], to[0], to[1]));
      return;
    }
    double run = Math.IEEEremainder(to[0] - from[0], turn.getAsDouble());
    for (int laps = -1; laps <= 1; laps++) {
      double start = from[0] + laps * turn.getAsDouble();
      add(new Border.Segment(start, from[1], start + run, to[1]));
    }
  }

  private void add(Border line) {
    Request.check();
    if (!(line instanceof Border.Segment s
        && (followsLattice(0, s.x1(), s.x2()) || followsLattice(1, s.y1(), s.y2())))) {
      add(line, 0, 0, lattice.count(0), lattice.count(1));
    }
  }

  private boolean followsLattice(int axis, double from, double to) {
    int cell = lattice.index(axis, from);
    double nearest = lattice.line(axis, from < lattice.middle(axis, cell) ? cell : cell + 1);
    return Math.max(Math.abs(from - nearest), Math.abs(to - nearest))
        <= slack * lattice.width(axis, cell);
  }

  /**
   * Halves a block of cells, given by its first and last lines, for as long as the line meets it.
   */
  private void add(Border line, int west, int south, int east, int north) {
    if (!new CutRectangle(
            lattice.line(0, west),
            lattice.line(1, south),
            lattice.line(0, east),
            lattice.line(1, north))
        .meets(line)) {
      return;
    } else if (east - west == 1 && north - south == 1) {
      byCell.computeIfAbsent(south * lattice.count(0) + west, key -> new ArrayList<>()).add(line);
    } else if (east - west > north - south) {
      add(line, west, south, (west + east) / 2, north);
      add(line, (west + east) / 2, south, east, north);
    } else {
      add(line, west, south, east, (south + north) / 2);
      add(line, west, (south + north) / 2, east, north);
    }
  }
}
