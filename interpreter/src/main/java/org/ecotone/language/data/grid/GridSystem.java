package org.ecotone.language.data.grid;

import java.util.Optional;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.problem.geometry.Raster;

/** The coordinate system that a grid's file states. */
public final class GridSystem {
  private GridSystem() {}

  public static Optional<CoordinateSystem> of(Raster grid) {
    return grid.header() instanceof FileHeader header ? header.system() : Optional.empty();
  }
}
