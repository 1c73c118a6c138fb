package org.ecotone.language.data.grid;

import java.util.ArrayList;
import java.util.List;
import org.ecotone.problem.geometry.CellWindow;

/**
 * Which column and row of a file hold each cell of a layout.
 *
 * @param columns with {@code rows}, the size of the file's grid
 * @param westward whether the file's columns run against the layout's
 * @param southward the same for its rows, as they usually do
 * @param firstColumn with {@code firstRow}, where the layout starts once they run the same way
 * @param period the number of columns after which they start again, having gone round the globe
 */
record CellOrder(
    int columns,
    int rows,
    boolean westward,
    boolean southward,
    int firstColumn,
    int firstRow,
    int period) {

  /** A rectangle of the file, and the first of the columns of a window that it fills. */
  record Piece(CellWindow inFile, int offset) {}

  int column(int column) {
    int at = (firstColumn + column) % period;
    return westward ? columns - 1 - at : at;
  }

  int row(int row) {
    return southward ? rows - 1 - firstRow - row : firstRow + row;
  }

  /** The parts of the file that hold a window of the layout. */
  List<Piece> pieces(CellWindow window) {
    List<Piece> pieces = new ArrayList<>();
    int top = Math.min(row(window.row()), row(window.end(1) - 1));
    for (int done = 0; done < window.columns(); ) {
      int at = (firstColumn + window.column() + done) % period;
      int count = Math.min(window.columns() - done, period - at);
      int held = Math.min(count, columns - at);
      if (held > 0) {
        pieces.add(
            new Piece(
                new CellWindow(westward ? columns - at - held : at, top, held, window.rows()),
                done));
      }
      done += count;
    }
    return pieces;
  }
}
