package org.ecotone.numerics.cells;

import org.ecotone.problem.symbolic.Symbol;

/** What a formula reads of a field on cells: its value, or one of its slopes. */
sealed interface FieldReading extends Symbol permits CellField, FieldReading.Slope {
  CellField field();

  /** Over a cell. */
  double mean(int cell);

  /** At a point in or near a cell. */
  double at(int cell, double x, double y);

  /** Whether the field has a value at a point of a cell. */
  default boolean covers(int cell, double[] near) {
    CellRegion region = field().region;
    return region.whole[cell] || (region.partial(cell) != null && region.holds(near));
  }

  /** The derivative along an axis. */
  record Slope(CellField field, int axis) implements FieldReading {
    @Override
    public double mean(int cell) {
      return (field.slope(cell, axis, false) + field.slope(cell, axis, true)) / 2;
    }

    @Override
    public double at(int cell, double x, double y) {
      double share =
          field.offset(cell, axis, axis == 0 ? x : y) / field.region.mesh.width(cell, axis);
      return mean(cell) + share * (field.slope(cell, axis, true) - field.slope(cell, axis, false));
    }
  }
}
