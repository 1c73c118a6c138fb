package org.ecotone.numerics.mesh;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.ecotone.numerics.linear.Vectors;

/**
 * A function on a mesh, by its values at each cell's nodes. A cell outside the function's support
 * has no values, and counts as zero. {@code smooth} says that it is continuous by construction.
 */
public record ElementFunction(Mesh mesh, double[][] values, boolean smooth) {
  public static final double[] ABSENT = new double[0];

  /** How far towards its cell's centre a node is moved to decide which side of a jump it is on. */
  private static final double INWARD = 1e-4;

  public boolean covers(int cell) {
    return values[cell].length > 0;
  }

  public double peak() {
    double peak = 0;
    for (double[] cell : values) {
      peak = Math.max(peak, Vectors.peak(cell));
    }
    return peak;
  }

  /** The value at a point, as the limit from the side of {@code near}. */
  public double at(double[] point, double[] near) {
    int cell = mesh.cellAt(near, -1);
    return covers(cell)
        ? mesh.interpolant(values[cell]).applyAsDouble(mesh.referenceOf(cell, point))
        : 0;
  }

  /** The same function on another mesh, exact if that one is a refinement of this. */
  public ElementFunction on(Mesh target) {
    if (target.equals(mesh)) {
      return this;
    }
    double[][] result = new double[target.cellCount()][target.nodesPerCell()];
    double[] near = new double[3];
    int source = -1;
    ToDoubleFunction<double[]> polynomial = reference -> 0;
    for (int c = 0; c < result.length; c++) {
      double[] centre = target.centre(c);
      for (int local = 0; local < result[c].length; local++) {
        double[] point = target.position(c, target.reference(local));
        for (int d = 0; d < 3; d++) {
          near[d] = point[d] + INWARD * (centre[d] - point[d]);
        }
        int found = mesh.cellAt(near, source);
        if (found != source) {
          source = found;
          polynomial = covers(source) ? mesh.interpolant(values[source]) : reference -> 0;
        }
        result[c][local] = polynomial.applyAsDouble(mesh.referenceOf(source, point));
      }
    }
    return new ElementFunction(target, result, smooth);
  }

  /**
   * Integrals over the support. {@code error} carries the decay of the modes on to the degree at
   * which the mesh's rule stops being exact.
   */
  public record Sums(double integral, double magnitude, double error, double area) {}

  public Sums sums() {
    double sum = 0;
    double magnitude = 0;
    double error = 0;
    double area = 0;
    for (int c = 0; c < values.length; c++) {
      if (covers(c)) {
        Quadrature rule = mesh.measure(c);
        double size = 0;
        for (int q = 0; q < rule.size(); q++) {
          double share = rule.weights()[q] * rule.bases()[0].value(q, values[c]);
          sum += share;
          magnitude += Math.abs(share);
          size += rule.weights()[q];
        }
        area += size;
        for (int d = 0; d < mesh.directions(); d++) {
          Mesh.Tail tail = mesh.tail(values[c], d);
          error += 0.1 * size * tail.size() * Math.pow(tail.decay(), mesh.degree() / 2.0);
        }
      }
    }
    return new Sums(sum, magnitude, error, area);
  }

  /** The side of a block as high as the peak that holds as much. */
  public double breadth() {
    double volume = sums().magnitude() / peak();
    return volume > 0 ? Math.pow(volume, 1.0 / mesh.shape().dimension()) : 0;
  }

  /** The size of the first modes that a cell leaves out. */
  public double truncation(int cell) {
    double error = 0;
    for (int d = 0; covers(cell) && d < mesh.directions(); d++) {
      Mesh.Tail tail = mesh.tail(values[cell], d);
      error = Math.max(error, 0.3 * tail.size() * tail.decay());
    }
    return error;
  }

  /**
   * Marks the cells whose highest modes exceed {@code threshold} times the function's peak. Small
   * cells count for less, so that refining towards a singularity ends.
   */
  public Mesh.Marker roughness(double threshold) {
    double limit = threshold * mesh.slack() * peak();
    return (cell, direction) -> {
      double share = mesh.width(cell, direction) / mesh.extent(direction);
      double weight = Math.min(1, smooth ? share / threshold : 4 * share);
      Mesh.Tail tail = covers(cell) ? mesh.tail(values[cell], direction) : new Mesh.Tail(0, 0);
      return tail.size() * weight * beyond(tail) > limit;
    };
  }

  /**
   * At a singular corner the modes beyond the tail add up to many times it. Where fans are cheap, a
   * slow decay counts for more still, since degree alone would then converge too slowly to be
   * judged.
   */
  private double beyond(Mesh.Tail tail) {
    double square = tail.decay() * tail.decay();
    boolean cheap = mesh instanceof TriangleMesh triangles && triangles.hasFewCorners();
    return smooth && mesh.dimension() == 2 && mesh.degree() > 3
        ? 1 + 10 * square + (cheap ? 200 * square * square : 0)
        : 1;
  }

  /** The absolute value, times a factor. */
  public ElementFunction magnitude(double factor) {
    return new ElementFunction(
        mesh,
        Arrays.stream(values)
            .map(cell -> Arrays.stream(cell).map(value -> factor * Math.abs(value)).toArray())
            .toArray(double[][]::new),
        smooth);
  }
}
