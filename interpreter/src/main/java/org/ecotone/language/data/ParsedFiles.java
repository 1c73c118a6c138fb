package org.ecotone.language.data;

import java.util.List;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Span;

/**
 * The contents of data files, through the request's cache. Each key holds the file's version and
 * all else that decides the result; {@code call} only places an error, and errors are not kept.
 */
final class ParsedFiles {
  private static final Cache.Kind<CsvTable> TABLES = new Cache.Kind<>(CsvTable::bytes);

  private ParsedFiles() {}

  static CsvTable table(DataFile file, Span call) {
    return Request.cached(TABLES, List.of(file), () -> file.table(call));
  }
}
