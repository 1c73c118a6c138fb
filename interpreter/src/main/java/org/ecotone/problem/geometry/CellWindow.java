package org.ecotone.problem.geometry;

import org.ecotone.problem.symbolic.Hashes;
import org.jspecify.annotations.Nullable;

/** A rectangle of a grid's cells, by its first column and row and their numbers. */
public record CellWindow(int column, int row, int columns, int rows) {
  public int first(int axis) {
    return axis == 0 ? column : row;
  }

  public int count(int axis) {
    return axis == 0 ? columns : rows;
  }

  /** The index after the last. */
  public int end(int axis) {
    return first(axis) + count(axis);
  }

  public long cells() {
    return (long) columns * rows;
  }

  boolean holds(int atColumn, int atRow) {
    return atColumn >= column && atColumn < end(0) && atRow >= row && atRow < end(1);
  }

  /** With a margin of so many cells on each side, as far as {@code limit} has them. */
  CellWindow widened(int margin, CellWindow limit) {
    int west = Math.max(limit.column, column - margin);
    int south = Math.max(limit.row, row - margin);
    return new CellWindow(
        west,
        south,
        Math.min(limit.end(0), end(0) + margin) - west,
        Math.min(limit.end(1), end(1) + margin) - south);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CellWindow that
        && column == that.column
        && row == that.row
        && columns == that.columns
        && rows == that.rows;
  }

  @Override
  public int hashCode() {
    return Hashes.combine(Hashes.combine(column, row), Hashes.combine(columns, rows));
  }
}
