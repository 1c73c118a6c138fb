package org.ecotone.command.plot;

import java.util.Arrays;
import java.util.List;
import org.ecotone.numerics.mesh.CellMeans;
import org.ecotone.problem.geometry.CellWindow;
import org.ecotone.problem.geometry.GridLayout;

/** One band of a grid, put together from the means on several sites. */
final class BandValues {
  /**
   * Sites overlap if they cover a cell this much more than once; neighbours' edges may differ less.
   */
  private static final double OVERLAP = 1e-2;

  /**
   * The digits that are kept: all that can be right, and none of the rounding in a mean of codes.
   */
  private static final int DIGITS = 12;

  /** Powers of ten up to this are exact in a double. */
  private static final int EXACT_POWER = 22;

  /** The means on one site, with the cells that they belong to. */
  record Part(CellWindow window, CellMeans cells) {}

  private final int columns;
  private final double[] sums;
  private final double[] shares;

  BandValues(GridLayout layout, List<Part> parts) {
    columns = layout.columns();
    sums = new double[columns * layout.rows()];
    shares = new double[sums.length];
    parts.forEach(this::add);
  }

  private void add(Part part) {
    CellWindow window = part.window();
    for (int i = 0; i < window.cells(); i++) {
      double share = part.cells().shares()[i];
      if (share > 0) {
        int cell =
            (window.row() + i / window.columns()) * columns
                + window.column()
                + i % window.columns();
        sums[cell] += share * part.cells().means()[i];
        shares[cell] += share;
      }
    }
  }

  boolean overlaps() {
    return Arrays.stream(shares).anyMatch(share -> share > 1 + OVERLAP);
  }

  /** NaN where no site lies. Those of a condition are shares of a cell. */
  double[] values(boolean logical) {
    double[] values = new double[sums.length];
    for (int cell = 0; cell < values.length; cell++) {
      double mean = sums[cell] / shares[cell];
      values[cell] = rounded(logical ? Math.max(0, Math.min(1, mean)) : mean);
    }
    return values;
  }

  private static double rounded(double value) {
    double power = DIGITS - 1 - Math.floor(Math.log10(Math.abs(value)));
    if (!(Math.abs(power) <= EXACT_POWER)) {
      return value + 0.0;
    }
    double scale = Math.pow(10, Math.abs(power));
    return power > 0 ? Math.rint(value * scale) / scale : Math.rint(value / scale) * scale;
  }
}
