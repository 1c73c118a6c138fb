package org.ecotone.language.data.grid;

import org.ecotone.problem.geometry.GridLayout;
import org.ecotone.problem.geometry.Transform;

/**
 * The cells of a file in the order in which they lie in the frame: from the south-west, and round
 * the globe from the meridian opposite to the frame's.
 */
record Arrangement(GridLayout layout, CellOrder order) {
  /** Columns go round the globe evenly if they miss by less than this share of one. */
  private static final double WHOLE_TURN = 0.01;

  /** The share of a column on each side of the seam at which the frame's two ends are read. */
  private static final double BESIDE_SEAM = 0.25;

  static Arrangement of(GridFile file, Transform transform) {
    Arrangement upright = upright(file.layout(), file.startsAtLastRow());
    if (file.layout().isTurned() || !transform.keepsAxes()) {
      return upright;
    }
    Arrangement between = upright.betweenPoles(transform);
    return transform.seam().isPresent() ? between.rolled(transform) : between;
  }

  private static Arrangement upright(GridLayout file, boolean reversed) {
    boolean westward = !file.isTurned() && file.width() < 0;
    boolean southward = !file.isTurned() && file.height() < 0;
    double[] corner = file.point(westward ? file.columns() : 0, southward ? file.rows() : 0);
    return new Arrangement(
        file.isTurned()
            ? file
            : GridLayout.upright(
                file.columns(),
                file.rows(),
                corner[0],
                corner[1],
                Math.abs(file.width()),
                Math.abs(file.height())),
        new CellOrder(
            file.columns(), file.rows(), westward, southward != reversed, 0, 0, file.columns()));
  }

  /** Without the rows that overhang a pole. */
  private Arrangement betweenPoles(Transform transform) {
    int first = 0;
    int end = layout.rows();
    while (first + 1 < end && !hasHeight(first, transform)) {
      first++;
    }
    while (first + 1 < end && !hasHeight(end - 1, transform)) {
      end--;
    }
    return part(0, layout.columns(), first, end - first, order.period());
  }

  private boolean hasHeight(int row, Transform transform) {
    double[] low = layout.point(layout.columns() / 2.0, row);
    double[] high = layout.point(layout.columns() / 2.0, row + 1);
    return transform.toFrame(low[0], low[1])[1] < transform.toFrame(high[0], high[1])[1];
  }

  private Arrangement rolled(Transform transform) {
    double seam = transform.seam().orElseThrow();
    double y = layout.point(0, layout.rows() / 2.0)[1];
    double step = BESIDE_SEAM * layout.width();
    double east = transform.toFrame(seam - step, y)[0];
    double west = transform.toFrame(seam + step, y)[0];
    double perColumn = transform.toFrame(seam + step + layout.width(), y)[0] - west;
    double turn = (east - west) / perColumn + 2 * BESIDE_SEAM;
    int first = (int) Math.rint((seam - layout.x()) / layout.width());
    if (Math.abs(turn - Math.rint(turn)) < WHOLE_TURN && turn < Integer.MAX_VALUE / 2.0) {
      int period = (int) Math.rint(turn);
      return part(first, period, 0, layout.rows(), period);
    }
    // The two sides are not on one lattice, so only that nearer to the frame's middle is kept.
    return first > layout.columns() - first
        ? part(0, first, 0, layout.rows(), order.period())
        : part(first, layout.columns() - first, 0, layout.rows(), order.period());
  }

  /** Whether some columns had to be left out. */
  boolean isTorn() {
    return layout.columns() < order.columns() && order.period() == order.columns();
  }

  private Arrangement part(int column, int columns, int row, int rows, int period) {
    double[] corner = layout.point(column, row);
    return new Arrangement(
        GridLayout.upright(columns, rows, corner[0], corner[1], layout.width(), layout.height()),
        new CellOrder(
            order.columns(),
            order.rows(),
            order.westward(),
            order.southward(),
            order.firstColumn() + column,
            order.firstRow() + row,
            period));
  }
}
