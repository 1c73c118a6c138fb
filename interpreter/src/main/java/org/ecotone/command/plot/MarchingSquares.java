package org.ecotone.command.plot;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ecotone.figure.Scale;

/**
 * The area where a condition holds, by marching squares: the plane form of marching cubes (Lorensen
 * and Cline 1987). Each crossing of a cell's edge is found by bisection, and so is a point half way
 * along each segment, which rounds the border. A piece that holds no node of the grid is missed.
 */
final class MarchingSquares {
  /** Places a crossing within 1/256 of a cell, which is below a pixel on the coarsest grid. */
  private static final int BISECTIONS = 7;

  /** The middle of an arc is sought this share of its chord to each side of it. */
  private static final double BULGE = 0.2;

  /** Its bracket starts narrower than a cell, so fewer rounds do as well. */
  private static final int BULGE_BISECTIONS = BISECTIONS - 2;

  private static final int CORNERS = 4;

  /** Where a point lies. */
  enum Side {
    INSIDE,
    OUTSIDE,
    /** The errors could have decided it, as they do on the border. It is drawn as outside. */
    UNDECIDED;

    static Side of(boolean inside) {
      return inside ? INSIDE : OUTSIDE;
    }
  }

  /** Evaluates a batch of points. */
  interface Condition {
    List<Side> at(List<double[]> points);
  }

  /**
   * Polygons that tile the area, and its border with gaps between its pieces. It is {@code
   * undecided} if the condition is so at all corners of some cell.
   */
  record Outline(List<List<double[]>> polygons, Polyline border, boolean undecided) {}

  /** A point inside and one outside, as shares of the axes, closing in on the border. */
  private static final class Bracket {
    private double[] inside;
    private double[] outside;

    Bracket(double[] inside, double[] outside) {
      this.inside = inside;
      this.outside = outside;
    }

    double[] middle() {
      return new double[] {(inside[0] + outside[0]) / 2, (inside[1] + outside[1]) / 2};
    }

    void halve(Side atMiddle) {
      if (atMiddle == Side.INSIDE) {
        inside = middle();
      } else {
        outside = middle();
      }
    }
  }

  /** A piece of the border within one cell, with the area on its left. */
  private record Arc(Bracket from, Bracket middle, Bracket to) {}

  private final Scale across;
  private final Scale up;
  private final int cells;
  private final Condition condition;

  /** As shares of the axes, row by row from the bottom. */
  private final List<double[]> nodes = new ArrayList<>();

  private final List<Side> sides;

  /** By the two nodes of the edge that is crossed. */
  private final Map<Set<Integer>, Bracket> crossings = new LinkedHashMap<>();

  private final List<Arc> arcs = new ArrayList<>();

  private MarchingSquares(Scale across, Scale up, int cells, Condition condition) {
    this.across = across;
    this.up = up;
    this.cells = cells;
    this.condition = condition;
    for (int j = 0; j <= cells; j++) {
      for (int i = 0; i <= cells; i++) {
        nodes.add(new double[] {(double) i / cells, (double) j / cells});
      }
    }
    sides = condition.at(nodes.stream().map(this::placed).toList());
  }

  /** On a grid with so many cells along each side. */
  static Outline of(Scale across, Scale up, int cells, Condition condition) {
    return new MarchingSquares(across, up, cells, condition).outline();
  }

  private Outline outline() {
    int width = cells + 1;
    for (int node = 0; node < nodes.size(); node++) {
      if (node % width < cells) {
        noteCrossing(node, node + 1);
      }
      if (node + width < nodes.size()) {
        noteCrossing(node, node + width);
      }
    }
    bisect(List.copyOf(crossings.values()), BISECTIONS);
    List<List<Bracket>> polygons = new ArrayList<>();
    boolean undecided = false;
    for (int cell = 0; cell < cells * cells; cell++) {
      int first = cell / cells * width + cell % cells;
      int[] corners = {first, first + 1, first + width + 1, first + width};
      undecided |= IntStream.of(corners).allMatch(corner -> sides.get(corner) == Side.UNDECIDED);
      polygons.add(clip(corners));
    }
    bisect(arcs.stream().map(Arc::middle).toList(), BULGE_BISECTIONS);
    return new Outline(
        polygons.stream()
            .filter(polygon -> !polygon.isEmpty())
            .map(polygon -> polygon.stream().map(point -> placed(point.middle())).toList())
            .toList(),
        new Polyline(border(0), border(1)),
        undecided);
  }

  private boolean isInside(int node) {
    return sides.get(node) == Side.INSIDE;
  }

  private void noteCrossing(int node, int other) {
    if (isInside(node) != isInside(other)) {
      crossings.put(
          Set.of(node, other),
          new Bracket(
              nodes.get(isInside(node) ? node : other), nodes.get(isInside(node) ? other : node)));
    }
  }

  /** On the edge that leaves a corner anticlockwise. */
  private Optional<Bracket> crossing(int[] corners, int corner) {
    return Optional.ofNullable(
        crossings.get(Set.of(corners[corner % CORNERS], corners[(corner + 1) % CORNERS])));
  }

  /** The part of a cell that is inside, anticlockwise. Notes the arcs that bound it. */
  private List<Bracket> clip(int[] corners) {
    List<Bracket> polygon = new ArrayList<>();
    for (int c = 0; c < CORNERS; c++) {
      if (isInside(corners[c])) {
        polygon.add(new Bracket(nodes.get(corners[c]), nodes.get(corners[c])));
      }
      Optional<Bracket> crossing = crossing(corners, c);
      crossing.ifPresent(polygon::add);
      if (crossing.isPresent() && isInside(corners[c])) {
        Bracket back =
            IntStream.range(c + 1, c + CORNERS)
                .mapToObj(next -> crossing(corners, next))
                .flatMap(Optional::stream)
                .findFirst()
                .orElseThrow();
        Bracket middle = acrossChord(crossing.get().middle(), back.middle());
        polygon.add(middle);
        arcs.add(new Arc(crossing.get(), middle, back));
      }
    }
    return polygon;
  }

  /** Across the middle of a chord that has the area on its left. */
  private static Bracket acrossChord(double[] from, double[] to) {
    DoubleFunction<double[]> left =
        share ->
            new double[] {
              (from[0] + to[0]) / 2 - share * (to[1] - from[1]),
              (from[1] + to[1]) / 2 + share * (to[0] - from[0])
            };
    return new Bracket(left.apply(BULGE), left.apply(-BULGE));
  }

  private void bisect(List<Bracket> brackets, int rounds) {
    for (int round = 0; round < rounds; round++) {
      List<Side> found =
          condition.at(brackets.stream().map(bracket -> placed(bracket.middle())).toList());
      for (int i = 0; i < found.size(); i++) {
        brackets.get(i).halve(found.get(i));
      }
    }
  }

  /** One coordinate of the points of all arcs, with a gap after each arc. */
  private double[] border(int coordinate) {
    DoubleStream.Builder values = DoubleStream.builder();
    for (Arc arc : arcs) {
      for (Bracket point : List.of(arc.from(), arc.middle(), arc.to())) {
        values.add(placed(point.middle())[coordinate]);
      }
      values.add(Double.NaN);
    }
    return values.build().toArray();
  }

  private double[] placed(double[] share) {
    return new double[] {
      across.at(Math.max(0, Math.min(1, share[0]))), up.at(Math.max(0, Math.min(1, share[1])))
    };
  }
}
