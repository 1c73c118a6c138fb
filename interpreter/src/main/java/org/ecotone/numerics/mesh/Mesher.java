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
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.geometry.Border;
import org.ecotone.runtime.Failure;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.quadtree.Quadtree;
import org.locationtech.jts.index.strtree.STRtree;
import org.tinfour.common.IConstraint;
import org.tinfour.common.LinearConstraint;
import org.tinfour.common.SimpleTriangle;
import org.tinfour.common.Vertex;
import org.tinfour.standard.IncrementalTin;

/**
 * The first triangulation of a shape: Tinfour's constrained Delaunay triangulation, improved in
 * rounds by Ruppert's (1995) rules. They are applied here, not by Tinfour's refiner, because a
 * point added to an arc must lie on its circle.
 */
final class Mesher {
  private static final int MAX_ROUNDS = 24;
  private static final int MAX_VERTICES = 300_000;
  private static final int MAX_WALKS = 8000;

  /** Circumradius over shortest edge: angles of about 17 degrees, which is ample at high degree. */
  private static final double WORST_SHAPE = 1.7;

  private static final double WIDEST = 0.3;

  /** A constrained edge between two vertices. */
  private record Edge(int a, int b, Border.@Nullable Circle circle, int source) {}

  private final Predicate<double[]> inside;
  private final List<double[]> vertices = new ArrayList<>();
  private final Map<Long, Edge> edges = new LinkedHashMap<>();

  /** For a vertex that was added on a border, or is given, the borders that pass through it. */
  private final Map<Integer, Set<Integer>> sources = new HashMap<>();

  private final Set<Set<Integer>> meeting = new HashSet<>();
  private final Set<Integer> corners = new HashSet<>();

  private Mesher(Predicate<double[]> inside) {
    this.inside = inside;
  }

  static Triangulation triangulate(List<Border> borders, Predicate<double[]> inside) {
    Mesher mesher = new Mesher(inside);
    Map<List<Double>, Integer> numbers = new HashMap<>();
    ToIntFunction<double[]> number =
        point ->
            numbers.computeIfAbsent(
                List.of(point[0] + 0.0, point[1] + 0.0), unused -> mesher.add(point));
    for (Arrangement.Piece piece : Arrangement.of(borders)) {
      if (!Arrays.equals(piece.from(), piece.to()) && mesher.touchesShape(piece)) {
        mesher.add(
            new Edge(
                number.applyAsInt(piece.from()),
                number.applyAsInt(piece.to()),
                piece.circle(),
                piece.source()));
      }
    }
    mesher.sources.forEach(
        (vertex, through) -> {
          if (through.size() > 1) {
            mesher.corners.add(vertex);
            through.forEach(
                one ->
                    through.stream()
                        .filter(other -> other > one)
                        .forEach(other -> mesher.meeting.add(Set.of(one, other))));
          }
        });
    if (mesher.vertices.size() < 3) {
      throw Failure.invalid(null, "The shape is empty.", "");
    }
    return mesher.run();
  }

  private boolean touchesShape(Arrangement.Piece piece) {
    double[] middle = Triangulation.between(piece.from(), piece.to(), piece.circle(), 0.5);
    double[] normal = {piece.from()[1] - piece.to()[1], piece.to()[0] - piece.from()[0]};
    double step = 1e-7 / Vectors.norm(normal);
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
    List<int[]> triangles = delaunay();
    for (int round = 0;
        round < MAX_ROUNDS && vertices.size() < MAX_VERTICES && improve(triangles);
        round++) {
      triangles = delaunay();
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

  /** The triangles inside the shape. */
  private List<int[]> delaunay() {
    // Tinfour merges points nearer than a fraction of the spacing that it is told of.
    IncrementalTin tin = new IncrementalTin(1e-5);
    List<Vertex> points =
        IntStream.range(0, vertices.size())
            .mapToObj(i -> new Vertex(vertices.get(i)[0], vertices.get(i)[1], 0, i))
            .toList();
    tin.add(
        IntStream.range(0, 4)
            .mapToObj(i -> new Vertex(i % 2 * 5 - 2.1, i / 2 == 0 ? -2.3 : 3.2, 0, -1))
            .toList(),
        null);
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
    return withinShape(all);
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
      throw Failure.limit(
          null,
          "The shape and its zones have more than " + MAX_WALKS + " separate outlines.",
          "Merge or leave out the smallest pieces.");
    }
    return walks;
  }

  /**
   * Each region between borders is judged by its largest triangle whose centroid is not between an
   * arc and its chord.
   */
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
      if (!region.isEmpty()
          && region.stream().flatMapToInt(Arrays::stream).allMatch(vertex -> vertex >= 0)
          && inside.test(
              centroid(
                  Collections.max(
                      region,
                      Comparator.comparing(this::isClearOfArcs)
                          .thenComparingDouble(this::doubleArea))))) {
        kept.addAll(region);
      }
    }
    return kept;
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

  private double[] side(int from, int to) {
    return Vectors.sum(vertices.get(to), -1, vertices.get(from));
  }

  private double doubleArea(int[] triangle) {
    double[] u = side(triangle[0], triangle[1]);
    double[] v = side(triangle[0], triangle[2]);
    return u[0] * v[1] - u[1] * v[0];
  }

  private double length(int[] triangle, int face) {
    return Vectors.norm(side(triangle[(face + 1) % 3], triangle[(face + 2) % 3]));
  }

  /** Whether a point sees an edge under more than about a right angle. */
  private boolean encroaches(double[] point, Edge edge, double cosine) {
    double[] u = Vectors.sum(vertices.get(edge.a()), -1, point);
    double[] v = Vectors.sum(vertices.get(edge.b()), -1, point);
    return Vectors.dot(u, v) < cosine * Vectors.norm(u) * Vectors.norm(v);
  }

  /**
   * One round: splits crowded borders, and puts points at the centres of bad triangles. False if
   * there are none.
   */
  private boolean improve(List<int[]> triangles) {
    STRtree index = new STRtree();
    edges
        .values()
        .forEach(
            edge ->
                index.insert(
                    around(
                        Triangulation.between(
                            vertices.get(edge.a()), vertices.get(edge.b()), null, 0.5),
                        Vectors.norm(side(edge.a(), edge.b())) / 2),
                    edge));
    Set<Edge> split = new LinkedHashSet<>();
    Quadtree placed = new Quadtree();
    int before = vertices.size();
    for (int[] triangle : triangles) {
      List<Edge> crowded =
          IntStream.range(0, 3)
              .boxed()
              .flatMap(
                  face ->
                      Stream.ofNullable(edges.get(Triangulation.key(triangle, face)))
                          .filter(edge -> encroaches(vertices.get(triangle[face]), edge, -0.5)))
              .toList();
      split.addAll(crowded);
      double[] u = side(triangle[0], triangle[1]);
      double[] v = side(triangle[0], triangle[2]);
      double[] offset =
          Vectors.scaled(
              0.5 / doubleArea(triangle),
              new double[] {
                v[1] * Vectors.dot(u, u) - u[1] * Vectors.dot(v, v),
                u[0] * Vectors.dot(v, v) - v[0] * Vectors.dot(u, u)
              });
      double radius = Vectors.norm(offset);
      if (crowded.isEmpty()
          && Double.isFinite(radius)
          && (radius > WIDEST || isSkinny(triangle, radius))) {
        double[] centre = Vectors.sum(vertices.get(triangle[0]), 1, offset);
        List<Edge> hit = new ArrayList<>();
        index.query(around(centre, 0), edge -> hit.add((Edge) edge));
        hit.removeIf(edge -> !encroaches(centre, edge, 0));
        AtomicBoolean taken = new AtomicBoolean();
        placed.query(
            around(centre, radius),
            other ->
                taken.compareAndSet(
                    false, Vectors.norm(Vectors.sum((double[]) other, -1, centre)) < 0.9 * radius));
        split.addAll(hit);
        if (hit.isEmpty() && !taken.get() && inside.test(centre)) {
          placed.insert(around(centre, 1e-9), centre);
          add(centre);
        }
      }
    }
    split.forEach(this::split);
    return vertices.size() > before;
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
        && length(triangle, face) > 1e-6
        && !wedged;
  }

  /**
   * Next to a corner, cuts fall at powers of two, so that those of two borders match and do not
   * chase each other.
   */
  private void split(Edge edge) {
    double length = Vectors.norm(side(edge.a(), edge.b()));
    double shell = Math.pow(2, Math.rint(Math.log(length / 2) / Math.log(2))) / length;
    double share =
        corners.contains(edge.a()) == corners.contains(edge.b())
            ? 0.5
            : corners.contains(edge.a()) ? shell : 1 - shell;
    if (length > 1e-5) {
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
