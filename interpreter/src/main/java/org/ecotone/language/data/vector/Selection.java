package org.ecotone.language.data.vector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.CoordinateList;

/**
 * The polygons of the picked features in their file's coordinates, with closed rings and no jump at
 * longitude ±180°. Their topology is not yet checked.
 */
final class Selection {
  /** No coordinate is larger, so that no product of a few overflows. */
  private static final double MAX_COORDINATE = 1e30;

  /** The fewest points in a closed ring: three corners, and the first again. */
  private static final int MIN_RING_POINTS = 4;

  private final DataFile file;
  private final List<Integer> rows = new ArrayList<>();
  private final Set<String> others = new TreeSet<>();
  private Optional<CoordinateSystem> system = Optional.empty();
  private Optional<Failure> firstFault = Optional.empty();
  private boolean hasDegenerate;

  private Selection(DataFile file) {
    this.file = file;
  }

  /**
   * Gives the parts of some features to a reader. If {@code lenient}, a feature at fault is passed
   * over, so long as another is sound.
   */
  static Selection read(
      DataFile file, Layer layer, Pick pick, boolean lenient, Consumer<Feature.Part> reader) {
    Selection selection = new Selection(file);
    layer.read(
        pick.rows(),
        feature -> {
          List<Feature.Part> parts = List.of();
          try {
            parts = selection.add(feature);
          } catch (Failure fault) {
            if (!lenient) {
              throw fault;
            }
            selection.firstFault = selection.firstFault.or(() -> Optional.of(fault));
          }
          parts.forEach(reader);
        });
    if (selection.rows.isEmpty()) {
      throw selection.firstFault.orElseGet(() -> selection.empty(pick, layer));
    }
    return selection;
  }

  /** The features that have polygons. */
  List<Integer> rows() {
    return rows;
  }

  Optional<CoordinateSystem> system() {
    return system;
  }

  private List<Feature.Part> add(Feature feature) {
    if (feature.fault().isPresent()) {
      throw feature.fault().orElseThrow();
    }
    feature.other().ifPresent(others::add);
    Optional<Longitudes> longitudes = Longitudes.of(feature.system());
    List<Feature.Part> parts = new ArrayList<>();
    for (Feature.Part part : feature.parts()) {
      List<Coordinate[]> rings = new ArrayList<>();
      for (Coordinate[] given : part.rings()) {
        Arrays.stream(given).forEach(point -> check(point, feature.row(), longitudes));
        Coordinate[] ring = new CoordinateList(given, false).toCoordinateArray();
        ring = CoordinateArrays.isRing(ring) ? ring : closed(ring);
        if (ring.length >= MIN_RING_POINTS) {
          rings.add(longitudes.isEmpty() ? ring : longitudes.orElseThrow().unwrapped(ring));
        } else if (part.nested() && rings.isEmpty()) {
          hasDegenerate = true;
          break;
        }
      }
      if (!rings.isEmpty()) {
        parts.add(new Feature.Part(rings, part.nested()));
      }
    }
    if (!parts.isEmpty()) {
      if (!rows.isEmpty() && !system.equals(feature.system())) {
        throw mixedSystems(file.name());
      }
      system = feature.system();
      rows.add(feature.row());
    }
    return parts;
  }

  private static Coordinate[] closed(Coordinate[] open) {
    CoordinateList ring = new CoordinateList(open);
    ring.closeRing();
    return ring.toCoordinateArray();
  }

  private void check(Coordinate point, int row, Optional<Longitudes> longitudes) {
    if (longitudes.isPresent()
        && Double.isFinite(point.x + point.y)
        && !longitudes.orElseThrow().isOnEarth(point)) {
      throw Failure.invalid(
          null,
          "("
              + Digits.coordinate(point.x)
              + ", "
              + Digits.coordinate(point.y)
              + ") in `"
              + file.name()
              + "` cannot be a longitude and a latitude.",
          hint(longitudes.orElseThrow().isOnEarth(new Coordinate(point.y, point.x))));
    } else if (!(Math.abs(point.x) + Math.abs(point.y) < MAX_COORDINATE)) {
      throw Feature.damaged(file.name(), row);
    }
  }

  private String hint(boolean swapped) {
    if (Outlines.isGeoJson(file)) {
      return swapped
          ? "GeoJSON puts longitude first."
          : "If the coordinates are projected, the file must say so in a `crs` member.";
    }
    return swapped
        ? "Longitude must come first."
        : "The file says that it is in degrees. If it is projected, assign its true system in a GIS.";
  }

  static Failure mixedSystems(String name) {
    return Failure.invalid(
        null,
        "These polygons of `" + name + "` are in different coordinate systems.",
        "Pick the features one by one, and join their outlines with `or`.");
  }

  private Failure empty(Pick pick, Layer layer) {
    String whole = "`" + file.name() + file.layer().map(name -> ":" + name).orElse("") + "`";
    String what = pick.rows().size() == layer.size() ? whole : "What is picked from " + whole;
    if (hasDegenerate) {
      return Failure.invalid(
          null, "The outline is empty: a polygon needs three different corners.", "");
    }
    return others.isEmpty()
        ? Failure.invalid(null, what + " holds no polygon, so its shape is empty.", "")
        : Failure.invalid(
            null,
            what + " holds " + String.join(" and ", others) + ", but an outline needs polygons.",
            "Lines and points have no area. Make polygons of them in a GIS.");
  }
}
