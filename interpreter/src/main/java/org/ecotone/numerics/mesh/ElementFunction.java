package org.ecotone.numerics.mesh;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import org.ecotone.numerics.linear.Vectors;

/**
 * A function on a mesh, by its values at each cell's nodes. A cell outside the function's support
 * has no values, and counts as zero. {@code smooth} says that it is continuous by construction.
 */
public record ElementFunction(Mesh mesh, double[][] values, boolean smooth)
    implements MeshFunction {
  public static final double[] ABSENT = new double[0];

  /** A value, and the node's share of its mesh's numbering and quadrature rules. */
  private static final long BYTES_PER_NODE = 64;

  /** How far towards its cell's centre a node is moved to decide which side of a jump it is on. */
  private static final double INWARD = 1e-4;

  /**
   * The share of the extrapolated modes that shows in an integral, in which they mostly cancel.
   * Chosen by experiment: less understates errors, and more asks for needless resolutions.
   */
  private static final double INTEGRAL_ERROR = 0.1;

  /** The share that shows in a value at a point, chosen in the same way. */
  private static final double POINT_ERROR = 0.3;

  /** Where a function may jump, a cell counts in full once it spans this share of the shape. */
  private static final double WIDE = 0.25;

  /**
   * The weights of the square and of the fourth power of the decay in {@link #beyond}. Chosen by
   * experiment: less leaves corners to converge slowly, and more halves cells that are smooth.
   */
  private static final double SLOW_DECAY = 10;

  private static final double VERY_SLOW_DECAY = 200;

  public boolean covers(int cell) {
    return values[cell].length > 0;
  }

  @Override
  public long bytes() {
    return BYTES_PER_NODE * mesh.cellCount() * mesh.nodesPerCell();
  }

  @Override
  public double truncationAt(double[] near) {
    return truncation(mesh.cellAt(near));
  }

  @Override
  public Extreme extreme(double sign) {
    Extremum found = Extremum.of(this, sign);
    return new Extreme(found.value(), truncation(found.cell()));
  }

  @Override
  public double peak() {
    double peak = 0;
    for (double[] cell : values) {
      peak = Math.max(peak, Vectors.peak(cell));
    }
    return peak;
  }

  @Override
  public Optional<NodalValue> firstFailing(DoublePredicate test) {
    for (int c = 0; c < values.length; c++) {
      for (int local = 0; local < values[c].length; local++) {
        if (!test.test(values[c][local])) {
          return Optional.of(
              new NodalValue(mesh.position(c, mesh.reference(local)), values[c][local]));
        }
      }
    }
    return Optional.empty();
  }

  @Override
  public double at(double[] point, double[] near) {
    int cell = mesh.cellAt(near);
    return covers(cell)
        ? mesh.interpolant(values[cell]).applyAsDouble(mesh.referenceOf(cell, point))
        : 0;
  }

  /** The same function on another mesh, exact if that one is a refinement of this. */
  @Override
  public ElementFunction on(Mesh target) {
    if (target.equals(mesh)) {
      return this;
    }
    double[][] result = new double[target.cellCount()][target.nodesPerCell()];
    double[] near = new double[3];
    int source = Mesh.NO_CELL;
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
   * The error carries the decay of the modes on to the degree at which the rule stops being exact.
   */
  @Override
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
          error +=
              INTEGRAL_ERROR * size * tail.size() * Math.pow(tail.decay(), mesh.degree() / 2.0);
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
      error = Math.max(error, POINT_ERROR * tail.size() * tail.decay());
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
      double weight = Math.min(1, smooth ? share / threshold : share / WIDE);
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
    return smooth && mesh.dimension() == 2 && mesh.degree() >= Mesh.Tail.PAIRED_FROM
        ? 1 + SLOW_DECAY * square + (cheap ? VERY_SLOW_DECAY * square * square : 0)
        : 1;
  }

  @Override
  public ElementFunction magnitude(double factor) {
    return new ElementFunction(
        mesh,
        Arrays.stream(values)
            .map(cell -> Arrays.stream(cell).map(value -> factor * Math.abs(value)).toArray())
            .toArray(double[][]::new),
        smooth);
  }
}
