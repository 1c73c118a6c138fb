package org.ecotone.language.data.vector;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.locationtech.jts.geom.Coordinate;

/**
 * The geometry of a feature as its file gives it, in the file's own coordinates.
 *
 * @param parts its polygons
 * @param other what it holds besides, such as "points"
 * @param fault why it cannot be used, which matters only if it is picked
 */
record Feature(
    int row,
    Optional<CoordinateSystem> system,
    List<Part> parts,
    Optional<String> other,
    Optional<Failure> fault) {
  static final String POINTS = "points";
  static final String LINES = "lines";

  /**
   * Rings, which need not be closed. If {@code nested}, the first is the outer one and the rest are
   * its holes; otherwise their places alone say which is which.
   */
  record Part(List<Coordinate[]> rings, boolean nested) {}

  /** Collects what a reader finds in a feature. */
  static final class Builder {
    private final List<Part> parts = new ArrayList<>();
    private Optional<CoordinateSystem> system;
    private Optional<String> other = Optional.empty();

    Builder(Optional<CoordinateSystem> system) {
      this.system = system;
    }

    void add(List<Coordinate[]> rings, boolean nested) {
      if (!rings.isEmpty()) {
        parts.add(new Part(rings, nested));
      }
    }

    void skip(String kind) {
      other = Optional.of(kind);
    }

    /** Sets the system of the next polygon. False if an earlier one has another. */
    boolean state(CoordinateSystem stated) {
      boolean same = parts.isEmpty() || system.equals(Optional.of(stated));
      system = Optional.of(stated);
      return same;
    }
  }

  /** Runs a reader, and keeps its failure as the feature's fault. */
  static Feature of(int row, Optional<CoordinateSystem> system, Consumer<Builder> reader) {
    Request.check();
    Builder found = new Builder(system);
    try {
      reader.accept(found);
      return new Feature(row, found.system, found.parts, found.other, Optional.empty());
    } catch (Failure fault) {
      return new Feature(row, system, List.of(), Optional.empty(), Optional.of(fault));
    }
  }

  static Failure damaged(String name, int row) {
    return Failure.invalid(
        null,
        "The geometry of feature " + (row + 1) + " in `" + name + "` is damaged.",
        "Export the file again from a GIS.");
  }
}
