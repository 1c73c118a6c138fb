package org.ecotone.numerics.mesh;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.Side;

/**
 * Conforming triangles of high degree (Karniadakis and Sherwin 2005), curved along arcs, for any
 * shape in the plane. Their edges lie on the shape's edge and on the given borders.
 */
public final class TriangleMesh implements Mesh {
  /** No cell narrower than this share of the shape is cut, so that refining at a corner ends. */
  private static final double LEAST_WIDTH = 1e-9;

  /** A wall that is this near to a side of the bounding box, in scaled terms, lies on it. */
  private static final double AT_END = 1e-10;

  /** Just off the centroid, in irrational ratios, so as to be on no line of symmetry. */
  private static final double[] OFF_CENTRE = {1 / 3.0 + Math.PI / 1000, 1 / 3.0 - Math.E / 500};

  /** With no more corners than this, a fan at each adds little to the whole. */
  private static final int FEW_CORNERS = 50;

  /** A cell is as fine as another if no wider by this: less than the √2 of one bisection. */
  private static final double AS_FINE = 1.3;

  /** Two bisections halve a width, and about 30 halvings reach {@link #LEAST_WIDTH}. */
  private static final int MAX_ROUNDS = 80;

  /**
   * By resolution. A triangle's work grows as the sixth power of its degree, so the degree rises
   * more slowly than a rectangle's, and the threshold for halving falls more slowly to match.
   */
  private static final int[] DEGREES = {3, 5, 6, 7, 8, 10, 12, 14};

  /**
   * See {@link #slack}. Chosen by experiment: less spends cells where the next degree would serve,
   * and more leaves too little gain from one resolution to the next.
   */
  private static final double[] SLACK = {1, 0.7, 2, 5, 12, 15, 15, 15};

  private static final double[] RAGGED_SLACK = {0.5, 0.4, 1.7, 4, 12, 30, 80, 200};

  private final PlanarDomain plane;
  private final Triangulation triangulation;
  private final int nominal;
  private final TriangleCell cell;
  private final TriangleMap[] maps;
  private final int[][] neighbours;
  private final int[][] edges;
  private final int edgeCount;
  private final TriangleLocator locator;

  public TriangleMesh(Shape shape, Collection<Border> inner, int degree) {
    this(new PlanarDomain(shape, inner), degree);
  }

  private TriangleMesh(PlanarDomain plane, int degree) {
    this(plane, plane.first, degree);
  }

  private TriangleMesh(PlanarDomain plane, Triangulation triangulation, int nominal) {
    this.plane = plane;
    this.triangulation = triangulation;
    this.nominal = nominal;
    cell = TriangleCell.of(plane.isRagged() ? nominal / 2 : DEGREES[level()]);
    int count = triangulation.triangles().size();
    maps = new TriangleMap[count];
    Arrays.setAll(maps, c -> TriangleMap.of(triangulation, c));
    locator = new TriangleLocator(maps);
    neighbours = new int[count][3];
    edges = new int[count][3];
    Map<Long, Integer> firstFace = new HashMap<>();
    int numbered = 0;
    for (int k = 0; k < 3 * count; k++) {
      Integer other =
          firstFace.putIfAbsent(Triangulation.key(triangulation.triangles().get(k / 3), k % 3), k);
      neighbours[k / 3][k % 3] = other == null ? WALL : other / 3;
      edges[k / 3][k % 3] = other == null ? numbered++ : edges[other / 3][other % 3];
      if (other != null) {
        neighbours[other / 3][other % 3] = k / 3;
      }
    }
    edgeCount = numbered;
  }

  private TriangleMesh with(Triangulation other) {
    return other.triangles().size() == cellCount() ? this : new TriangleMesh(plane, other, nominal);
  }

  /**
   * Halves the cells along walls and jumps until they are about {@code layer} wide, while that is
   * affordable.
   */
  public Mesh graded(double layer) {
    return with(
        TriangleRefinement.alongBorders(triangulation, width -> width * plane.size > layer));
  }

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public int degree() {
    return cell.degree;
  }

  @Override
  public int nominalDegree() {
    return nominal;
  }

  @Override
  public int cellCount() {
    return maps.length;
  }

  @Override
  public int nodeCount() {
    return triangulation.vertices().size() + edgeCount * (degree() - 1) + cellCount() * cell.inner;
  }

  @Override
  public int nodesPerCell() {
    return cell.size;
  }

  @Override
  public int facesPerCell() {
    return 3;
  }

  @Override
  public int[] nodes(int c) {
    int[] triangle = triangulation.triangles().get(c);
    int p = degree();
    int[] nodes = new int[cell.size];
    Arrays.setAll(nodes, local -> nodeCount() - (c + 1) * cell.inner + local);
    for (int face = 0; face < 3; face++) {
      boolean forward = triangle[(face + 1) % 3] < triangle[(face + 2) % 3];
      nodes[cell.faces[face][0]] = triangle[(face + 1) % 3];
      for (int k = 1; k < p; k++) {
        nodes[cell.faces[face][k]] =
            triangulation.vertices().size() + edges[c][face] * (p - 1) + (forward ? k : p - k) - 1;
      }
    }
    return nodes;
  }

  @Override
  public boolean isInner(int local) {
    return local < cell.inner;
  }

  @Override
  public int neighbour(int c, int face) {
    return neighbours[c][face];
  }

  /**
   * A wall has a side only at the very end of the shape; an inner border has one wherever it lies
   * along an axis.
   */
  @Override
  public Optional<Side> side(int c, int face) {
    double[] from = maps[c].corners()[(face + 1) % 3];
    double[] to = maps[c].corners()[(face + 2) % 3];
    for (int axis = 0; axis < 2; axis++) {
      boolean high = axis == 0 ? to[1] > from[1] : to[0] < from[0];
      boolean atEnd =
          Math.abs(from[axis] - (high ? plane.box.length(axis) / plane.size : 0)) < AT_END;
      if (Math.abs(to[axis] - from[axis]) < PlanarDomain.SAME
          && maps[c].arcs()[face] == null
          && (atEnd || neighbours[c][face] >= 0)) {
        return Optional.of(Side.of(axis, high));
      }
    }
    return Optional.empty();
  }

  @Override
  public Quadrature interior(int c) {
    return rules(c).interior();
  }

  @Override
  public Quadrature measure(int c) {
    return rules(c).measure();
  }

  @Override
  public Quadrature atNodes(int c) {
    return rules(c).atNodes();
  }

  @Override
  public Quadrature face(int c, int face) {
    return rules(c).face(face);
  }

  private TriangleRules rules(int c) {
    return new TriangleRules(cell, maps[c], plane);
  }

  @Override
  public double[] reference(int local) {
    return cell.nodes[local];
  }

  @Override
  public double[] position(int c, double[] reference) {
    double[] scaled = maps[c].at(reference);
    return new double[] {plane.unscaled(scaled, 0), plane.unscaled(scaled, 1), 0};
  }

  @Override
  public double[] centre(int c) {
    return position(c, OFF_CENTRE);
  }

  @Override
  public double[] clamp(double[] reference) {
    double excess = Math.max(0, reference[0] + reference[1] - 1) / 2;
    return Arrays.stream(reference).map(r -> Math.max(0, Math.min(1, r - excess))).toArray();
  }

  @Override
  public int cellAt(double[] point, int guess) {
    double[] scaled = plane.scaled(point);
    return guess != NO_CELL && locator.depth(guess, scaled) > 0 ? guess : locator.cellAt(scaled);
  }

  @Override
  public double[] referenceOf(int c, double[] point) {
    return maps[c].inverse(plane.scaled(point));
  }

  @Override
  public ToDoubleFunction<double[]> interpolant(double[] nodal) {
    double[] coefficients = cell.coefficients(nodal);
    return reference -> cell.evaluate(coefficients, reference);
  }

  @Override
  public int directions() {
    return 1;
  }

  @Override
  public double width(int c, int direction) {
    return triangulation.width(c) * plane.size;
  }

  @Override
  public double extent(int direction) {
    return plane.size;
  }

  @Override
  public Tail tail(double[] nodal, int direction) {
    return cell.tail(nodal);
  }

  @Override
  public Mesh split(Marker marker) {
    BitSet marked = new BitSet();
    IntStream.range(0, cellCount())
        .filter(c -> triangulation.width(c) > LEAST_WIDTH && marker.marks(c, 0))
        .forEach(marked::set);
    if (marked.isEmpty()) {
      return this;
    }
    return with(TriangleRefinement.of(plane).refined(triangulation, marked));
  }

  @Override
  public Mesh withDegree(int degree) {
    if (degree == nominal) {
      return this;
    }
    // A higher degree does little for a corner. Were its error to stay while the rest fell, two
    // resolutions would agree and both be wrong.
    Mesh graded =
        degree < nominal || plane.isRagged()
            ? this
            : split((c, direction) -> triangulation.touches(c, triangulation.tips()));
    return new TriangleMesh(plane, ((TriangleMesh) graded).triangulation, degree);
  }

  @Override
  public Set<Border> borders() {
    return plane.borders;
  }

  @Override
  public Mesh covering(Mesh other) {
    if (!plane.borders.containsAll(other.borders())) {
      Set<Border> both = new LinkedHashSet<>(plane.borders);
      both.addAll(other.borders());
      return new TriangleMesh(plane.shape, both, nominal).asFineAs(this).asFineAs(other);
    }
    return asFineAs(other);
  }

  private TriangleMesh asFineAs(Mesh mesh) {
    if (!(mesh instanceof TriangleMesh other)
        || other.cellCount() == other.plane.first.triangles().size()) {
      return this;
    } else if (cellCount() == plane.first.triangles().size()
        && plane.first.equals(other.plane.first)) {
      return other.nominal == nominal ? other : with(other.triangulation);
    }
    TriangleMesh current = this;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      TriangleMesh last = current;
      BitSet coarse = new BitSet();
      for (int c = 0; c < other.cellCount(); c++) {
        int own = last.cellAt(other.centre(c));
        coarse.set(own, coarse.get(own) || last.width(own, 0) > AS_FINE * other.width(c, 0));
      }
      current = last.with(TriangleRefinement.of(plane).refinedGently(last.triangulation, coarse));
      if (coarse.isEmpty()) {
        break;
      }
    }
    return current;
  }

  /** Possible if the two shapes differ only in size and place. */
  @Override
  public Optional<Mesh> carriedTo(Mesh plan) {
    PlanarDomain target =
        plan instanceof TriangleMesh that
            ? that.plane
            : plane.shape instanceof Shape.Ball && plan instanceof TensorMesh round
                ? new PlanarDomain(round.shape(), round.borders())
                : null;
    return target != null && target.first.equals(plane.first)
        ? Optional.of(new TriangleMesh(target, triangulation, nominal))
        : Optional.empty();
  }

  @Override
  public List<Mode> hiddenModes() {
    return List.of();
  }

  boolean hasFewCorners() {
    return triangulation.corners().size() <= FEW_CORNERS;
  }

  /** The nominal degree in the plane is 4 at the first resolution, and rises by 2. */
  private int level() {
    return Math.max(0, Math.min(DEGREES.length - 1, nominal / 2 - 2));
  }

  @Override
  public double slack() {
    return (plane.isRagged() ? RAGGED_SLACK : SLACK)[level()];
  }

  @Override
  public Shape shape() {
    return plane.shape;
  }

  @Override
  public double[] middle(int c) {
    return position(c, new double[] {1 / 3.0, 1 / 3.0});
  }

  /** Triangles of good shape that share a side are of much the same size already. */
  @Override
  public Mesh balanced() {
    return this;
  }
}
