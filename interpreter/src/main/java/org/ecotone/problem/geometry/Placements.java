package org.ecotone.problem.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/** The cells on which a formula of several grids is constant. */
final class Placements {
  private Placements() {}

  /** Those of the grids in a formula. */
  static List<Placement> of(Term formula) {
    List<Placement> found = new ArrayList<>();
    for (Symbol symbol : formula.symbols()) {
      if (symbol instanceof Cells cells) {
        found.add(cells.placement());
      } else if (symbol instanceof Lookup lookup) {
        found.addAll(of(lookup.key()));
      } else if (symbol instanceof Gridded grid) {
        grid.rasters().forEach(raster -> found.add(raster.placement()));
      }
    }
    return found.stream().distinct().toList();
  }

  /**
   * The cells of the finest grid, cut by the lines of all that are parallel to it. Any other grid
   * has no lines in common with these, and can only be read at their centres.
   */
  static Placement common(List<Placement> grids) {
    Placement finest =
        grids.stream().min(Comparator.comparingDouble(Placements::cellArea)).orElseThrow();
    List<Lattice> parallel =
        grids.stream().filter(finest::sharesCoordinates).map(Placement::lattice).toList();
    return parallel.size() == 1
        ? finest
        : finest.withLattice(
            Lattice.of(
                merged(0, finest.lattice(), parallel), merged(1, finest.lattice(), parallel)));
  }

  private static double cellArea(Placement grid) {
    Shape.Box cell = grid.typicalCell();
    double area = cell.length(0) * cell.length(1);
    return area > 0 ? area : Double.POSITIVE_INFINITY;
  }

  /** A line that differs from one of the finest grid's only by rounding gives way to it. */
  private static double[] merged(int axis, Lattice finest, List<Lattice> all) {
    double[] sorted =
        all.stream()
            .flatMapToDouble(lattice -> Arrays.stream(lattice.lines(axis)))
            .map(line -> snapped(axis, finest, line))
            .sorted()
            .toArray();
    DoubleStream.Builder kept = DoubleStream.builder();
    double last = Double.NEGATIVE_INFINITY;
    for (double line : sorted) {
      if (line - last > slack(axis, finest, line) / 2) {
        kept.add(line);
        last = line;
      }
    }
    return kept.build().toArray();
  }

  private static double snapped(int axis, Lattice finest, double line) {
    int cell = finest.index(axis, line);
    double nearest = finest.line(axis, line < finest.middle(axis, cell) ? cell : cell + 1);
    return Math.abs(line - nearest) <= slack(axis, finest, line) ? nearest : line;
  }

  private static double slack(int axis, Lattice finest, double line) {
    return Placement.SLACK * finest.width(axis, finest.index(axis, line));
  }
}
