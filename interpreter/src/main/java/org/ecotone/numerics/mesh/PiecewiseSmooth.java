package org.ecotone.numerics.mesh;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Lattice;

/** A function on a shape in the plane that is a polynomial between known lines. */
public interface PiecewiseSmooth {
  /** Grids on any of whose lines it may jump or bend, or its shape may end. */
  List<Lattice> lattices();

  /** All other such lines. They may cross, and reach beyond the shape. */
  void forEachBorder(Consumer<Border> visitor);

  /** The degree along each axis; 0 if it is constant between the lines. */
  int degree();

  /** The width of the piece around a point, over which the polynomial has that degree. */
  double widthAt(double[] point);

  /** Reads it at points of the shape, which have three coordinates. Each thread needs its own. */
  ToDoubleFunction<double[]> reader();
}
