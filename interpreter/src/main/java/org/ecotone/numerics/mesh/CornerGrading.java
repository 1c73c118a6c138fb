package org.ecotone.numerics.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;

/**
 * Geometric grading towards corners. Cutting a small fan from the tip of one removes far more of
 * its singularity's error for each new cell than halving does (Gui and Babuška 1986). The mesh
 * stays conforming, and its borders stay where they are.
 */
final class CornerGrading {
  /** A wider corner is re-entrant. The margin keeps out points on a straight edge. */
  private static final double RE_ENTRANT = 1.01 * Math.PI;

  private final Triangulation triangulation;

  /** The corners at which a fan may be cut: those with no arc near. */
  private final BitSet eligible = new BitSet();

  /** By eligible vertex, the angle inside the shape. */
  private final double[] angles;

  private CornerGrading(Triangulation triangulation) {
    this.triangulation = triangulation;
    List<double[]> vertices = triangulation.vertices();
    angles = new double[vertices.size()];
    triangulation.corners().forEach(eligible::set);
    for (int[] triangle : triangulation.triangles()) {
      boolean curved = false;
      for (int k = 0; k < 3; k++) {
        curved |= triangulation.arcs().containsKey(Triangulation.key(triangle, k));
      }
      for (int k = 0; k < 3; k++) {
        if (curved) {
          eligible.clear(triangle[k]);
        } else if (eligible.get(triangle[k])) {
          angles[triangle[k]] +=
              angle(
                  vertices.get(triangle[k]),
                  vertices.get(triangle[(k + 1) % 3]),
                  vertices.get(triangle[(k + 2) % 3]));
        }
      }
    }
  }

  /**
   * Where a marked triangle touches a re-entrant corner, or is narrower than {@code small} and
   * touches any corner, cuts one fan for each ratio of new size to old. The other marked triangles
   * go to {@code halve}.
   */
  static Triangulation refine(
      Triangulation coarse,
      BitSet marked,
      double small,
      double[] ratios,
      Function<BitSet, Triangulation> halve) {
    CornerGrading fans = new CornerGrading(coarse);
    BitSet tips = new BitSet();
    BitSet others = new BitSet();
    marked.stream()
        .forEach(t -> fans.tip(t, small).ifPresentOrElse(tips::set, () -> others.set(t)));
    Triangulation finer = halve.apply(others);
    for (double ratio : ratios) {
      finer = cut(finer, tips, ratio);
    }
    return finer;
  }

  private static double angle(double[] tip, double[] a, double[] b) {
    double ax = a[0] - tip[0];
    double ay = a[1] - tip[1];
    double bx = b[0] - tip[0];
    double by = b[1] - tip[1];
    return Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  }

  /** The corner that makes a triangle rough: a re-entrant one, or any if the triangle is small. */
  private OptionalInt tip(int triangle, double small) {
    double least = triangulation.width(triangle) < small ? 0 : RE_ENTRANT;
    OptionalInt widest = OptionalInt.empty();
    for (int vertex : triangulation.triangles().get(triangle)) {
      if (eligible.get(vertex) && angles[vertex] > least) {
        least = angles[vertex];
        widest = OptionalInt.of(vertex);
      }
    }
    return widest;
  }

  /** Cuts a fan at each tip. Tips that share a triangle take turns. */
  private static Triangulation cut(Triangulation first, BitSet tips, double ratio) {
    Triangulation current = first;
    for (BitSet waiting = (BitSet) tips.clone(); !waiting.isEmpty(); ) {
      BitSet now = (BitSet) waiting.clone();
      for (int[] triangle : current.triangles()) {
        Arrays.stream(triangle).filter(now::get).sorted().skip(1).forEach(now::clear);
      }
      current = cutApart(current, now, ratio);
      waiting.andNot(now);
    }
    return current;
  }

  private static Triangulation cutApart(Triangulation coarse, BitSet tips, double ratio) {
    List<double[]> vertices = new ArrayList<>(coarse.vertices());
    Set<Long> borders = new HashSet<>(coarse.borders());
    List<int[]> triangles = new ArrayList<>();
    Map<Long, Integer> cuts = new HashMap<>();
    for (int[] triangle : coarse.triangles()) {
      int k = tips.get(triangle[0]) ? 0 : tips.get(triangle[1]) ? 1 : 2;
      int tip = triangle[k];
      if (!tips.get(tip)) {
        triangles.add(triangle);
        continue;
      }
      int[] far = {triangle[(k + 1) % 3], triangle[(k + 2) % 3]};
      int[] near = new int[2];
      for (int side = 0; side < 2; side++) {
        long edge = Triangulation.key(tip, far[side]);
        near[side] = cuts.computeIfAbsent(edge, unused -> vertices.size());
        if (near[side] == vertices.size()) {
          vertices.add(
              Triangulation.between(vertices.get(tip), vertices.get(far[side]), null, ratio));
        }
        if (borders.contains(edge)) {
          borders.add(Triangulation.key(tip, near[side]));
          borders.add(Triangulation.key(near[side], far[side]));
        }
      }
      boolean firstDiagonal =
          Triangulation.distance(vertices, near[0], far[1])
              < Triangulation.distance(vertices, near[1], far[0]);
      for (int[] piece :
          new int[][] {
            {tip, near[0], near[1]},
            {near[0], far[firstDiagonal ? 1 : 0], near[1]},
            {near[firstDiagonal ? 0 : 1], far[0], far[1]}
          }) {
        triangles.add(Triangulation.longestEdgeFirst(vertices, piece));
      }
    }
    Set<Integer> allTips = new HashSet<>(coarse.tips());
    tips.stream().forEach(allTips::add);
    return new Triangulation(
        vertices, triangles, coarse.arcs(), borders, coarse.corners(), allTips);
  }
}
