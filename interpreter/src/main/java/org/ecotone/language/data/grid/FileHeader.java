package org.ecotone.language.data.grid;

import java.util.Optional;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.problem.geometry.GridHeader;
import org.ecotone.problem.geometry.GridLayout;
import org.ecotone.syntax.Digits;

/**
 * What a file says of one of its grids.
 *
 * @param order where the layout's cells are in the file
 */
record FileHeader(
    String name,
    int band,
    GridLayout layout,
    Optional<CoordinateSystem> system,
    CellOrder order,
    Frame frame)
    implements GridHeader {
  /** Enough to find a place to a kilometre. */
  private static final int DIGITS = 5;

  private static final double TURN = 360;

  @Override
  public String describe(int column, int row) {
    return "row " + (order.row(row) + 1) + ", column " + (order.column(column) + 1);
  }

  @Override
  public String whereabouts(double[] middle, String what, double[] missed) {
    if (system.isEmpty()) {
      return frame.isPlaced() ? "The grid states no coordinate system: is its .prj missing?" : "";
    }
    return place(middle)
        .flatMap(
            grid ->
                place(missed)
                    .map(
                        other ->
                            "The grid lies around " + grid + ", and " + what + " " + other + "."))
        .orElse("");
  }

  private Optional<String> place(double[] point) {
    return frame
        .fromDegrees()
        .map(map -> map.fromFrame(point[0], point[1]))
        .filter(degrees -> Double.isFinite(degrees[0] + degrees[1]))
        .map(
            degrees ->
                angle(degrees[1], "N", "S")
                    + ", "
                    + angle(Math.IEEEremainder(degrees[0], TURN), "E", "W"));
  }

  private static String angle(double degrees, String positive, String negative) {
    return Digits.significant(Math.abs(degrees), DIGITS)
        + "° "
        + (degrees < 0 ? negative : positive);
  }
}
