package org.ecotone.problem.geometry.offset;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ecotone.problem.geometry.Arc;
import org.ecotone.problem.geometry.Border.Circle;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.hprtree.HilbertEncoder;

/**
 * Finds the parts of a curve that no neighbourhood covers. The neighbourhoods are the leaves, in
 * Hilbert order, of a binary tree of bounding circles. Nearer ones are tried first, so a curve deep
 * inside the buffer is soon gone.
 */
final class NeighbourhoodTree {
  /** The finest Hilbert curve that JTS encodes well. */
  private static final int HILBERT_LEVEL = 15;

  /** A stretch of a curve, between two shares of the way along it. */
  record Stretch(double start, double end) {}

  private final List<Neighbourhood> leaves;

  /** The first child of node n is n + 1, and the second follows all the first's descendants. */
  private final Circle[] bounds;

  private final double rounding;

  /** Points that are nearer than {@code rounding} cannot be told apart. */
  NeighbourhoodTree(List<Neighbourhood> all, double rounding) {
    this.rounding = rounding;
    Envelope extent = new Envelope();
    all.forEach(one -> extent.expandToInclude(one.edge().from()));
    extent.expandBy(rounding);
    HilbertEncoder encoder = new HilbertEncoder(HILBERT_LEVEL, extent);
    leaves =
        IntStream.range(0, all.size())
            .mapToLong(
                i ->
                    (long) encoder.encode(new Envelope(all.get(i).edge().from())) << Integer.SIZE
                        | i)
            .sorted()
            .mapToObj(key -> all.get((int) key))
            .toList();
    bounds = new Circle[2 * all.size()];
    build(0, 0, all.size());
  }

  private Circle build(int node, int low, int high) {
    int middle = (low + high) / 2;
    bounds[node] =
        high - low == 1
            ? leaves.get(low).bound()
            : enclosing(
                build(node + 1, low, middle), build(node + 2 * (middle - low), middle, high));
    return bounds[node];
  }

  static Circle enclosing(Circle a, Circle b) {
    double apart = Arc.norm(b.x() - a.x(), b.y() - a.y());
    if (apart <= Math.abs(a.radius() - b.radius())) {
      return a.radius() > b.radius() ? a : b;
    }
    double radius = (apart + a.radius() + b.radius()) / 2;
    double share = (radius - a.radius()) / apart;
    return new Circle(a.x() + share * (b.x() - a.x()), a.y() + share * (b.y() - a.y()), radius);
  }

  /**
   * The stretches of a curve that have nothing covered just to their right. Judging there, and not
   * on the curve, closes a gap that is exactly twice the distance wide.
   */
  List<Stretch> uncovered(Arc curve) {
    Search search = new Search(curve);
    search.visit(0, 0, leaves.size());
    return search.left;
  }

  private final class Search {
    private final Arc curve;
    private List<Stretch> left = List.of(new Stretch(0, 1));

    /** All that is left lies within {@link #slack} of this chord. */
    private Arc chord;

    private double slack;

    Search(Arc curve) {
      this.curve = curve;
      chord = Arc.straight(curve.from(), curve.to());
      slack = curve.sagitta() + 2 * rounding;
    }

    private double distance(int node) {
      return chord.distance(bounds[node].x(), bounds[node].y());
    }

    void visit(int node, int low, int high) {
      if (left.isEmpty() || distance(node) > bounds[node].radius() + slack) {
        return;
      } else if (high - low == 1) {
        subtract(leaves.get(low));
        return;
      }
      int middle = (low + high) / 2;
      int second = node + 2 * (middle - low);
      if (distance(node + 1) < distance(second)) {
        visit(node + 1, low, middle);
        visit(second, middle, high);
      } else {
        visit(second, middle, high);
        visit(node + 1, low, middle);
      }
    }

    private void subtract(Neighbourhood near) {
      List<Double> cuts = new ArrayList<>();
      near.cut(curve, 2 * rounding, cuts::add);
      cuts.sort(null);
      List<Stretch> kept = new ArrayList<>();
      for (Stretch stretch : left) {
        double start = stretch.start();
        for (double cut : cuts) {
          if (cut > start && cut < stretch.end()) {
            keep(new Stretch(start, cut), near, kept);
            start = cut;
          }
        }
        keep(new Stretch(start, stretch.end()), near, kept);
      }
      left = kept;
      if (!kept.isEmpty()) {
        Arc span = curve.part(kept.get(0).start(), kept.get(kept.size() - 1).end());
        chord = Arc.straight(span.from(), span.to());
        slack = span.sagitta() + 2 * rounding;
      }
    }

    private void keep(Stretch stretch, Neighbourhood near, List<Stretch> kept) {
      double middle = (stretch.start() + stretch.end()) / 2;
      Coordinate beside = curve.normal(middle).multiply(rounding).translate(curve.at(middle));
      if (near.covers(beside)) {
        return;
      }
      int last = kept.size() - 1;
      if (last >= 0 && kept.get(last).end() == stretch.start()) {
        kept.set(last, new Stretch(kept.get(last).start(), stretch.end()));
      } else {
        kept.add(stretch);
      }
    }
  }
}
