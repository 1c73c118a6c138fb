package org.ecotone.language.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.ecotone.language.data.CsvTable.Row;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;

/** Cuts a text into rows of cells at one separator. Blank lines give no row. */
final class CsvLines {
  /** A word, or a text in quotes, as R's write.table puts them between spaces. */
  private static final Pattern WORD = Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"|\\S++");

  private CsvLines() {}

  static List<Row> split(String name, String text, char separator) {
    if (separator == ' ') {
      return atSpaces(text);
    }
    try {
      return atSeparator(name, text, separator);
    } catch (Failure failure) {
      if (!text.contains("\\\"")) {
        throw failure;
      }
      // R's write.table escapes a quotation mark instead of doubling it.
      return atSeparator(name, text.replace("\\\"", "\"\""), separator);
    }
  }

  private static List<Row> atSeparator(String name, String text, char separator) {
    List<Row> rows = new ArrayList<>();
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(separator != '\t')
            .get();
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord record : parser) {
        add(
            new Row(
                parser.getCurrentLineNumber(),
                record.stream().map(Value.Text::tidy).toList(),
                text.startsWith("\"", (int) record.getCharacterPosition())),
            rows);
      }
    } catch (IOException | UncheckedIOException e) {
      throw Failure.invalid(
          null,
          "A quotation mark in `"
              + name
              + "` is out of place, after line "
              + (rows.isEmpty() ? 0 : rows.get(rows.size() - 1).line())
              + ".",
          "");
    }
    return rows;
  }

  private static List<Row> atSpaces(String text) {
    List<Row> rows = new ArrayList<>();
    long number = 0;
    for (String line : text.lines().toList()) {
      List<String> cells = new ArrayList<>();
      for (Matcher word = WORD.matcher(line); word.find(); ) {
        String quoted = word.group(1);
        cells.add(Value.Text.tidy(quoted == null ? word.group() : quoted.replace("\\\"", "\"")));
      }
      add(new Row(++number, cells, line.startsWith("\"")), rows);
    }
    return rows;
  }

  private static void add(Row row, List<Row> rows) {
    Request.check();
    if (row.filled() > 0) {
      rows.add(row);
    }
  }
}
