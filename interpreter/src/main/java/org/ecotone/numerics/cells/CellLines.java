package org.ecotone.numerics.cells;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.problem.geometry.Shape;

/** Chooses the lines of the cells: those of every grid and of every step along an axis. */
final class CellLines {
  /**
   * Lines nearer than this share of a cell are one, since the headers of grids round their numbers.
   */
  private static final double SAME_LINE = 1e-6;

  /** A line of the patch or of a step that is nearer than this to another cuts the cell instead. */
  private static final double THINNEST = 1e-3;

  /** Beyond the grids, each cell is this much wider than the last. */
  private static final double WIDENING = 1.1;

  /** No cell there, nor in a coarse grid, is wider than this share of the patch. */
  private static final double WIDEST = 1.0 / 16;

  private CellLines() {}

  static Lattice of(CellPlan plan) {
    List<Lattice> grids =
        plan.maps().stream()
            .flatMap(map -> map.lattices(plan.bounds()).stream())
            .distinct()
            .toList();
    return Lattice.of(along(plan, grids, 0), along(plan, grids, 1));
  }

  private static double[] along(CellPlan plan, List<Lattice> grids, int axis) {
    double low = plan.bounds().low().get(axis);
    double high = plan.bounds().high().get(axis);
    ToDoubleFunction<Lattice> spacing = grid -> grid.length(axis) / grid.count(axis);
    double finest =
        Math.min(
            WIDEST * (high - low), grids.stream().mapToDouble(spacing).min().orElse(high - low));
    TreeSet<Double> lines = new TreeSet<>(List.of(low, high));
    Optional<Lattice> warped =
        grids.stream().filter(grid -> !grid.isExact()).min(Comparator.comparingDouble(spacing));
    for (Lattice grid : grids) {
      if (grid.isExact()) {
        Arrays.stream(grid.lines(axis)).forEach(line -> add(lines, line, SAME_LINE * finest));
      }
    }
    Arrays.stream(plan.cuts(axis)).forEach(line -> add(lines, line, THINNEST * finest));
    for (Shape piece : plan.shape().pieces()) {
      if (piece instanceof Shape.Box box) {
        add(lines, box.low().get(axis), THINNEST * finest);
        add(lines, box.high().get(axis), THINNEST * finest);
      }
    }
    warped.ifPresent(
        grid ->
            Arrays.stream(grid.lines(axis))
                .forEach(line -> add(lines, line, spacing.applyAsDouble(grid) / 2)));
    fillGaps(lines, finest, WIDEST * (high - low));
    return lines.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static void add(NavigableSet<Double> lines, double line, double clearance) {
    Double below = lines.floor(line);
    Double above = lines.ceiling(line);
    if (below != null && above != null && line - below > clearance && above - line > clearance) {
      lines.add(line);
    }
  }

  /** Grades each wide gap from both ends. The cells of the finest grid are left as they are. */
  private static void fillGaps(NavigableSet<Double> lines, double finest, double widest) {
    List<Double> ends = List.copyOf(lines);
    for (int i = 1; i < ends.size(); i++) {
      double low = ends.get(i - 1);
      double high = ends.get(i);
      double width = finest;
      while (high - low > 3 * width) {
        low += width;
        high -= width;
        lines.addAll(List.of(low, high));
        width = Math.min(widest, WIDENING * width);
      }
      if (high - low > 2 * width) {
        lines.add((low + high) / 2);
      }
    }
  }

  /** Each cell divided into so many equal parts each way. */
  static Lattice divided(Lattice lattice, int parts) {
    double[][] lines = new double[2][];
    for (int axis = 0; axis < 2; axis++) {
      int count = lattice.count(axis) * parts;
      lines[axis] = new double[count + 1];
      for (int k = 0; k < count; k++) {
        lines[axis][k] =
            lattice.line(axis, k / parts) + lattice.width(axis, k / parts) * (k % parts) / parts;
      }
      lines[axis][count] = lattice.line(axis, lattice.count(axis));
    }
    return Lattice.of(lines[0], lines[1]);
  }
}
