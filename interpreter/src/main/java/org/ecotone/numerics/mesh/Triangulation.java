package org.ecotone.numerics.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.geometry.Border;
import org.jspecify.annotations.Nullable;

/**
 * Counter-clockwise triangles that fill a shape, in coordinates scaled to its bounding box. Edges
 * in {@code arcs} follow a circle. A triangle is halved from its first corner (newest-vertex
 * bisection, Mitchell 1991), which keeps the mesh conforming and its angles bounded away from zero.
 *
 * @param borders the edges that lie on the shape's edge or on a jump
 * @param corners the vertices at which a solution may be singular
 * @param tips the corners at which fans have been cut
 */
record Triangulation(
    List<double[]> vertices,
    List<int[]> triangles,
    Map<Long, Border.Circle> arcs,
    Set<Long> borders,
    Set<Integer> corners,
    Set<Integer> tips) {

  /** 2⁶⁴ over the golden ratio. It spreads keys over a hash table, and being odd loses nothing. */
  private static final long SPREAD = 0x9E3779B97F4A7C15L;

  static long key(int a, int b) {
    return ((long) Math.min(a, b) << Integer.SIZE | Math.max(a, b)) * SPREAD;
  }

  /** The edge opposite a corner. */
  static long key(int[] triangle, int face) {
    return key(triangle[(face + 1) % 3], triangle[(face + 2) % 3]);
  }

  /** The point at a share of the way from a to b, along the shorter arc if there is a circle. */
  static double[] between(double[] a, double[] b, Border.@Nullable Circle circle, double share) {
    if (circle == null) {
      return new double[] {a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])};
    }
    double ax = a[0] - circle.x();
    double ay = a[1] - circle.y();
    double angle =
        share
            * Math.atan2(
                ax * (b[1] - a[1]) - ay * (b[0] - a[0]),
                ax * (b[0] - circle.x()) + ay * (b[1] - circle.y()));
    double versine = 2 * Math.pow(Math.sin(angle / 2), 2);
    return new double[] {
      a[0] - ax * versine - ay * Math.sin(angle), a[1] - ay * versine + ax * Math.sin(angle)
    };
  }

  /** Halves the marked triangles, and as many others as keep the mesh conforming. */
  Triangulation halved(IntPredicate marked) {
    return bisected(marked, 1);
  }

  /** The same, but cuts all three edges of a marked triangle, which leaves four. */
  Triangulation quartered(IntPredicate marked) {
    return bisected(marked, 3);
  }

  private Triangulation bisected(IntPredicate marked, int edges) {
    Set<Long> split = new HashSet<>();
    for (int t = 0; t < triangles.size(); t++) {
      for (int face = 0; face < edges && marked.test(t); face++) {
        split.add(key(triangles.get(t), face));
      }
    }
    if (split.isEmpty()) {
      return this;
    }
    for (boolean grown = true; grown; ) {
      grown = false;
      for (int[] triangle : triangles) {
        grown |=
            (split.contains(key(triangle, 1)) || split.contains(key(triangle, 2)))
                && split.add(key(triangle, 0));
      }
    }
    Triangulation finer =
        new Triangulation(
            new ArrayList<>(vertices),
            new ArrayList<>(),
            new HashMap<>(arcs),
            new HashSet<>(borders),
            corners,
            tips);
    Map<Long, Integer> midpoints = new HashMap<>();
    triangles.forEach(triangle -> finer.add(triangle, split, midpoints));
    return finer;
  }

  private void add(int[] triangle, Set<Long> split, Map<Long, Integer> midpoints) {
    long edge = key(triangle, 0);
    if (!split.contains(edge)) {
      triangles.add(triangle);
      return;
    }
    int middle =
        midpoints.computeIfAbsent(
            edge,
            unused -> {
              Border.Circle circle = arcs.get(edge);
              vertices.add(
                  between(vertices.get(triangle[1]), vertices.get(triangle[2]), circle, 0.5));
              for (long half :
                  new long[] {
                    key(triangle[1], vertices.size() - 1), key(triangle[2], vertices.size() - 1)
                  }) {
                if (circle != null) {
                  arcs.put(half, circle);
                }
                if (borders.contains(edge)) {
                  borders.add(half);
                }
              }
              return vertices.size() - 1;
            });
    add(new int[] {middle, triangle[0], triangle[1]}, split, midpoints);
    add(new int[] {middle, triangle[2], triangle[0]}, split, midpoints);
  }

  /** The square root of twice a triangle's area. */
  double width(int t) {
    return Math.sqrt(Math.abs(doubleArea(vertices, triangles.get(t))));
  }

  /** Positive if the triangle is counter-clockwise. */
  static double doubleArea(List<double[]> vertices, int[] triangle) {
    double[] a = vertices.get(triangle[0]);
    double[] b = vertices.get(triangle[1]);
    double[] c = vertices.get(triangle[2]);
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  }

  boolean touchesBorder(int t) {
    return IntStream.range(0, 3).anyMatch(face -> borders.contains(key(triangles.get(t), face)));
  }

  boolean touches(int t, Set<Integer> some) {
    return Arrays.stream(triangles.get(t)).anyMatch(some::contains);
  }

  /** Turns a triangle so that it is halved across its longest edge. */
  static int[] longestEdgeFirst(List<double[]> vertices, int[] triangle) {
    int face = 0;
    double longest = 0;
    for (int f = 0; f < 3; f++) {
      double length = distance(vertices, triangle[(f + 1) % 3], triangle[(f + 2) % 3]);
      if (length > longest) {
        longest = length;
        face = f;
      }
    }
    return new int[] {triangle[face], triangle[(face + 1) % 3], triangle[(face + 2) % 3]};
  }

  static double distance(List<double[]> vertices, int a, int b) {
    return Vectors.norm(Vectors.sum(vertices.get(a), -1, vertices.get(b)));
  }
}
