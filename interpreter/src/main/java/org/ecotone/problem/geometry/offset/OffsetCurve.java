package org.ecotone.problem.geometry.offset;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.ecotone.problem.geometry.Arc;
import org.ecotone.problem.geometry.Border.Circle;
import org.ecotone.problem.geometry.Linker;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.Ring;
import org.ecotone.problem.geometry.Size;
import org.ecotone.problem.geometry.offset.NeighbourhoodTree.Stretch;
import org.ecotone.runtime.Request;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.math.Vector2D;

/**
 * The curve at a fixed distance to the right of some rings. Each edge is moved out and each convex
 * corner gets an arc; whatever lies nearer than the distance to any edge is then cut away.
 */
final class OffsetCurve {
  /** A corner whose edges are this near to opposite is a cusp, which may point either way. */
  private static final double CUSP = 1e-6;

  /**
   * Curves that are nearly tangent cross at a place that is known only to the root of the rounding
   * times their radius. Ends are joined across so many times that.
   */
  private static final double TANGENT_GAPS = 16;

  /** A closed path that is no wider than so many roundings encloses nothing. */
  private static final double SLIVER = 8;

  /**
   * A stretch of an edge's offset, or of the arc round a corner.
   *
   * @param before the edge that ends at the corner, or else the edge itself
   * @param after the edge that starts at the corner, or else the edge itself
   */
  record Piece(Arc arc, Stretch stretch, Arc before, Arc after) {
    boolean isCorner() {
      return !before.equals(after);
    }
  }

  private final NeighbourhoodTree tree;
  private final Predicate<Coordinate> isOnRight;
  private final double rounding;
  private final List<Piece> pieces = new ArrayList<>();

  /** Where rings touch, two corners would give the same arc. */
  private final Set<Coordinate> roundedCorners = new HashSet<>();

  private OffsetCurve(List<Neighbourhood> all, Predicate<Coordinate> isOnRight, double rounding) {
    tree = new NeighbourhoodTree(all, rounding);
    this.isOnRight = isOnRight;
    this.rounding = rounding;
  }

  /** The closed paths of the curve, or nothing if rounding has left one open. */
  static Optional<List<List<Piece>>> of(
      List<List<Neighbourhood>> rings, Predicate<Coordinate> isOnRight, double rounding) {
    List<Neighbourhood> all = rings.stream().flatMap(List::stream).toList();
    OffsetCurve curve = new OffsetCurve(all, isOnRight, rounding);
    for (List<Neighbourhood> ring : rings) {
      Neighbourhood before = ring.get(ring.size() - 1);
      for (Neighbourhood after : ring) {
        Request.check();
        curve.addCorner(before, after);
        after.offset().ifPresent(arc -> curve.pieces.addAll(curve.trimmed(arc, after, after)));
        before = after;
      }
    }
    double radius = all.stream().mapToDouble(OffsetCurve::largestRadius).max().orElseThrow();
    double gap = TANGENT_GAPS * Math.sqrt(rounding * Math.max(rounding, radius));
    return Linker.link(curve.pieces, Piece::arc, gap)
        .map(paths -> paths.stream().filter(path -> curve.encloses(path, gap)).toList());
  }

  private static double largestRadius(Neighbourhood near) {
    Circle own = near.edge().circle();
    return near.first().radius() + (own == null ? 0 : own.radius());
  }

  static Ring ring(List<Piece> path) {
    return Ring.of(path.stream().map(Piece::arc).toList());
  }

  private boolean encloses(List<Piece> path, double gap) {
    Size size = ring(path).size(Metric.FLAT);
    return size.length() > gap && Math.abs(size.area()) > SLIVER * rounding * size.length();
  }

  private void addCorner(Neighbourhood before, Neighbourhood after) {
    Vector2D in = before.normal(1);
    Vector2D out = after.normal(0);
    double bend = before.edge().normal(1).angleTo(after.edge().normal(0));
    boolean cusp = Math.abs(bend) > Math.PI - CUSP;
    // Where the disks grow towards a sharp corner, its arc is more than half a turn.
    double about = cusp ? Math.PI : bend;
    double turn = in.angleTo(out);
    turn += 2 * Math.PI * Math.rint((about - turn) / (2 * Math.PI));
    if (turn > 0) {
      Circle disk = after.first();
      Arc arc = new Arc(Neighbourhood.on(disk, in), Neighbourhood.on(disk, out), disk, turn);
      // The arc of a cusp, or of a corner that touches another ring, may lie on the wrong side.
      List<Piece> kept =
          trimmed(arc, before, after).stream()
              .filter(piece -> isOnRight.test(piece.arc().at(0.5)))
              .toList();
      if (!kept.isEmpty() && roundedCorners.add(after.edge().from())) {
        pieces.addAll(kept);
      }
    }
  }

  private List<Piece> trimmed(Arc arc, Neighbourhood before, Neighbourhood after) {
    List<Piece> kept = new ArrayList<>();
    for (Stretch stretch : arc.length() > rounding ? tree.uncovered(arc) : List.<Stretch>of()) {
      Arc part = arc.part(stretch.start(), stretch.end());
      if (part.length() > rounding) {
        kept.add(new Piece(part, stretch, before.edge(), after.edge()));
      }
    }
    return kept;
  }
}
