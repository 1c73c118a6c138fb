package org.ecotone.figure;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import org.ecotone.problem.geometry.GridLayout;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;

/** Writes one band on an upright grid as an ESRI ASCII grid. */
public final class AsciiGridWriter {
  /** Cells are square if to take them so moves the far edge by less than this share of one. */
  private static final double SQUARE = 1e-6;

  private AsciiGridWriter() {}

  public static void write(GeoGrid grid, OutputStream out) throws IOException {
    GridLayout layout = grid.layout();
    if (grid.bands().size() > 1 || !GeoGrid.isUpright(layout)) {
      throw Failure.invalid(
          null,
          "An ASCII grid holds one band of upright cells, which this is not.",
          "Write a GeoTIFF.");
    }
    double nodata = grid.nodata();
    Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.US_ASCII));
    text.write("ncols " + layout.columns() + "\nnrows " + layout.rows() + "\n");
    text.write("xllcorner " + plain(layout.x()) + "\nyllcorner " + plain(layout.y()) + "\n");
    // The two sizes are GDAL's addition to the format.
    text.write(
        Math.abs(layout.height() / layout.width() - 1) * layout.rows() < SQUARE
            ? "cellsize " + plain(layout.width()) + "\n"
            : "dx " + plain(layout.width()) + "\ndy " + plain(layout.height()) + "\n");
    text.write("NODATA_value " + number(nodata) + "\n");
    for (int row = 0; row < layout.rows(); row++) {
      Request.check();
      double[] values = grid.rowInFile(0, row, nodata);
      for (int column = 0; column < values.length; column++) {
        text.write(number(values[column]));
        text.write(column + 1 < values.length ? ' ' : '\n');
      }
    }
    text.flush();
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** A file of whole numbers is read as integers of 32 bits, so only those are written as such. */
  static String number(double value) {
    return value == (int) value ? Integer.toString((int) value) : Double.toString(value);
  }
}
