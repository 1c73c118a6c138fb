package org.ecotone.language.data.crs;

import java.util.Optional;
import org.ecotone.problem.geometry.Shape;

/**
 * Where a grid, or the picked features of a file, lie in the file's own coordinates. Pieces that
 * meet at longitude ±180° count as joined, so that Fiji runs from 177 to 182.
 *
 * @param name the file's name, for messages
 * @param system what the file states; GeoJSON that states nothing is in WGS 84 degrees
 * @param centreX with {@code centreY}, the centroid of the area
 */
public record Footprint(
    String name,
    Kind kind,
    Optional<CoordinateSystem> system,
    Shape.Box bounds,
    double centreX,
    double centreY) {

  /** In the order in which their systems are tried as the frame. */
  public enum Kind {
    GRID,
    OUTLINE
  }

  public static Footprint ofGrid(String name, Optional<CoordinateSystem> system, Shape.Box bounds) {
    return new Footprint(
        name,
        Kind.GRID,
        system,
        bounds,
        bounds.low().get(0) + bounds.length(0) / 2,
        bounds.low().get(1) + bounds.length(1) / 2);
  }

  public static Footprint ofOutline(
      String name,
      Optional<CoordinateSystem> system,
      Shape.Box bounds,
      double centroidX,
      double centroidY) {
    return new Footprint(name, Kind.OUTLINE, system, bounds, centroidX, centroidY);
  }
}
