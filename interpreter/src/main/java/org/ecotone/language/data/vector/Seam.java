package org.ecotone.language.data.vector;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.ecotone.problem.geometry.Arc;
import org.ecotone.problem.geometry.Ring;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * The cut along a meridian that a file makes in a region that goes all the way round the Earth, as
 * Antarctica does. It shows as edges that face each other a whole turn apart.
 *
 * @param edges those of the region, with the inside on their left, less the cut
 * @param pointOnWest a point of the cut's western side
 * @param pointOnEast the same place on its eastern side
 */
record Seam(List<Arc> edges, Coordinate pointOnWest, Coordinate pointOnEast) {
  /** Two longitudes a turn apart to this share of it are one meridian. */
  private static final double SAME = 1e-12;

  static Optional<Seam> of(Region region) {
    double turn = region.longitudes().map(Longitudes::turn).orElse(Double.POSITIVE_INFINITY);
    if (region.polygons().getEnvelopeInternal().getWidth() < turn * (1 - SAME)) {
      return Optional.empty();
    }
    List<Arc> edges = new ArrayList<>();
    // Each list holds the edges along one meridian, on whichever turn they are.
    Map<Long, List<Arc>> meridians = new TreeMap<>();
    for (Ring ring : Ring.of(region.polygons())) {
      for (Arc edge : ring.oriented().edges()) {
        if (edge.from().x == edge.to().x) {
          long meridian =
              Math.floorMod(Math.round(edge.from().x / turn / SAME), Math.round(1 / SAME));
          meridians.computeIfAbsent(meridian, unused -> new ArrayList<>()).add(edge);
        } else {
          edges.add(edge);
        }
      }
    }
    Optional<Coordinate> shared = Optional.empty();
    for (List<Arc> along : meridians.values()) {
      Optional<Coordinate> here = cancel(along, edges);
      shared = here.isPresent() ? here : shared;
    }
    return shared.map(west -> new Seam(edges, west, new Coordinate(west.x + turn, west.y)));
  }

  /**
   * Keeps the stretches of a meridian with the region on one side, and finds one with it on both.
   */
  private static Optional<Coordinate> cancel(List<Arc> along, List<Arc> kept) {
    double west = along.stream().mapToDouble(edge -> edge.from().x).min().orElseThrow();
    if (along.stream().allMatch(edge -> edge.from().x == west)) {
      kept.addAll(along);
      return Optional.empty();
    }
    TreeMap<Double, List<Arc>> stretches = new TreeMap<>();
    for (Arc edge : along) {
      stretches.putIfAbsent(edge.from().y, new ArrayList<>());
      stretches.putIfAbsent(edge.to().y, new ArrayList<>());
    }
    for (Arc edge : along) {
      Envelope box = edge.envelope();
      stretches.subMap(box.getMinY(), box.getMaxY()).values().forEach(edges -> edges.add(edge));
    }
    Optional<Coordinate> shared = Optional.empty();
    for (Map.Entry<Double, List<Arc>> stretch : stretches.headMap(stretches.lastKey()).entrySet()) {
      double south = stretch.getKey();
      double north = Objects.requireNonNull(stretches.higherKey(south));
      if (stretch.getValue().size() == 1) {
        Arc edge = stretch.getValue().get(0);
        Arc part =
            Arc.straight(
                new Coordinate(edge.from().x, south), new Coordinate(edge.from().x, north));
        kept.add(edge.from().y < edge.to().y ? part : part.reversed());
      } else if (!stretch.getValue().isEmpty()) {
        shared = Optional.of(new Coordinate(west, (south + north) / 2));
      }
    }
    return shared;
  }
}
