package org.ecotone.language.data;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.data.grid.Grids;
import org.ecotone.language.data.vector.Outlines;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Builtin;
import org.ecotone.language.model.Model;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.Statement;

/**
 * The data files of a model, as values of the language. Threads may share it, and none waits while
 * another reads a file.
 */
public final class DataFiles {
  public static final int MAX_MEGABYTES = DataFile.MAX_MEGABYTES;

  private final Model model;
  private final FileRegister register;
  private final Georeference georeference;
  private volatile Set<String> columns = Set.of();

  public DataFiles(Model model, Function<String, Optional<byte[]>> bundled) {
    this.model = model;
    register = new FileRegister(bundled);
    georeference = new Georeference(model, register);
  }

  /**
   * Prepares for a statement: notes the files that it and the model name, and their columns, so
   * that a row with a gap is left out of all of them alike. True if a file has changed since it was
   * read.
   */
  public boolean prepare(List<? extends Statement> statements) {
    Mentions mentions = new Mentions(model, statements);
    columns = mentions.columns();
    for (Mentions.File file : mentions.files()) {
      DataFile.path(file.name(), file.call()).ifPresent(path -> register.note(file.format(), path, file.name()));
    }
    return register.refresh();
  }

  /** The files that have been named or read. */
  public Set<Path> files() {
    return Set.copyOf(names().keySet());
  }

  /** The same files in the order of their first mention, each with its name as written there. */
  public Map<Path, String> names() {
    return register.names();
  }

  /** The names of the columns that are kept aligned. Any answer about a table depends on them. */
  public Set<String> columns() {
    return columns;
  }

  /** The frame in which the maps lie. */
  public Frame frame() {
    return georeference.frame();
  }

  /** The value of a call that reads a file. The first argument is its name. */
  public Value read(Builtin reader, List<Value> arguments, Span span, Consumer<String> warn) {
    DataFormat format = DataFormat.readBy(reader).orElseThrow();
    DataFile file = register.open(format, ((Value.Text) arguments.get(0)).value(), span);
    List<Value> rest = arguments.subList(1, arguments.size());
    return switch (format) {
      case OUTLINE ->
          reader == Builtin.ATTRIBUTES
              ? Outlines.attributes(file, columns, warn)
              : new Value.Region(Outlines.outline(file, rest, frame(), warn));
      case RASTER -> new Value.Field(Grids.raster(file, rest, frame(), warn), false);
      case CSV -> {
        yield new AlignedColumns(file, ParsedFiles.table(file, span), columns).asValue(warn);
      }
    };
  }

  /** A value kept from an earlier statement, with its tables aligned for the present one. */
  public Value realigned(Value value, Consumer<String> warn) {
    if (value instanceof Value.Items list) {
      return new Value.Items(list.items().stream().map(item -> realigned(item, warn)).toList());
    }
    return value instanceof Value.Table table && table.column() instanceof AlignedColumns rows
        ? rows.alignedFor(columns).asValue(warn)
        : value;
  }
}
