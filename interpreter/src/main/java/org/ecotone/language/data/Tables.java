package org.ecotone.language.data;

import java.util.List;
import java.util.Optional;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;

/** Makes tables of the language from cells whose types are known, such as a map's attributes. */
public final class Tables {
  private Tables() {}

  /**
   * A table with a cell for each name of the header in each row. A cell is a {@link Value.Num}, a
   * {@link Value.Text}, or empty for a gap. A date is given as text in the form 2020-05-01.
   *
   * @param name the file's name, for messages
   */
  public static Value.Table of(String name, List<String> header, List<List<Optional<Value>>> rows) {
    return new Value.Table(
        name,
        header,
        column -> {
          for (int i = 0; i < header.size(); i++) {
            if (header.get(i).equalsIgnoreCase(column)) {
              int index = i;
              return rows.stream().flatMap(row -> row.get(index).stream()).toList();
            }
          }
          throw Failure.invalid(
              null,
              "`" + name + "` has no column `" + column + "`.",
              "Its columns are " + String.join(", ", header) + ".");
        });
  }
}
