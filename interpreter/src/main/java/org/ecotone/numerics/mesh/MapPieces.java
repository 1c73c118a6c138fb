package org.ecotone.numerics.mesh;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Cells;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Gridded;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Term;

/**
 * A formula of grids and outlines alone, which is constant between their lines and needs no mesh.
 */
public final class MapPieces implements PiecewiseSmooth {
  private final Shape.Box box;
  private final List<PiecewiseConstant> maps = new ArrayList<>();
  private final List<Border> edge = new ArrayList<>();
  private final ToDoubleFunction<double[]> values;

  /** The term must be {@link #isOfMaps of maps}, and {@code values} reads it. */
  public MapPieces(Term term, Shape shape, ToDoubleFunction<double[]> values) {
    this.values = values;
    box = shape.bounds().orElseThrow();
    Cellwise.unwrap(term).symbols().forEach(map -> maps.add((PiecewiseConstant) map));
    for (Shape piece : shape.pieces()) {
      if (piece instanceof Cells cells && Gridded.isAligned(cells)) {
        maps.add(cells);
      } else {
        edge.addAll(Border.of(piece));
      }
    }
  }

  public static boolean isOfMaps(Term term) {
    return !Cellwise.unwrap(term).mentions(symbol -> !(symbol instanceof PiecewiseConstant));
  }

  @Override
  public List<Lattice> lattices() {
    return maps.stream()
        .filter(Gridded::isAligned)
        .flatMap(map -> map.lattices(box).stream())
        .distinct()
        .toList();
  }

  @Override
  public void forEachBorder(Consumer<Border> visitor) {
    edge.forEach(visitor);
    maps.stream()
        .filter(map -> !Gridded.isAligned(map))
        .forEach(map -> map.borders(box).forEach(visitor));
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
    return values;
  }
}
