package org.ecotone.language.data.vector;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.language.data.crs.Footprint;
import org.ecotone.problem.geometry.Shape;
import org.locationtech.jts.algorithm.Centroid;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.math.Vector2D;

/** Finds where some features lie, without keeping or checking their rings. */
final class Survey {
  /**
   * A ring in brief.
   *
   * @param area negative for a hole
   */
  private record Summary(Envelope box, double area, Coordinate centroid) {}

  private Survey() {}

  /** A model that picks by a formula asks about all features, of which it may use only some. */
  static Footprint of(DataFile file, Layer layer, Pick pick) {
    List<Summary> rings = new ArrayList<>();
    Optional<CoordinateSystem> system =
        Selection.read(file, layer, pick, true, part -> summarise(part, rings)).system();
    Optional<Longitudes> longitudes = Longitudes.of(system);
    OptionalDouble west =
        longitudes.isEmpty()
            ? OptionalDouble.empty()
            : longitudes.orElseThrow().west(rings.stream().map(Summary::box).toList());
    Envelope bounds = new Envelope();
    double area = 0;
    Vector2D moment = new Vector2D();
    Coordinate origin = rings.get(0).centroid;
    for (Summary ring : rings) {
      Envelope box = new Envelope(ring.box);
      double shift =
          west.isEmpty()
              ? 0
              : longitudes.orElseThrow().turn()
                  * longitudes.orElseThrow().turnsTo(west.getAsDouble(), box);
      box.translate(shift, 0);
      bounds.expandToInclude(box);
      area += ring.area;
      moment =
          moment.add(
              new Vector2D(origin, ring.centroid).add(new Vector2D(shift, 0)).multiply(ring.area));
    }
    Coordinate centroid = moment.divide(area).translate(origin);
    centroid = bounds.intersects(centroid) && area != 0 ? centroid : bounds.centre();
    return Footprint.ofOutline(
        file.name(),
        system,
        new Shape.Box(
            List.of(bounds.getMinX(), bounds.getMinY()),
            List.of(bounds.getMaxX(), bounds.getMaxY())),
        centroid.x,
        centroid.y);
  }

  private static void summarise(Feature.Part part, List<Summary> rings) {
    for (Polygon polygon : Region.polygons(part)) {
      for (int k = 0; k <= polygon.getNumInteriorRing(); k++) {
        LinearRing ring = k == 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(k - 1);
        Polygon filled = polygon.getFactory().createPolygon(ring);
        rings.add(
            new Summary(
                ring.getEnvelopeInternal(),
                k == 0 ? filled.getArea() : -filled.getArea(),
                Centroid.getCentroid(filled)));
      }
    }
  }
}
