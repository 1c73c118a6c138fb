package org.ecotone.language.data.grid;

import java.util.List;
import java.util.Optional;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.problem.geometry.CellWindow;
import org.ecotone.problem.geometry.GridLayout;

/** A file of grids whose header has been read. Threads may share it. */
interface GridFile {
  /** Takes cells by their column and row within a window. NaN takes a cell's data away. */
  interface Sink {
    void set(int column, int row, double value);
  }

  /** As the file states it, so that the width or the height may be negative. */
  GridLayout layout();

  /**
   * Whether the file's first row is the last of that layout. Windows count rows as the file does.
   */
  boolean startsAtLastRow();

  /** The system that the file states, or one beside it. */
  Optional<CoordinateSystem> system();

  int bands();

  /** Whether a window can be read without the rest. */
  boolean hasWindows();

  /** What the user should know of a band. They count from 0. */
  List<String> warnings(int band);

  void read(int band, CellWindow window, Sink sink);
}
