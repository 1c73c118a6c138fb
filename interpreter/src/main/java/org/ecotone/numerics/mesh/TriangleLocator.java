package org.ecotone.numerics.mesh;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/** Finds the triangle that holds a scaled point, or else a nearest one, through an R-tree. */
final class TriangleLocator {
  /** A curved cell's box is widened by this share, which is more than the widest arc bulges. */
  private static final double BULGE = 0.15;

  /** A straight cell's box is widened by the rounding of scaled coordinates. */
  private static final double ROUNDING = 1e-13;

  /** A point in no box is first sought within this, as one just off the edge needs. */
  private static final double FIRST_RADIUS = 1e-9;

  /** The search then widens tenfold each time, so that it takes few queries. */
  private static final double WIDENING = 10;

  /** Only a point that is not finite, or nearly so, is still unplaced at this radius. */
  private static final double LAST_RADIUS = 1e30;

  private final TriangleMap[] maps;

  /** Built on first use. Two threads may both build it, and either's serves. */
  private volatile @Nullable STRtree index;

  TriangleLocator(TriangleMap[] maps) {
    this.maps = maps;
  }

  /** How far inside a cell a point is, in barycentric terms; negative outside. */
  double depth(int cell, double[] point) {
    double[] reference = maps[cell].inverse(point);
    return Math.min(1 - reference[0] - reference[1], Math.min(reference[0], reference[1]));
  }

  int cellAt(double[] point) {
    List<Integer> near = new ArrayList<>();
    for (double r = 0; near.isEmpty() && r < LAST_RADIUS; r = WIDENING * r + FIRST_RADIUS) {
      Envelope box = new Envelope(point[0] - r, point[0] + r, point[1] - r, point[1] + r);
      index().query(box, cell -> near.add((Integer) cell));
    }
    return near.stream().max(Comparator.comparingDouble(cell -> depth(cell, point))).orElse(0);
  }

  private STRtree index() {
    STRtree tree = index;
    if (tree == null) {
      tree = new STRtree();
      for (int c = 0; c < maps.length; c++) {
        Envelope box = new Envelope();
        for (double[] corner : maps[c].corners()) {
          box.expandToInclude(corner[0], corner[1]);
        }
        box.expandBy(maps[c].isCurved() ? BULGE * box.maxExtent() : ROUNDING);
        tree.insert(box, c);
      }
      tree.build();
      index = tree;
    }
    return tree;
  }
}
