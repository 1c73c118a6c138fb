package org.ecotone.numerics.cells;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ecotone.problem.symbolic.Range;

/**
 * The pieces of a cell in which a condition holds: their faces, their edge and their connections.
 */
final class PartialCell {
  /** Along a side of the cell, the stretches that belong to some of its pieces. */
  record Stretches(List<Range> parts) {
    static final Stretches NONE = new Stretches(List.of());

    /** The stretches of this that are not in the other. Both ascend. */
    List<Range> without(Stretches other, double least) {
      List<Range> left = new ArrayList<>();
      for (Range own : parts) {
        double from = own.low();
        for (Range taken : other.parts) {
          if (taken.low() < own.high() && taken.high() > from) {
            left.add(new Range(from, taken.low()));
            from = taken.high();
          }
        }
        left.add(new Range(from, own.high()));
      }
      left.removeIf(part -> !(part.width() > least));
      return left;
    }

    /** With neighbours made one, since an arc cuts a side into hundreds. */
    Stretches joined() {
      List<Range> runs = new ArrayList<>();
      for (Range part : parts) {
        boolean continues = !runs.isEmpty() && runs.get(runs.size() - 1).high() >= part.low();
        runs.add(continues ? new Range(runs.remove(runs.size() - 1).low(), part.high()) : part);
      }
      return new Stretches(runs);
    }

    double overlap(Stretches other) {
      return length(parts) - length(without(other, 0));
    }

    private static double length(List<Range> ranges) {
      return ranges.stream().mapToDouble(Range::width).sum();
    }
  }

  final CutCell cut;
  private final BitSet inside;

  /**
   * The sides of the largest connected part, low and high along each axis. Only it joins the
   * neighbours, so a thin barrier does not leak.
   */
  private final List<Stretches> open = new ArrayList<>();

  /** The connected parts, from the largest down. */
  private final List<BitSet> parts;

  final double area;

  PartialCell(CutCell cut, BitSet inside) {
    this.cut = cut;
    this.inside = inside;
    area = inside.stream().mapToDouble(piece -> cut.pieces.get(piece).area()).sum();
    parts = isWhole() ? List.of(inside) : connectedParts();
    BitSet largest = parts.get(0);
    for (int side = 0; side < 4; side++) {
      open.add(side(largest, side / 2, side % 2 == 1).joined());
    }
  }

  boolean isWhole() {
    return inside.cardinality() == cut.pieces.size();
  }

  boolean holds(double x, double y) {
    return inside.get(cut.locate(x, y));
  }

  List<Trapezoid> pieces() {
    return inside.stream().mapToObj(cut.pieces::get).toList();
  }

  /** Whether a point lies in the part that joins the neighbours. */
  boolean joinsAt(double x, double y) {
    return parts.get(0).get(cut.locate(x, y));
  }

  /**
   * The sides of the part that holds a point, if that is not the largest: low and high along each
   * axis.
   */
  List<Stretches> sidesOfLesserPart(double x, double y) {
    int piece = cut.locate(x, y);
    return parts.stream()
        .skip(1)
        .filter(part -> part.get(piece))
        .flatMap(
            part ->
                IntStream.range(0, 4)
                    .mapToObj(side -> side(part, side / 2, side % 2 == 1).joined()))
        .toList();
  }

  boolean isConnected() {
    return parts.size() == 1;
  }

  private List<BitSet> connectedParts() {
    int[] roots = IntStream.range(0, cut.pieces.size()).toArray();
    for (int slab = 0; slab < cut.slabCount(); slab++) {
      for (int k = cut.slabs[slab]; k < cut.slabs[slab + 1]; k++) {
        if (k > cut.slabs[slab]) {
          join(roots, k - 1, k);
        }
        for (int before = slab > 0 ? cut.slabs[slab - 1] : k; before < cut.slabs[slab]; before++) {
          Trapezoid left = cut.pieces.get(before);
          Trapezoid right = cut.pieces.get(k);
          if (Math.min(left.roofRight(), right.roofLeft())
                  - Math.max(left.floorRight(), right.floorLeft())
              > least(1)) {
            join(roots, before, k);
          }
        }
      }
    }
    double[] areas = new double[roots.length];
    inside.stream().forEach(piece -> areas[root(roots, piece)] += cut.pieces.get(piece).area());
    Map<Integer, BitSet> byRoot = new TreeMap<>();
    inside.stream()
        .forEach(
            piece -> byRoot.computeIfAbsent(root(roots, piece), unused -> new BitSet()).set(piece));
    return byRoot.entrySet().stream()
        .sorted(Comparator.comparingDouble(part -> -areas[part.getKey()]))
        .map(Map.Entry::getValue)
        .toList();
  }

  private void join(int[] roots, int one, int other) {
    if (inside.get(one) && inside.get(other)) {
      roots[root(roots, other)] = root(roots, one);
    }
  }

  private static int root(int[] roots, int piece) {
    int at = piece;
    while (roots[at] != at) {
      roots[at] = roots[roots[at]];
      at = roots[at];
    }
    return at;
  }

  private double least(int axis) {
    return CutCell.NEGLIGIBLE * (axis == 0 ? cut.xs : cut.ys).width();
  }

  Stretches side(int axis, boolean high) {
    return side(inside, axis, high);
  }

  /** The same, of the part that joins the neighbours. */
  Stretches openSide(int axis, boolean high) {
    return open.get(2 * axis + (high ? 1 : 0));
  }

  private Stretches side(BitSet chosen, int axis, boolean high) {
    if (axis == 0) {
      return slabSide(chosen, high ? cut.slabCount() - 1 : 0, high);
    }
    List<Range> parts = new ArrayList<>();
    for (int slab = 0; slab < cut.slabCount(); slab++) {
      int piece = high ? cut.slabs[slab + 1] - 1 : cut.slabs[slab];
      if (chosen.get(piece)) {
        parts.add(cut.pieces.get(piece).xs());
      }
    }
    return new Stretches(parts);
  }

  private Stretches slabSide(BitSet chosen, int slab, boolean right) {
    List<Range> parts = new ArrayList<>();
    for (int k = cut.slabs[slab]; k < cut.slabs[slab + 1]; k++) {
      Trapezoid piece = cut.pieces.get(k);
      if (chosen.get(k)) {
        parts.add(
            right
                ? new Range(piece.floorRight(), piece.roofRight())
                : new Range(piece.floorLeft(), piece.roofLeft()));
      }
    }
    return new Stretches(parts);
  }

  /** The stretches of the edge that lie within the cell. */
  List<Wall> walls(int cell) {
    List<Wall> walls = new ArrayList<>();
    for (int slab = 0; slab < cut.slabCount() && !isWhole(); slab++) {
      for (int k = cut.slabs[slab] + 1; k < cut.slabs[slab + 1]; k++) {
        if (inside.get(k) != inside.get(k - 1)) {
          Trapezoid above = cut.pieces.get(k);
          double run = above.right() - above.left();
          double rise = above.floorRight() - above.floorLeft();
          double length = Math.hypot(run, rise);
          double sign = inside.get(k) ? -1 : 1;
          walls.add(
              new Wall(
                  cell,
                  above.x(0.5),
                  above.floor(0.5),
                  length,
                  -sign * rise / length,
                  sign * run / length));
        }
      }
      if (slab > 0) {
        double x = cut.pieces.get(cut.slabs[slab]).left();
        Stretches left = slabSide(inside, slab - 1, true);
        Stretches right = slabSide(inside, slab, false);
        left.without(right, least(1))
            .forEach(part -> walls.add(Wall.across(cell, 0, true, x, part)));
        right
            .without(left, least(1))
            .forEach(part -> walls.add(Wall.across(cell, 0, false, x, part)));
      }
    }
    return walls;
  }

  /**
   * How far the region reaches one way from a coordinate, on the line through the centre along an
   * axis; infinite if it reaches the side.
   */
  double clearance(int axis, boolean high, double start) {
    double[] breaks = cut.breaks(axis);
    for (int n = 1; n < breaks.length; n++) {
      int k = high ? n : breaks.length - n;
      double from = high ? Math.max(start, breaks[k - 1]) : breaks[k - 1];
      double to = high ? breaks[k] : Math.min(start, breaks[k]);
      double middle = (from + to) / 2;
      if (to - from > least(axis)
          && !(axis == 0 ? holds(middle, cut.ys.middle()) : holds(cut.xs.middle(), middle))) {
        return high ? from - start : start - to;
      }
    }
    return Double.POSITIVE_INFINITY;
  }
}
