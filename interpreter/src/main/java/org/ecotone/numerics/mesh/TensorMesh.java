package org.ecotone.numerics.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.Side;

/**
 * Spectral elements (Patera 1984) on a product of partitions: a point, an interval, a rectangle or
 * a box. On a disk or a ball its one axis is the radius, laid along x from the centre. The nodes
 * are the points of the rule, so the mass matrix is diagonal.
 */
public final class TensorMesh implements Mesh {

  /**
   * The centre keeps this share of a weight, so that a field with no flux has an equation there.
   */
  private static final double CENTRE_WEIGHT = 1e-30;

  /** At each resolution, the degree on one axis is this much higher than that in the plane. */
  private static final int EXTRA_DEGREE_ON_ONE_AXIS = 2;

  /**
   * Where the degree is halved, each degree above two loosens the threshold of roughness by this.
   * Chosen by experiment: less halves cells that are many already, and more leaves them rough.
   */
  private static final double SLACK_PER_DEGREE = 3;

  /** Small, and in irrational ratios, so as to be on no line of symmetry. */
  private static final double[] OFF_CENTRE = {Math.PI / 1000, Math.E / 500, Math.sqrt(2) / 1000};

  private final Shape shape;
  private final List<Partition> axes;
  private final TensorCell cell;
  private final int cellCount;
  private final int nominal;

  /** {@code shape} is a ball if the axis is radial, and gives the area if there is no axis. */
  public TensorMesh(Shape shape, List<Partition> axes, int degree) {
    this.shape = shape;
    this.axes = axes;
    this.nominal = degree;
    double pieces =
        axes.stream().mapToDouble(axis -> axis.anchors().length - 1).reduce(1, (a, b) -> a * b);
    this.cell =
        TensorCell.of(axes.size(), axes.size() > 1 && pieces > MANY_CELLS ? degree / 2 : degree);
    long count = 1;
    for (Partition axis : axes) {
      count *= axis.cells();
    }
    this.cellCount = (int) Math.min(count, Integer.MAX_VALUE);
  }

  @Override
  public int dimension() {
    return axes.size();
  }

  @Override
  public int degree() {
    return cell.line.degree;
  }

  @Override
  public int nominalDegree() {
    return nominal;
  }

  @Override
  public int cellCount() {
    return cellCount;
  }

  @Override
  public int nodeCount() {
    return (int)
        axes.stream().mapToDouble(axis -> axis.cells() * degree() + 1).reduce(1, (a, b) -> a * b);
  }

  @Override
  public int nodesPerCell() {
    return cell.size;
  }

  @Override
  public int facesPerCell() {
    return 2 * dimension();
  }

  private int stride(int axis) {
    int stride = 1;
    for (int d = 0; d < axis; d++) {
      stride *= axes.get(d).cells();
    }
    return stride;
  }

  private int index(int c, int axis) {
    return c / stride(axis) % axes.get(axis).cells();
  }

  @Override
  public int[] nodes(int c) {
    int[] nodes = new int[cell.size];
    int stride = 1;
    for (int d = 0; d < dimension(); d++) {
      int first = index(c, d) * degree();
      for (int local = 0; local < nodes.length; local++) {
        nodes[local] += stride * (first + cell.digits[local][d]);
      }
      stride *= axes.get(d).cells() * degree() + 1;
    }
    return nodes;
  }

  @Override
  public boolean isInner(int local) {
    for (int digit : cell.digits[local]) {
      if (digit == 0 || digit == degree()) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int neighbour(int c, int face) {
    Partition axis = axes.get(face / 2);
    int step = face % 2 == 0 ? -1 : 1;
    int next = index(c, face / 2) + step;
    if (next < 0) {
      return shape instanceof Shape.Ball ? MIRROR : WALL;
    }
    return next < axis.cells() ? c + step * stride(face / 2) : axis.mirrored() ? MIRROR : WALL;
  }

  @Override
  public Optional<Side> side(int c, int face) {
    return shape instanceof Shape.Ball
        ? Optional.empty()
        : Optional.of(Side.of(face / 2, face % 2 == 1));
  }

  @Override
  public Quadrature interior(int c) {
    return quadrature(c, cell.interior);
  }

  @Override
  public Quadrature face(int c, int face) {
    return quadrature(c, cell.faces[face]);
  }

  @Override
  public Quadrature atNodes(int c) {
    return interior(c);
  }

  private Quadrature quadrature(int c, TensorCell.NodeSet set) {
    int[] locals = set.nodes();
    double[] weights = new double[locals.length];
    double[][] points = new double[locals.length][3];
    Arrays.fill(weights, shape instanceof Shape.Mixed mixed ? mixed.area() : 1);
    BasisValues[] bases = set.bases().clone();
    for (int d = 0; d < dimension(); d++) {
      Partition axis = axes.get(d);
      int i = index(c, d);
      bases[1 + d] =
          new BasisValues(bases[1 + d].nodes(), bases[1 + d].weights(), 2 / axis.width(i));
      for (int q = 0; q < locals.length; q++) {
        int digit = cell.digits[locals[q]][d];
        points[q][d] = along(axis, i, cell.line.nodes[digit]);
        weights[q] *=
            (axis.mirrored() ? 2 : 1)
                * (set.spans()[d] ? cell.line.weights[digit] * axis.width(i) / 2 : 1);
      }
    }
    for (int q = 0; q < locals.length && shape instanceof Shape.Ball; q++) {
      weights[q] *= shell(centred(points[q]), c);
    }
    return new Quadrature(weights, points, bases, set.normals());
  }

  /** On one axis, a rule with these reference points and weights, which need not be nodes. */
  public Quadrature quadrature(int c, double[] references, double[] shares) {
    int count = references.length;
    int[][] nodes = new int[count][];
    Arrays.fill(nodes, cell.interior.nodes());
    double[][] values = new double[count][];
    double[][] slopes = new double[count][cell.size];
    double[][] points = new double[count][];
    double[] weights = new double[count];
    for (int q = 0; q < count; q++) {
      values[q] = cell.line.basis(references[q]);
      for (int i = 0; i < cell.size; i++) {
        Vectors.add(slopes[q], values[q][i], cell.line.slopes[i]);
      }
      points[q] = position(c, new double[] {references[q]});
      weights[q] =
          shares[q] * width(c, 0) / 2 * (axes.get(0).mirrored() ? 2 : 1) * shell(points[q], c);
    }
    return new Quadrature(
        weights,
        points,
        new BasisValues[] {
          new BasisValues(nodes, values, 1), new BasisValues(nodes, slopes, 2 / width(c, 0))
        },
        new double[0][]);
  }

  /** On a radius, the size of the circle or sphere through a point; otherwise 1. */
  private double shell(double[] point, int c) {
    if (shape instanceof Shape.Ball ball) {
      double r = Math.max(point[0] - ball.centre().get(0), CENTRE_WEIGHT * width(c, 0));
      return ball.dimension() == 2 ? 2 * Math.PI * r : 4 * Math.PI * r * r;
    }
    return 1;
  }

  private static double along(Partition axis, int i, double reference) {
    return reference == 1
        ? axis.breaks()[i + 1]
        : axis.breaks()[i] + axis.width(i) * (1 + reference) / 2;
  }

  private double[] centred(double[] point) {
    if (shape instanceof Shape.Ball ball) {
      for (int d = 1; d < ball.dimension(); d++) {
        point[d] = ball.centre().get(d);
      }
    }
    return point;
  }

  @Override
  public double[] reference(int local) {
    double[] reference = new double[dimension()];
    for (int d = 0; d < reference.length; d++) {
      reference[d] = cell.line.nodes[cell.digits[local][d]];
    }
    return reference;
  }

  @Override
  public double[] position(int c, double[] reference) {
    double[] point = new double[3];
    for (int d = 0; d < dimension(); d++) {
      point[d] = along(axes.get(d), index(c, d), reference[d]);
    }
    return centred(point);
  }

  @Override
  public double[] centre(int c) {
    return position(c, Arrays.copyOf(OFF_CENTRE, dimension()));
  }

  @Override
  public double[] clamp(double[] reference) {
    return Arrays.stream(reference).map(r -> Math.max(-1, Math.min(1, r))).toArray();
  }

  private double coordinate(double[] point, int axis) {
    if (shape instanceof Shape.Ball ball) {
      double square = 0;
      for (int d = 0; d < ball.dimension(); d++) {
        square += Math.pow(point[d] - ball.centre().get(d), 2);
      }
      return ball.centre().get(0) + Math.sqrt(square);
    }
    return axes.get(axis).fold(point[axis]);
  }

  @Override
  public int cellAt(double[] point, int guess) {
    int c = 0;
    for (int d = 0; d < dimension(); d++) {
      c += stride(d) * axes.get(d).cellAt(coordinate(point, d));
    }
    return c;
  }

  @Override
  public double[] referenceOf(int c, double[] point) {
    double[] reference = new double[dimension()];
    for (int d = 0; d < reference.length; d++) {
      Partition axis = axes.get(d);
      int i = index(c, d);
      reference[d] = 2 * (coordinate(point, d) - axis.breaks()[i]) / axis.width(i) - 1;
    }
    return reference;
  }

  @Override
  public ToDoubleFunction<double[]> interpolant(double[] nodal) {
    return reference -> cell.interpolate(nodal, reference);
  }

  @Override
  public int directions() {
    return dimension();
  }

  @Override
  public double width(int c, int direction) {
    return axes.get(direction).width(index(c, direction));
  }

  @Override
  public double extent(int direction) {
    return axes.get(direction).extent();
  }

  @Override
  public Tail tail(double[] nodal, int direction) {
    return cell.tail(nodal, direction);
  }

  @Override
  public Mesh split(Marker marker) {
    List<Partition> finer = new ArrayList<>();
    for (int d = 0; d < dimension(); d++) {
      BitSet marked = new BitSet();
      for (int c = 0; c < cellCount; c++) {
        if (!marked.get(index(c, d)) && marker.marks(c, d)) {
          marked.set(index(c, d));
        }
      }
      finer.add(axes.get(d).split(marked::get));
    }
    return with(finer);
  }

  @Override
  public Mesh balanced() {
    return with(axes.stream().map(Partition::balanced).toList());
  }

  /**
   * On one axis, merges pairs of neighbours that are both {@code free}, unless {@code base} has
   * their common edge.
   */
  public TensorMesh merged(IntPredicate free, TensorMesh base) {
    Partition axis = axes.get(0);
    Partition fewer =
        axis.merged(
            i ->
                free.test(i - 1)
                    && free.test(i)
                    && Arrays.binarySearch(base.axes.get(0).breaks(), axis.breaks()[i]) < 0);
    return fewer.equals(axis) ? this : new TensorMesh(shape, List.of(fewer), nominal);
  }

  private Mesh with(List<Partition> others) {
    return others.equals(axes) ? this : new TensorMesh(shape, others, nominal);
  }

  @Override
  public Mesh withDegree(int degree) {
    return degree == nominal ? this : new TensorMesh(shape, axes, degree);
  }

  @Override
  public Mesh covering(Mesh other) {
    if (!(other instanceof TensorMesh that) || that.dimension() != dimension()) {
      return other
          .withDegree(dimension() == 1 ? nominal - EXTRA_DEGREE_ON_ONE_AXIS : nominal)
          .covering(this);
    }
    return with(
        IntStream.range(0, dimension())
            .mapToObj(d -> axes.get(d).covering(that.axes.get(d)))
            .toList());
  }

  @Override
  public List<Mode> hiddenModes() {
    if (shape instanceof Shape.Ball ball) {
      return List.of(Mode.round(1, ball.dimension()));
    }
    int mirrors =
        IntStream.range(0, dimension()).filter(d -> axes.get(d).mirrored()).map(d -> 1 << d).sum();
    return IntStream.rangeClosed(1, mirrors)
        .filter(odd -> (odd & ~mirrors) == 0)
        .mapToObj(odd -> new Mode(odd, 0))
        .toList();
  }

  @Override
  public Optional<Mesh> carriedTo(Mesh plan) {
    if (!(plan instanceof TensorMesh that) || that.dimension() != dimension()) {
      return Optional.empty();
    }
    List<Partition> moved =
        IntStream.range(0, dimension())
            .mapToObj(d -> axes.get(d).carriedTo(that.axes.get(d)))
            .flatMap(Optional::stream)
            .toList();
    return moved.size() < dimension()
        ? Optional.empty()
        : Optional.of(new TensorMesh(that.shape, moved, nominal));
  }

  @Override
  public double slack() {
    return degree() < nominal ? Math.pow(SLACK_PER_DEGREE, degree() - 2) : 1;
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public Set<Border> borders() {
    Set<Border> borders = new LinkedHashSet<>();
    for (int d = 0; d < dimension() && shape.dimension() == 2; d++) {
      double[] anchors = axes.get(d).anchors();
      for (int i = 1; i + 1 < anchors.length; i++) {
        borders.add(
            shape instanceof Shape.Ball disk
                ? new Border.Circle(
                    disk.centre().get(0), disk.centre().get(1), anchors[i] - anchors[0])
                : Border.across((Shape.Box) shape, d, anchors[i]));
      }
    }
    return borders;
  }

  @Override
  public double[] middle(int c) {
    return position(c, new double[dimension()]);
  }
}
