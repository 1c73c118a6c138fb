package org.ecotone.numerics.mesh;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.ConstrainedDelaunay.Edge;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.geometry.Border;
import org.ecotone.runtime.Request;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.quadtree.Quadtree;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * The first triangulation of a shape, by Delaunay refinement (Ruppert 1995) in rounds. The rules
 * are applied here, not by Tinfour's refiner, because a point added to an arc must lie on its
 * circle. Edges lie on every border. Unless a cap is met, no angle is below 17 degrees, except
 * where two borders meet sharply or nearly touch. Coordinates are scaled to the unit square.
 */
final class Mesher {
  /** A round can halve each edge, and fewer halvings than this reach {@link #SHORTEST_BORDER}. */
  private static final int MAX_ROUNDS = 24;

  /** A cap on memory. Poor triangles still cover the shape, so refinement may simply stop. */
  private static final int MAX_VERTICES = 300_000;

  /** Circumradius over shortest edge: angles of about 17 degrees, which is ample at high degree. */
  private static final double WORST_SHAPE = 1.7;

  /** The largest circumradius, so that even a plain shape has a few cells across it. */
  private static final double WIDEST = 0.3;

  /** How far from a border the shape is looked for: well past the snapping of its points. */
  private static final double BESIDE = 1e-7;

  /**
   * A vertex encroaches on a border that it sees under more than 120 degrees, the angle with this
   * cosine. Ruppert's right angle would give more cells, for a quality that is not needed.
   */
  private static final double OBTUSE = -0.5;

  /**
   * A circumcentre waits for the next round if another of this round is within this share of its
   * radius, since that one destroys its triangle.
   */
  private static final double SEPARATION = 0.9;

  /** The quadtree needs a box of some size round a point. */
  private static final double POINT_SIZE = 1e-9;

  /** A shorter border is not cut, so that refinement between borders that touch ends. */
  private static final double SHORTEST_BORDER = 1e-5;

  /** A triangle with a shorter edge is not improved, for the same reason. */
  private static final double SHORTEST_EDGE = 1e-6;

  private final Predicate<double[]> inside;
  private final List<double[]> vertices = new ArrayList<>();
  private final Map<Long, Edge> edges = new LinkedHashMap<>();

  /** For a vertex that was added on a border, or is given, the borders that pass through it. */
  private final Map<Integer, Set<Integer>> sources = new HashMap<>();

  /** The pairs of borders that share a corner. */
  private final Set<Set<Integer>> meeting = new HashSet<>();

  private final Set<Integer> corners = new HashSet<>();

  private Mesher(Predicate<double[]> inside) {
    this.inside = inside;
  }

  static Triangulation triangulate(List<Border> borders, Predicate<double[]> inside) {
    Mesher mesher = new Mesher(inside);
    Map<List<Double>, Integer> numbers = new HashMap<>();
    ToIntFunction<double[]> number =
        point -> numbers.computeIfAbsent(key(point), unused -> mesher.add(point));
    for (Arrangement.Piece piece : mesher.needed(Arrangement.of(borders))) {
      mesher.add(
          new Edge(
              number.applyAsInt(piece.from()),
              number.applyAsInt(piece.to()),
              piece.circle(),
              piece.source()));
    }
    if (mesher.vertices.size() < 3) {
      throw new DiscretisationFailure.EmptyShape().failure();
    }
    mesher.findCorners();
    return mesher.run();
  }

  private static List<Double> key(double[] point) {
    return List.of(point[0] + 0.0, point[1] + 0.0);
  }

  /**
   * The pieces that touch the shape. At the tip of a needle the shape is too thin to be found, so a
   * border that would end loose is followed on: through a gap, the inside would join the outside.
   */
  private List<Arrangement.Piece> needed(List<Arrangement.Piece> given) {
    List<Arrangement.Piece> all =
        given.stream().filter(piece -> !Arrays.equals(piece.from(), piece.to())).toList();
    BitSet kept = new BitSet();
    Map<List<Double>, List<Integer>> atPoint = new LinkedHashMap<>();
    for (int i = 0; i < all.size(); i++) {
      kept.set(i, touchesShape(all.get(i)));
      for (List<Double> end : ends(all.get(i))) {
        atPoint.computeIfAbsent(end, unused -> new ArrayList<>()).add(i);
      }
    }
    Deque<List<Double>> waiting = new ArrayDeque<>(atPoint.keySet());
    while (!waiting.isEmpty()) {
      List<Integer> here = atPoint.getOrDefault(waiting.remove(), List.of());
      if (here.stream().filter(kept::get).map(i -> ends(all.get(i))).distinct().count() == 1) {
        for (int i : here) {
          if (!kept.get(i)) {
            kept.set(i);
            waiting.addAll(ends(all.get(i)));
          }
        }
      }
    }
    return kept.stream().mapToObj(all::get).toList();
  }

  private static Set<List<Double>> ends(Arrangement.Piece piece) {
    return new LinkedHashSet<>(List.of(key(piece.from()), key(piece.to())));
  }

  private void findCorners() {
    sources.forEach(
        (vertex, through) -> {
          for (int one : through) {
            for (int other : through) {
              if (other > one) {
                corners.add(vertex);
                meeting.add(Set.of(one, other));
              }
            }
          }
        });
  }

  private boolean touchesShape(Arrangement.Piece piece) {
    double[] middle = piece.middle();
    double[] normal = {piece.from()[1] - piece.to()[1], piece.to()[0] - piece.from()[0]};
    double step = BESIDE / Vectors.norm(normal);
    return inside.test(Vectors.sum(middle, step, normal))
        || inside.test(Vectors.sum(middle, -step, normal));
  }

  private int add(double[] vertex) {
    vertices.add(vertex);
    return vertices.size() - 1;
  }

  private void add(Edge edge) {
    edges.putIfAbsent(Triangulation.key(edge.a(), edge.b()), edge);
    IntStream.of(edge.a(), edge.b())
        .forEach(
            vertex ->
                sources.computeIfAbsent(vertex, unused -> new HashSet<>()).add(edge.source()));
  }

  private Triangulation run() {
    List<int[]> triangles = ConstrainedDelaunay.of(vertices, edges, inside);
    for (int round = 0;
        round < MAX_ROUNDS && vertices.size() < MAX_VERTICES && improve(triangles);
        round++) {
      Request.check();
      triangles = ConstrainedDelaunay.of(vertices, edges, inside);
    }
    Map<Long, Border.Circle> arcs = new HashMap<>();
    edges.forEach(
        (key, edge) ->
            Optional.ofNullable(edge.circle()).ifPresent(circle -> arcs.put(key, circle)));
    return new Triangulation(
        vertices,
        triangles.stream()
            .map(triangle -> Triangulation.longestEdgeFirst(vertices, triangle))
            .toList(),
        arcs,
        new HashSet<>(edges.keySet()),
        corners,
        Set.of());
  }

  private double[] side(int from, int to) {
    return Vectors.sum(vertices.get(to), -1, vertices.get(from));
  }

  private double length(int[] triangle, int face) {
    return Vectors.norm(side(triangle[(face + 1) % 3], triangle[(face + 2) % 3]));
  }

  /** Whether a point sees an edge under more than the angle with this cosine. */
  private boolean encroaches(double[] point, Edge edge, double cosine) {
    double[] u = Vectors.sum(vertices.get(edge.a()), -1, point);
    double[] v = Vectors.sum(vertices.get(edge.b()), -1, point);
    return Vectors.dot(u, v) < cosine * Vectors.norm(u) * Vectors.norm(v);
  }

  /**
   * One round: splits encroached borders, and puts points at the circumcentres of bad triangles.
   * False if there are none.
   */
  private boolean improve(List<int[]> triangles) {
    STRtree diametralDisks = new STRtree();
    for (Edge edge : edges.values()) {
      double[] middle =
          Triangulation.between(vertices.get(edge.a()), vertices.get(edge.b()), null, 0.5);
      diametralDisks.insert(around(middle, Vectors.norm(side(edge.a(), edge.b())) / 2), edge);
    }
    Set<Edge> split = new LinkedHashSet<>();
    Quadtree placed = new Quadtree();
    int before = vertices.size();
    for (int[] triangle : triangles) {
      List<Edge> encroached = encroachedSides(triangle);
      split.addAll(encroached);
      double[] offset = toCircumcentre(triangle);
      double radius = Vectors.norm(offset);
      if (encroached.isEmpty()
          && Double.isFinite(radius)
          && (radius > WIDEST || isSkinny(triangle, radius))) {
        double[] centre = Vectors.sum(vertices.get(triangle[0]), 1, offset);
        List<Edge> hit = new ArrayList<>();
        diametralDisks.query(around(centre, 0), edge -> hit.add((Edge) edge));
        hit.removeIf(edge -> !encroaches(centre, edge, 0));
        split.addAll(hit);
        if (hit.isEmpty() && isApart(centre, radius, placed) && inside.test(centre)) {
          placed.insert(around(centre, POINT_SIZE), centre);
          add(centre);
        }
      }
    }
    split.forEach(this::split);
    return vertices.size() > before;
  }

  /** The triangle's constrained sides on which the opposite corner encroaches. */
  private List<Edge> encroachedSides(int[] triangle) {
    List<Edge> encroached = new ArrayList<>();
    for (int face = 0; face < 3; face++) {
      Edge edge = edges.get(Triangulation.key(triangle, face));
      if (edge != null && encroaches(vertices.get(triangle[face]), edge, OBTUSE)) {
        encroached.add(edge);
      }
    }
    return encroached;
  }

  /** The vector from a triangle's first corner to its circumcentre. */
  private double[] toCircumcentre(int[] triangle) {
    double[] u = side(triangle[0], triangle[1]);
    double[] v = side(triangle[0], triangle[2]);
    return Vectors.scaled(
        0.5 / Triangulation.doubleArea(vertices, triangle),
        new double[] {
          v[1] * Vectors.dot(u, u) - u[1] * Vectors.dot(v, v),
          u[0] * Vectors.dot(v, v) - v[0] * Vectors.dot(u, u)
        });
  }

  private static boolean isApart(double[] centre, double radius, Quadtree placed) {
    for (Object other : placed.query(around(centre, radius))) {
      if (Vectors.norm(Vectors.sum((double[]) other, -1, centre)) < SEPARATION * radius) {
        return false;
      }
    }
    return true;
  }

  private static Envelope around(double[] point, double radius) {
    return new Envelope(point[0] - radius, point[0] + radius, point[1] - radius, point[1] + radius);
  }

  /** A triangle in the sharp angle between two borders cannot be made better. */
  private boolean isSkinny(int[] triangle, double radius) {
    int face =
        IntStream.range(0, 3)
            .boxed()
            .min(Comparator.comparingDouble(f -> length(triangle, f)))
            .orElseThrow();
    Set<Integer> first = sources.getOrDefault(triangle[(face + 1) % 3], Set.of());
    Set<Integer> second = sources.getOrDefault(triangle[(face + 2) % 3], Set.of());
    boolean wedged =
        !edges.containsKey(Triangulation.key(triangle, face))
            && first.stream()
                .anyMatch(
                    one ->
                        second.stream()
                            .anyMatch(
                                other ->
                                    !one.equals(other) && meeting.contains(Set.of(one, other))));
    return radius > WORST_SHAPE * length(triangle, face)
        && length(triangle, face) > SHORTEST_EDGE
        && !wedged;
  }

  /**
   * Next to a corner, cuts fall at powers of two, so that those of two borders match and do not
   * encroach on each other without end (Ruppert's concentric shells).
   */
  private void split(Edge edge) {
    double length = Vectors.norm(side(edge.a(), edge.b()));
    double shell = Math.pow(2, Math.rint(Math.log(length / 2) / Math.log(2))) / length;
    double share =
        corners.contains(edge.a()) == corners.contains(edge.b())
            ? 0.5
            : corners.contains(edge.a()) ? shell : 1 - shell;
    if (length > SHORTEST_BORDER) {
      int middle =
          add(
              Triangulation.between(
                  vertices.get(edge.a()), vertices.get(edge.b()), edge.circle(), share));
      edges.remove(Triangulation.key(edge.a(), edge.b()));
      add(new Edge(edge.a(), middle, edge.circle(), edge.source()));
      add(new Edge(middle, edge.b(), edge.circle(), edge.source()));
    }
  }
}
