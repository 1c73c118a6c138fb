package org.ecotone.numerics.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.geometry.Shape;

/** The gradient of a function within one cell of its mesh. */
public final class CellGradient {
  /**
   * Next to a cell's ends, the error of a slope is about as large as the first mode left out, all
   * of whose extremes lie there. Three of them are allowed for.
   */
  private static final double MODES_LEFT_OUT = 3;

  private final Mesh mesh;
  private final int cell;
  private final List<ToDoubleFunction<double[]>> slopes = new ArrayList<>();
  private final double truncation;
  private final List<Mesh.Mode> hiddenModes;

  /** The function must cover the cell. */
  public CellGradient(ElementFunction function, int cell) {
    this.mesh = function.mesh();
    this.cell = cell;
    hiddenModes = mesh.hiddenModes();
    double[] nodal = function.values()[cell];
    BasisValues[] bases = mesh.atNodes(cell).bases();
    double error = 0;
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      BasisValues derivative = bases[1 + axis];
      double[] slope = new double[nodal.length];
      Arrays.setAll(slope, node -> derivative.slope(node, nodal, nodal[node]));
      slopes.add(mesh.interpolant(slope));
      for (int direction = 0; direction < mesh.directions(); direction++) {
        Mesh.Tail tail = mesh.tail(slope, direction);
        error = Math.max(error, MODES_LEFT_OUT * tail.size() * tail.decay());
      }
    }
    truncation = error;
  }

  /** An estimate of the error of each component. */
  public double truncation() {
    return truncation;
  }

  /**
   * One component at a point of the whole shape, which may be an image of the cell's under the
   * mesh's symmetry. On a mirror, {@code near} says which side is meant.
   */
  public double at(int axis, double[] point, double[] near) {
    double[] reference = mesh.referenceOf(cell, point);
    if (mesh.shape() instanceof Shape.Ball ball && mesh.dimension() < ball.dimension()) {
      double[] offset = new double[ball.dimension()];
      Arrays.setAll(offset, d -> point[d] - ball.centre().get(d));
      double radius = Vectors.norm(offset);
      return radius == 0 ? 0 : slopes.get(0).applyAsDouble(reference) * offset[axis] / radius;
    }
    double slope = slopes.get(axis).applyAsDouble(reference);
    return isMirrorImage(axis, near) ? -slope : slope;
  }

  private boolean isMirrorImage(int axis, double[] point) {
    return hiddenModes.stream().anyMatch(mode -> mode.isOddAcross(axis))
        && mesh.shape() instanceof Shape.Box box
        && point[axis] > box.low().get(axis) + box.length(axis) / 2;
  }
}
