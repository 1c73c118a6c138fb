package org.ecotone.numerics.cells;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.ecotone.numerics.mesh.PiecewiseSmooth;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Lattice;

/**
 * A function on cells, for averaging over other cells. Its value at a piece's middle is its mean
 * there.
 */
record CellPieces(CellRegion region, FieldFormula formula) implements PiecewiseSmooth {
  @Override
  public List<Lattice> lattices() {
    return List.of(region.mesh.lattice);
  }

  @Override
  public void forEachBorder(Consumer<Border> visitor) {
    region.mesh.plan().borders().forEach(visitor);
  }

  @Override
  public int degree() {
    return 0;
  }

  @Override
  public double widthAt(double[] point) {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public ToDoubleFunction<double[]> reader() {
    FieldFormula.Reader reader = formula.new Reader();
    return point ->
        region.holds(point) ? reader.at(region.mesh.cellAt(point), point[0], point[1], point) : 0;
  }
}
