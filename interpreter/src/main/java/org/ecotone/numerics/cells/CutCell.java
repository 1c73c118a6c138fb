package org.ecotone.numerics.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.symbolic.Range;

/**
 * A cell that lines cross, as trapezoids in which nothing jumps. It is the slab decomposition of de
 * Berg, Cheong, van Kreveld and Overmars (2008, section 6.1). The pieces are in order of slab, and
 * then from below.
 */
final class CutCell {
  /** Lengths below this share of the cell are rounding, even in the millions of a UTM northing. */
  static final double NEGLIGIBLE = 1e-8;

  final Range xs;
  final Range ys;
  final List<Trapezoid> pieces = new ArrayList<>();

  /** The first piece of each slab, and one past the last. */
  final int[] slabs;

  /** Where lines cross the level of the cell's centre. */
  private final double[] crossings;

  /** Each segment runs from left to right, and may reach beyond the cell. */
  CutCell(Range xs, Range ys, List<Border.Segment> segments) {
    this.xs = xs;
    this.ys = ys;
    List<Border.Segment> sorted = new ArrayList<>(segments);
    sorted.sort(Comparator.comparingDouble(Border.Segment::x1));
    double[] lines = slabLines(sorted);
    slabs = new int[lines.length];
    List<Border.Segment> active = new ArrayList<>();
    for (int slab = 0, next = 0; slab + 1 < lines.length; slab++) {
      double middle = (lines[slab] + lines[slab + 1]) / 2;
      while (next < sorted.size() && sorted.get(next).x1() < middle) {
        active.add(sorted.get(next++));
      }
      active.removeIf(segment -> segment.x2() <= middle);
      addSlab(lines[slab], lines[slab + 1], active);
      slabs[slab + 1] = pieces.size();
    }
    crossings =
        sorted.stream()
            .mapToDouble(segment -> crossing(segment, ys.middle()))
            .filter(x -> x > xs.low() && x < xs.high())
            .sorted()
            .toArray();
  }

  /** NaN if the segment does not reach this level. */
  private static double crossing(Border.Segment s, double y) {
    return (s.y1() <= y) == (s.y2() <= y)
        ? Double.NaN
        : s.x1() + (s.x2() - s.x1()) * (y - s.y1()) / (s.y2() - s.y1());
  }

  static double height(Border.Segment s, double x) {
    return s.y1() + (s.y2() - s.y1()) * (x - s.x1()) / (s.x2() - s.x1());
  }

  private double[] slabLines(List<Border.Segment> sorted) {
    DoubleStream.Builder found = DoubleStream.builder();
    for (int i = 0; i < sorted.size(); i++) {
      Border.Segment s = sorted.get(i);
      found.add(s.x1()).add(s.x2()).add(crossing(s, ys.low())).add(crossing(s, ys.high()));
      for (int j = i + 1; j < sorted.size() && sorted.get(j).x1() < s.x2(); j++) {
        Border.Segment other = sorted.get(j);
        double end = Math.min(s.x2(), other.x2());
        double before = height(s, other.x1()) - other.y1();
        double after = height(s, end) - height(other, end);
        if (before * after < 0) {
          found.add(other.x1() + (end - other.x1()) * before / (before - after));
        }
      }
    }
    double least = NEGLIGIBLE * xs.width();
    DoubleStream.Builder lines = DoubleStream.builder().add(xs.low());
    double last = xs.low();
    for (double x : found.build().sorted().toArray()) {
      if (x > last + least && x < xs.high() - least) {
        lines.add(x);
        last = x;
      }
    }
    return lines.add(xs.high()).build().toArray();
  }

  private void addSlab(double left, double right, List<Border.Segment> active) {
    double middle = (left + right) / 2;
    double least = NEGLIGIBLE * ys.width();
    active.sort(Comparator.comparingDouble(segment -> height(segment, middle)));
    double floorLeft = ys.low();
    double floorRight = ys.low();
    for (Border.Segment segment : active) {
      double level = height(segment, middle);
      if (level > (floorLeft + floorRight) / 2 + least && level < ys.high() - least) {
        double roofLeft = Math.max(floorLeft, Math.min(ys.high(), height(segment, left)));
        double roofRight = Math.max(floorRight, Math.min(ys.high(), height(segment, right)));
        add(new Trapezoid(left, right, floorLeft, floorRight, roofLeft, roofRight));
        floorLeft = roofLeft;
        floorRight = roofRight;
      }
    }
    add(new Trapezoid(left, right, floorLeft, floorRight, ys.high(), ys.high()));
  }

  private void add(Trapezoid piece) {
    if (piece.area() > 0) {
      pieces.add(piece);
    }
  }

  int slabCount() {
    return slabs.length - 1;
  }

  /** The piece that holds a point, or the nearest. */
  int locate(double x, double y) {
    int low = 0;
    int high = slabCount();
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (pieces.get(slabs[middle]).left() <= x) {
        low = middle;
      } else {
        high = middle;
      }
    }
    int piece = slabs[low];
    Trapezoid first = pieces.get(piece);
    double across = (x - first.left()) / (first.right() - first.left());
    while (piece + 1 < slabs[low + 1] && pieces.get(piece).roof(across) <= y) {
      piece++;
    }
    return piece;
  }

  /**
   * The coordinates, ascending, between which the line through the centre along an axis is uniform.
   */
  double[] breaks(int axis) {
    if (axis == 0) {
      return DoubleStream.concat(Arrays.stream(crossings), DoubleStream.of(xs.low(), xs.high()))
          .sorted()
          .toArray();
    }
    DoubleStream.Builder levels = DoubleStream.builder().add(ys.low());
    int last = locate(xs.middle(), ys.high());
    for (int k = locate(xs.middle(), ys.low()); k <= last; k++) {
      Trapezoid piece = pieces.get(k);
      levels.add(piece.roof((xs.middle() - piece.left()) / (piece.right() - piece.left())));
    }
    return levels.build().toArray();
  }
}
