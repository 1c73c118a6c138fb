package org.ecotone.problem.geometry.offset;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ecotone.problem.geometry.Arc;
import org.ecotone.problem.geometry.Ring;
import org.locationtech.jts.algorithm.Intersection;
import org.locationtech.jts.geom.Coordinate;

/**
 * A slight bend in an outline gives its buffer a very short arc, round which a mesh would need many
 * small cells. Where it makes no difference, the edges beside such an arc are drawn on to meet.
 */
final class Mitres {
  /** The share by which the edges may grow in length, well within the default tolerance. */
  private static final double LENGTH_ERROR = 1e-7;

  /** An edge that is more than this share of its neighbours costs a mesh little. */
  private static final double SHORT = 0.2;

  private Mitres() {}

  static Ring of(Ring ring) {
    List<Optional<Coordinate>> mitres = new ArrayList<>();
    for (int i = 0; i < ring.edgeCount(); i++) {
      mitres.add(mitre(ring.edge(i - 1), ring.edge(i), ring.edge(i + 1)));
    }
    List<Arc> kept = new ArrayList<>();
    for (int i = 0; i < ring.edgeCount(); i++) {
      Arc edge = ring.edge(i);
      if (mitres.get(i).isEmpty()) {
        kept.add(
            mitres
                .get(Math.floorMod(i - 1, mitres.size()))
                .map(corner -> Arc.straight(corner, edge.to()))
                .orElse(edge));
      }
    }
    return Ring.of(kept);
  }

  private static Optional<Coordinate> mitre(Arc before, Arc edge, Arc after) {
    double neighbours = Math.min(before.length(), after.length());
    if (before.circle() != null || after.circle() != null || edge.length() > SHORT * neighbours) {
      return Optional.empty();
    } else if (edge.length() < LENGTH_ERROR * neighbours) {
      return Optional.of(edge.at(0.5));
    }
    return Optional.ofNullable(
            Intersection.intersection(before.from(), before.to(), after.from(), after.to()))
        .filter(
            corner ->
                Math.abs(corner.distance(edge.from()) + corner.distance(edge.to()) - edge.length())
                    < LENGTH_ERROR * neighbours);
  }
}
