package org.ecotone.language.eval;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** The cells of a table, gaps included. Rows count from 0. Equal sheets have equal cells. */
public interface Sheet {
  /** A column's cells, empty at its gaps, and any doubt about how they were read. */
  record Column(List<Optional<Value>> cells, Optional<String> doubt) {}

  /** The file's name, for messages. */
  String name();

  List<String> header();

  int rows();

  /** The rows in which a column has a gap; none if there is no such column. */
  BitSet gaps(String column);

  /** All numbers, or all strings. Text in the rows {@code ignored} does not decide which. */
  Column column(String column, BitSet ignored);

  /** What the file has for each row, such as "line". */
  String unit();

  /** The number of that unit which holds a row. */
  long position(int row);
}
