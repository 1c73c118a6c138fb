package org.ecotone.numerics.mesh;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.geometry.Border;
import org.jspecify.annotations.Nullable;
import org.tinfour.common.IConstraint;
import org.tinfour.common.LinearConstraint;
import org.tinfour.common.SimpleTriangle;
import org.tinfour.common.Vertex;
import org.tinfour.standard.IncrementalTin;

/**
 * The constrained Delaunay triangulation (Chew 1989) of some vertices and edges, by Tinfour, less
 * the triangles outside a shape. Every given edge is an edge of the result, or lies outside.
 */
final class ConstrainedDelaunay {
  /** Tinfour numbers its constraints in a few bits, and takes little more than this many. */
  private static final int MAX_WALKS = 8000;

  /** Tinfour merges points nearer than a fraction of the spacing that it is told of. */
  private static final double SPACING = 1e-5;

  /**
   * Points well outside the unit square, so that no border lies on the convex hull. They are
   * lopsided so as to be in line with nothing.
   */
  private static final double[][] FRAME = {{-2.1, -2.3}, {2.9, -2.3}, {-2.1, 3.2}, {2.9, 3.2}};

  /** The number that Tinfour is given for a vertex of the frame. */
  private static final int ON_FRAME = -1;

  /** A constrained edge between two vertices; {@code source} numbers its border. */
  record Edge(int a, int b, Border.@Nullable Circle circle, int source) {}

  private final List<double[]> vertices;
  private final Map<Long, Edge> edges;
  private final Predicate<double[]> inside;

  private ConstrainedDelaunay(
      List<double[]> vertices, Map<Long, Edge> edges, Predicate<double[]> inside) {
    this.vertices = vertices;
    this.edges = edges;
    this.inside = inside;
  }

  /** The triangles inside the shape. The edges are listed by {@link Triangulation#key}. */
  static List<int[]> of(
      List<double[]> vertices, Map<Long, Edge> edges, Predicate<double[]> inside) {
    ConstrainedDelaunay delaunay = new ConstrainedDelaunay(vertices, edges, inside);
    return delaunay.withinShape(delaunay.withinFrame());
  }

  private List<int[]> withinFrame() {
    IncrementalTin tin = new IncrementalTin(SPACING);
    List<Vertex> points =
        IntStream.range(0, vertices.size())
            .mapToObj(i -> new Vertex(vertices.get(i)[0], vertices.get(i)[1], 0, i))
            .toList();
    tin.add(Arrays.stream(FRAME).map(at -> new Vertex(at[0], at[1], 0, ON_FRAME)).toList(), null);
    tin.add(points, null);
    tin.addConstraints(
        walks().stream()
            .<IConstraint>map(walk -> new LinearConstraint(walk.stream().map(points::get).toList()))
            .toList(),
        false);
    List<int[]> all = new ArrayList<>();
    for (SimpleTriangle triangle : tin.triangles()) {
      all.add(
          new int[] {
            triangle.getVertexA().getIndex(),
            triangle.getVertexB().getIndex(),
            triangle.getVertexC().getIndex()
          });
    }
    return all;
  }

  /**
   * For each connected set of borders, one walk along all of its edges, which steps back from dead
   * ends. Tinfour takes only so many constraints, but they may be of any length.
   */
  private List<List<Integer>> walks() {
    Map<Integer, Deque<Edge>> leaving = new TreeMap<>();
    for (Edge edge : edges.values()) {
      IntStream.of(edge.a(), edge.b())
          .forEach(end -> leaving.computeIfAbsent(end, unused -> new ArrayDeque<>()).add(edge));
    }
    Set<Long> walked = new HashSet<>();
    List<List<Integer>> walks = new ArrayList<>();
    for (int start : leaving.keySet()) {
      List<Integer> walk = new ArrayList<>(List.of(start));
      int useful = 0;
      for (Deque<Integer> path = new ArrayDeque<>(walk); !path.isEmpty(); ) {
        int here = path.element();
        Edge edge = requireNonNull(leaving.get(here)).poll();
        if (edge == null) {
          path.pop();
          walk.add(path.isEmpty() ? here : path.element());
        } else if (walked.add(Triangulation.key(edge.a(), edge.b()))) {
          path.push(edge.a() + edge.b() - here);
          walk.add(path.element());
          useful = walk.size();
        }
      }
      if (useful > 0) {
        walks.add(walk.subList(0, useful));
      }
    }
    if (walks.size() > MAX_WALKS) {
      throw new DiscretisationFailure.TooManyOutlines(MAX_WALKS).failure();
    }
    return walks;
  }

  /** Keeps or drops whole regions between borders. */
  private List<int[]> withinShape(List<int[]> all) {
    Map<Long, List<Integer>> byEdge = new HashMap<>();
    IntStream.range(0, 3 * all.size())
        .forEach(
            k ->
                byEdge
                    .computeIfAbsent(
                        Triangulation.key(all.get(k / 3), k % 3), key -> new ArrayList<>())
                    .add(k / 3));
    boolean[] seen = new boolean[all.size()];
    List<int[]> kept = new ArrayList<>();
    for (int start = 0; start < all.size(); start++) {
      List<int[]> region =
          new ArrayList<>(seen[start] ? List.of() : List.<int[]>of(all.get(start)));
      seen[start] = true;
      for (int i = 0; i < 3 * region.size(); i++) {
        long key = Triangulation.key(region.get(i / 3), i % 3);
        for (int other :
            edges.containsKey(key) ? List.<Integer>of() : byEdge.getOrDefault(key, List.of())) {
          if (!seen[other]) {
            seen[other] = true;
            region.add(all.get(other));
          }
        }
      }
      if (!region.isEmpty() && isInside(region)) {
        kept.addAll(region);
      }
    }
    return kept;
  }

  /** Judged by the largest triangle whose centroid is not between an arc and its chord. */
  private boolean isInside(List<int[]> region) {
    Comparator<int[]> reliability =
        Comparator.comparing(this::isClearOfArcs)
            .thenComparingDouble(triangle -> Triangulation.doubleArea(vertices, triangle));
    return region.stream().flatMapToInt(Arrays::stream).allMatch(vertex -> vertex != ON_FRAME)
        && inside.test(centroid(Collections.max(region, reliability)));
  }

  private boolean isClearOfArcs(int[] triangle) {
    double[] point = centroid(triangle);
    for (int side = 0; side < 3; side++) {
      Edge edge = edges.get(Triangulation.key(triangle, side));
      Border.Circle circle = edge == null ? null : edge.circle();
      if (edge != null && circle != null) {
        double[] centre = {circle.x(), circle.y()};
        double[] chord =
            Vectors.sum(
                Triangulation.between(vertices.get(edge.a()), vertices.get(edge.b()), null, 0.5),
                -1,
                centre);
        double[] offset = Vectors.sum(point, -1, centre);
        if (Vectors.norm(offset) < circle.radius()
            && Vectors.dot(offset, chord) > Vectors.dot(chord, chord)) {
          return false;
        }
      }
    }
    return true;
  }

  private double[] centroid(int[] triangle) {
    return Vectors.scaled(
        1 / 3.0,
        Vectors.sum(
            Vectors.sum(vertices.get(triangle[0]), 1, vertices.get(triangle[1])),
            1,
            vertices.get(triangle[2])));
  }
}
