package org.ecotone.language.data.grid;

import java.util.Optional;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.problem.geometry.GridHeader;
import org.ecotone.problem.geometry.GridLayout;

/**
 * What a file says of one of its grids.
 *
 * @param order where the layout's cells are in the file
 */
record FileHeader(
    String name, int band, GridLayout layout, Optional<CoordinateSystem> system, CellOrder order)
    implements GridHeader {
  @Override
  public String describe(int column, int row) {
    return "row " + (order.row(row) + 1) + ", column " + (order.column(column) + 1);
  }
}
