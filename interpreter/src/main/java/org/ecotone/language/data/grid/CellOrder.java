package org.ecotone.language.data.grid;

/**
 * Which column and row of a file hold each cell of a layout.
 *
 * @param columns with {@code rows}, the size of the file's grid
 * @param westward whether the file's columns run against the layout's
 * @param southward the same for its rows, as they usually do
 * @param firstColumn with {@code firstRow}, where the layout starts once they run the same way.
 *     Columns go on round the globe.
 */
record CellOrder(
    int columns, int rows, boolean westward, boolean southward, int firstColumn, int firstRow) {

  int column(int column) {
    int at = (firstColumn + column) % columns;
    return westward ? columns - 1 - at : at;
  }

  int row(int row) {
    return southward ? rows - 1 - firstRow - row : firstRow + row;
  }
}
