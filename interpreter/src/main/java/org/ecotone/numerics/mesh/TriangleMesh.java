package org.ecotone.numerics.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.Side;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/** High-order triangles, curved along arcs, for any shape in the plane. */
public final class TriangleMesh implements Mesh {
  private static final double LEAST_WIDTH = 1e-9;
  private static final int MAX_LAYER_CELLS = 3000;

  /** Towards a rough corner, one refinement halves the cells this many more times. */
  private static final int GRADING = 2;

  /**
   * By resolution. A triangle's work grows as the sixth power of its degree, so the degree rises
   * more slowly than a rectangle's, and the threshold for halving falls more slowly to match.
   */
  private static final int[] DEGREES = {3, 5, 6, 7, 8, 10, 12, 14};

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
  private volatile @Nullable STRtree index;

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
    cell = TriangleCell.of(plane.isRagged() ? nominal / 2 : DEGREES[step()]);
    int count = triangulation.triangles().size();
    maps = new TriangleMap[count];
    Arrays.setAll(maps, c -> TriangleMap.of(triangulation, c));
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
    Triangulation current = triangulation;
    while (true) {
      Triangulation last = current;
      current =
          last.bisect(
              t ->
                  last.width(t) * plane.size > layer
                      && IntStream.range(0, 3)
                          .anyMatch(
                              face ->
                                  last.borders()
                                      .contains(Triangulation.key(last.triangles().get(t), face))),
              true);
      if (current.triangles().size() == last.triangles().size()
          || current.triangles().size() > MAX_LAYER_CELLS) {
        return with(last);
      }
    }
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
   * A wall has a side only at the very end of the shape; the edge of a zone has one wherever it
   * lies along an axis.
   */
  @Override
  public Optional<Side> side(int c, int face) {
    double[] from = maps[c].corners()[(face + 1) % 3];
    double[] to = maps[c].corners()[(face + 2) % 3];
    for (int axis = 0; axis < 2; axis++) {
      boolean high = axis == 0 ? to[1] > from[1] : to[0] < from[0];
      boolean atEnd =
          Math.abs(from[axis] - (high ? plane.box.length(axis) / plane.size : 0)) < 1e-10;
      if (Math.abs(to[axis] - from[axis]) < 1e-12
          && maps[c].arcs()[face] == null
          && (atEnd || neighbours[c][face] >= 0)) {
        return Optional.of(Side.of(axis, high));
      }
    }
    return Optional.empty();
  }

  @Override
  public Quadrature interior(int c) {
    return rules(c).quadrature(cell.atPoints, cell.weights, true);
  }

  @Override
  public Quadrature measure(int c) {
    return rules(c).quadrature(cell.atPoints, cell.weights, false);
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
    return position(c, new double[] {1 / 3.0 + Math.PI / 1000, 1 / 3.0 - Math.E / 500});
  }

  @Override
  public double[] clamp(double[] reference) {
    double excess = Math.max(0, reference[0] + reference[1] - 1) / 2;
    return Arrays.stream(reference).map(r -> Math.max(0, Math.min(1, r - excess))).toArray();
  }

  /** How far inside a cell a scaled point is, in barycentric terms; negative outside. */
  private double depth(int c, double[] scaled) {
    double[] reference = maps[c].inverse(scaled);
    return Math.min(1 - reference[0] - reference[1], Math.min(reference[0], reference[1]));
  }

  @Override
  public int cellAt(double[] point, int guess) {
    double[] scaled = plane.scaled(point);
    if (guess >= 0 && depth(guess, scaled) > 0) {
      return guess;
    }
    List<Integer> near = new ArrayList<>();
    for (double reach = 0; near.isEmpty() && reach < 1e30; reach = 10 * reach + 1e-9) {
      index()
          .query(
              new Envelope(
                  scaled[0] - reach, scaled[0] + reach, scaled[1] - reach, scaled[1] + reach),
              c -> near.add((Integer) c));
    }
    return near.stream().max(Comparator.comparingDouble(c -> depth(c, scaled))).orElse(0);
  }

  private STRtree index() {
    STRtree tree = index;
    if (tree == null) {
      tree = new STRtree();
      for (int c = 0; c < maps.length; c++) {
        Envelope box = new Envelope();
        Arrays.stream(maps[c].corners())
            .forEach(corner -> box.expandToInclude(corner[0], corner[1]));
        box.expandBy(maps[c].isCurved() ? 0.15 * box.maxExtent() : 1e-13);
        tree.insert(box, c);
      }
      tree.build();
      index = tree;
    }
    return tree;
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
    return with(CornerGrading.refine(triangulation, marked, small(), fans(), this::halved));
  }

  /** A lone corner can afford two gentle cuts, which leave better triangles than one deep cut. */
  private double[] fans() {
    return plane.isRagged() ? new double[] {0.2} : new double[] {0.3, 0.3};
  }

  /** An outer corner is rough for its own sake only once its cells are this small. */
  private double small() {
    return plane.isRagged() ? 0 : 0.08;
  }

  private Triangulation halved(BitSet marked) {
    // Fans next to an arc could turn inside out, so those corners are graded by halving.
    Set<Integer> singular =
        marked.stream()
            .filter(c -> triangulation.width(c) < small())
            .flatMap(c -> Arrays.stream(triangulation.triangles().get(c)))
            .filter(triangulation.corners()::contains)
            .boxed()
            .collect(Collectors.toSet());
    Triangulation finer = triangulation.bisect(marked::get, true);
    for (int round = 0; round < 2 * GRADING && !singular.isEmpty(); round++) {
      Triangulation last = finer;
      finer =
          last.bisect(
              t -> Arrays.stream(last.triangles().get(t)).anyMatch(singular::contains), false);
    }
    return finer;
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
            : split(
                (c, direction) ->
                    Arrays.stream(triangulation.triangles().get(c))
                        .anyMatch(triangulation.tips()::contains));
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
    for (int round = 0; round < 80; round++) {
      TriangleMesh last = current;
      BitSet coarse = new BitSet();
      for (int c = 0; c < other.cellCount(); c++) {
        int own = last.cellAt(other.centre(c), -1);
        coarse.set(own, coarse.get(own) || last.width(own, 0) > 1.3 * other.width(c, 0));
      }
      current =
          last.with(
              CornerGrading.refine(
                  last.triangulation,
                  coarse,
                  small(),
                  fans(),
                  rest -> last.triangulation.bisect(rest::get, false)));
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
    return triangulation.corners().size() <= 50;
  }

  private int step() {
    return Math.max(0, Math.min(DEGREES.length - 1, nominal / 2 - 2));
  }

  @Override
  public double slack() {
    return (plane.isRagged() ? RAGGED_SLACK : SLACK)[step()];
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
