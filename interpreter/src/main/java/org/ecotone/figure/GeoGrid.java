package org.ecotone.figure;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.ecotone.problem.geometry.GridLayout;

/**
 * Values on the cells of a grid with a place, as a GIS holds them.
 *
 * @param system empty if the coordinates have none
 */
public record GeoGrid(GridLayout layout, Optional<Reference> system, List<Band> bands) {
  /** The customary mark of a cell without a value. */
  private static final double USUAL_NODATA = -9999;

  /** A coordinate system, with the code that the EPSG gives it if there is one. */
  public record Reference(String wkt, OptionalInt epsg, boolean geographic) {}

  /** Values row by row from the layout's first, which is the southern one; NaN marks none. */
  public record Band(String label, double[] values) {}

  /** Whether columns run east and rows north. */
  public static boolean isUpright(GridLayout layout) {
    return !layout.isTurned() && layout.width() > 0 && layout.height() > 0;
  }

  /** A mark that no value comes near, even for a program that reads single precision. */
  double nodata() {
    double mark = USUAL_NODATA;
    while (comesNear(mark)) {
      mark = 10 * mark - 9;
    }
    return mark;
  }

  private boolean comesNear(double mark) {
    double reach = 4 * Math.ulp((float) mark);
    return bands.stream()
        .flatMapToDouble(band -> Arrays.stream(band.values()))
        .anyMatch(value -> Math.abs(value - mark) <= reach);
  }

  /** The values of one row of a band. Files start in the north, unless the grid is turned. */
  double[] rowInFile(int band, int row, double nodata) {
    int start = (isUpright(layout) ? layout.rows() - 1 - row : row) * layout.columns();
    return Arrays.stream(bands.get(band).values(), start, start + layout.columns())
        .map(value -> Double.isNaN(value) ? nodata : value)
        .toArray();
  }
}
