package org.ecotone.numerics.cells;

import java.util.stream.IntStream;
import org.ecotone.numerics.linear.PaddedGrid;
import org.ecotone.problem.Equation;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Term;

/** The parts of a region between which a field cannot move, by union and find (Tarjan 1975). */
final class Components {
  private final CellRegion region;
  private final int[] roots;

  Components(Equation.Field field, CellRegion region) {
    this.region = region;
    PaddedGrid grid = region.mesh.grid;
    roots = IntStream.range(0, grid.size()).toArray();
    CellRegion open =
        CellRegion.of(region.mesh, Term.choose(region.condition(), moves(field), Term.ZERO));
    for (int cell = grid.stride(); cell < grid.size() - grid.stride(); cell++) {
      for (int axis = 0; axis < 2 && open.covers(cell); axis++) {
        if (open.aperture(cell, axis) > 0) {
          roots[root(cell + grid.step(axis))] = root(cell);
        }
      }
    }
  }

  /** The condition on place under which a field's diffusion is not zero. */
  static Term moves(Equation.Field field) {
    return Support.of(field.traits().diffusivity());
  }

  /** One cell that stands for all those of a cell's part. */
  int root(int cell) {
    int at = cell;
    while (roots[at] != at) {
      roots[at] = roots[roots[at]];
      at = roots[at];
    }
    return at;
  }

  /** Clears the parts in most of whose cells a condition fails. It may come from coarser cells. */
  void keepMostlyWithin(Term condition, boolean[] active) {
    int[] votes = new int[roots.length];
    for (int cell = 0; cell < roots.length; cell++) {
      if (active[cell]) {
        votes[root(cell)] += Cellwise.valueIfAny(condition, region.mesh.centre(cell)) == 1 ? 1 : -1;
      }
    }
    for (int cell = 0; cell < roots.length; cell++) {
      active[cell] &= votes[root(cell)] >= 0;
    }
  }
}
