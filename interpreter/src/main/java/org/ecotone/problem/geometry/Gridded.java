package org.ecotone.problem.geometry;

import java.util.List;

/** A quantity that is constant in the cells of some grids. */
public sealed interface Gridded extends PiecewiseConstant
    permits Raster, Filled, Coverage, Lookup, Cells {
  /** The grids that it is made from. */
  List<Raster> rasters();

  /** The same quantity in a box, from no more of its grids than that needs. NODATA stays. */
  Gridded within(Shape.Box window);

  @Override
  default List<Lattice> lattices(Shape.Box window) {
    return Placements.of(term()).stream().map(cells -> cells.inFrame(window)).distinct().toList();
  }

  @Override
  default PiecewiseConstant on(Shape patch) {
    return within(patch.bounds().orElseThrow());
  }

  /** Whether a symbol changes only on the lines of grids that follow the frame's axes. */
  static boolean isAligned(PiecewiseConstant map) {
    return map instanceof Gridded
        && Placements.of(map.term()).stream().allMatch(Placement::isAligned);
  }
}
