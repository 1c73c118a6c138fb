package org.ecotone.problem.geometry;

import java.util.List;

/**
 * Where a grid's cells lie in its file's own coordinates. Unless the grid is turned, column 0 is
 * the western one and row 0 the southern one, so that {@code width} and {@code height} are
 * positive.
 *
 * @param x with {@code y}, the outer corner of the first cell
 * @param width the change of x from one column to the next
 * @param height the change of y from one row to the next
 * @param xPerRow with {@code yPerColumn}, zero unless the grid is turned or sheared
 */
public record GridLayout(
    int columns,
    int rows,
    double x,
    double y,
    double width,
    double height,
    double xPerRow,
    double yPerColumn) {

  public static GridLayout upright(
      int columns, int rows, double west, double south, double width, double height) {
    return new GridLayout(columns, rows, west, south, width, height, 0, 0);
  }

  public boolean isTurned() {
    return xPerRow != 0 || yPerColumn != 0;
  }

  public CellWindow whole() {
    return new CellWindow(0, 0, columns, rows);
  }

  /** The point so many columns and rows from the first corner. */
  public double[] point(double column, double row) {
    return new double[] {
      x + column * width + row * xPerRow, y + column * yPerColumn + row * height
    };
  }

  /** The inverse of {@link #point}. */
  double[] indices(double atX, double atY) {
    double area = width * height - xPerRow * yPerColumn;
    return new double[] {
      ((atX - x) * height - (atY - y) * xPerRow) / area,
      ((atY - y) * width - (atX - x) * yPerColumn) / area
    };
  }

  public Shape.Box bounds() {
    return Boxes.around(
        List.of(point(0, 0), point(columns, 0), point(0, rows), point(columns, rows)));
  }
}
