package org.ecotone.language.data;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Builtin;
import org.ecotone.language.model.Model;
import org.ecotone.language.model.Uses;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.Statement;
import org.ecotone.syntax.TextFiles;

/**
 * The data files of a model, each parsed once while it stays the same on disk. Threads may share
 * it.
 */
public final class DataFiles {
  public static final int MAX_MEGABYTES = 50;

  private static final double TOLERATED_DISTORTION = 0.005;
  private static final Map<Builtin, List<String>> SUFFIXES =
      Map.of(
          Builtin.CSV,
          List.of("csv", "tsv", "tab", "txt"),
          Builtin.GEOJSON,
          List.of("geojson", "json"),
          Builtin.RASTER,
          List.of("asc", "txt", "grd", "agr"));

  private final Model model;
  private final Function<String, Optional<Source>> bundled;
  private final Map<Object, Object> parsed = new HashMap<>();
  private final Map<Path, Long> stamps = new HashMap<>();
  private final Map<Path, String> files = new LinkedHashMap<>();
  private Set<String> columns = Set.of();

  public DataFiles(Model model, Function<String, Optional<Source>> bundled) {
    this.model = model;
    this.bundled = bundled;
  }

  /**
   * Prepares for a statement: notes the files that it and the model name, and their columns, so
   * that a row with a gap is left out of all of them alike. True if a file has changed since it was
   * read.
   */
  public synchronized boolean prepare(List<? extends Statement> statements) {
    List<Expr> all =
        Uses.flattened(
            Stream.concat(model.declarations().stream(), statements.stream())
                .flatMap(statement -> Uses.expressions(statement).stream())
                .toList());
    columns =
        all.stream()
            .filter(Expr.Column.class::isInstance)
            .map(column -> ((Expr.Column) column).name())
            .collect(Collectors.toSet());
    all.stream()
        .map(DataFiles::literal)
        .flatMap(Optional::stream)
        .forEach(call -> note(((Expr.Quoted) call.arguments().get(0)).value(), call.span()));
    noteComputedNames(all, statements);
    boolean changed =
        stamps.entrySet().stream().anyMatch(stamp -> stamp(stamp.getKey()) != stamp.getValue());
    if (changed) {
      parsed.clear();
      stamps.clear();
    }
    return changed;
  }

  /**
   * A name that reaches a reader through a parameter or a loop is one of the strings in the text.
   */
  private void noteComputedNames(List<Expr> all, List<? extends Statement> statements) {
    Set<Expr> targets =
        statements.stream()
            .filter(Command.Sweep.class::isInstance)
            .map(sweep -> ((Command.Sweep) sweep).target())
            .collect(Collectors.toSet());
    for (Expr expr : all) {
      if (expr instanceof Expr.Call call && literal(call).isEmpty()) {
        for (String suffix :
            Builtin.named(call.callee().id()).map(SUFFIXES::get).orElse(List.of())) {
          all.stream()
              .filter(other -> other instanceof Expr.Quoted && !targets.contains(other))
              .map(other -> ((Expr.Quoted) other).value())
              .filter(name -> name.toLowerCase(Locale.ROOT).endsWith("." + suffix))
              .forEach(name -> note(name, call.span()));
        }
      }
    }
  }

  private static long stamp(Path file) {
    return 31 * file.toFile().lastModified() + file.toFile().length();
  }

  private static Optional<Expr.Call> literal(Expr expr) {
    return expr instanceof Expr.Call call
            && Builtin.named(call.callee().id()).filter(SUFFIXES::containsKey).isPresent()
            && !call.arguments().isEmpty()
            && call.arguments().get(0) instanceof Expr.Quoted
        ? Optional.of(call)
        : Optional.empty();
  }

  private void note(String name, Span span) {
    path(name, span).ifPresent(file -> files.putIfAbsent(file, name));
  }

  /** The files that have been named or read. */
  public synchronized Set<Path> files() {
    return Set.copyOf(files.keySet());
  }

  /** The same files in the order of their first mention, each with its name as written there. */
  public synchronized Map<Path, String> names() {
    return new LinkedHashMap<>(files);
  }

  private static Optional<Path> path(String name, Span span) {
    try {
      return Optional.of(span.source().resolve(name.replace('\\', '/')));
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  public synchronized Value read(
      Builtin reader, List<String> arguments, Span span, Consumer<String> warn) {
    String name = arguments.get(0);
    if (reader == Builtin.GEOJSON) {
      Outline own = outline(arguments, span);
      if (!geoJson(name, span).isGeographic()) {
        return new Value.Region(own);
      }
      Projection projection =
          projectionNear(own.bounds().orElseThrow()).orElseGet(() -> Projection.about(own));
      if (projection.distortion(own.bounds().orElseThrow()) > TOLERATED_DISTORTION) {
        warn.accept(
            "This shape reaches so far north and south that east-west lengths at its ends are off by "
                + Digits.significant(100 * projection.distortion(own.bounds().orElseThrow()), 1)
                + "%. Project it in a GIS to do better.");
      }
      return new Value.Region(
          once(
              List.of("metres", arguments, span.source()),
              Outline.class,
              () -> own.projected(projection.centre(), projection.factors())));
    } else if (reader == Builtin.RASTER) {
      return new Value.Field(
          once(
                  List.of(reader, name, span.source()),
                  Raster.class,
                  () -> {
                    Raster raster = AsciiGrid.parse(name, text(reader, name, span));
                    boolean degrees =
                        Math.abs(raster.bounds().low().get(1)) <= 91
                            && Math.abs(raster.bounds().high().get(1)) <= 91;
                    return projectionNear(raster.bounds())
                        .filter(unused -> degrees)
                        .map(
                            projection ->
                                raster.projected(projection.centre(), projection.factors()))
                        .orElse(raster);
                  })
              .term(),
          false);
    }
    CsvTable table =
        once(
            List.of(reader, name, span.source()),
            CsvTable.class,
            () -> CsvTable.parse(name, text(reader, name, span)));
    return aligned(name, table, warn);
  }

  private Value aligned(String name, CsvTable table, Consumer<String> warn) {
    AlignedColumns rows =
        once(
            List.of(table, columns),
            AlignedColumns.class,
            () -> new AlignedColumns(table, columns));
    rows.report(name, warn);
    return new Value.Table(name, table.header(), rows);
  }

  /** A value kept from an earlier statement, with its tables aligned for the present one. */
  public synchronized Value realigned(Value value, Consumer<String> warn) {
    if (value instanceof Value.Items list) {
      return new Value.Items(list.items().stream().map(item -> realigned(item, warn)).toList());
    }
    return value instanceof Value.Table table && table.column() instanceof AlignedColumns rows
        ? aligned(table.name(), rows.table(), warn)
        : value;
  }

  /** The names of the columns that are kept aligned. Any answer about a table depends on them. */
  public synchronized Set<String> columns() {
    return columns;
  }

  private <T> T once(Object key, Class<T> type, Supplier<T> make) {
    if (!parsed.containsKey(key)) {
      parsed.put(key, make.get());
    }
    return type.cast(requireNonNull(parsed.get(key)));
  }

  private GeoJson geoJson(String name, Span span) {
    return once(
        List.of(Builtin.GEOJSON, name, span.source()),
        GeoJson.class,
        () -> new GeoJson(name, text(Builtin.GEOJSON, name, span)));
  }

  private Outline outline(List<String> arguments, Span span) {
    return once(
        List.of(arguments, span.source()),
        Outline.class,
        () -> geoJson(arguments.get(0), span).outline(arguments.stream().skip(1).findFirst()));
  }

  /**
   * The projection of the first outline that the model declares near this place; a patch's comes
   * before others.
   */
  private Optional<Projection> projectionNear(Shape.Box degrees) {
    List<Declaration> declarations =
        Stream.concat(model.all(Declaration.Patch.class).stream(), model.declarations().stream())
            .toList();
    for (Expr expr :
        declarations.stream()
            .flatMap(declaration -> Uses.flattened(Uses.expressions(declaration)).stream())
            .toList()) {
      if (expr instanceof Expr.Call call && call.callee().id().equals("geojson")) {
        List<String> arguments =
            call.arguments().stream()
                .map(this::constantText)
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .toList();
        try {
          Optional<Projection> near =
              arguments.isEmpty() || !geoJson(arguments.get(0), call.span()).isGeographic()
                  ? Optional.empty()
                  : Optional.of(
                          once(
                              List.of("centre", arguments, call.span().source()),
                              Projection.class,
                              () -> Projection.about(outline(arguments, call.span()))))
                      .filter(projection -> projection.isNear(degrees));
          if (near.isPresent()) {
            return near;
          }
        } catch (Failure failure) {
          throw failure.at(call.span());
        }
      }
    }
    return Optional.empty();
  }

  private Optional<String> constantText(Expr expr) {
    Declaration named = expr instanceof Expr.Name name ? model.value(name.id()) : null;
    return named instanceof Declaration.Param || named instanceof Declaration.Let
        ? constantText(Uses.expressions(named).get(0))
        : expr instanceof Expr.Quoted quoted ? Optional.of(quoted.value()) : Optional.empty();
  }

  /** Only files of the expected kind are opened, so that no message can quote another. */
  private String text(Builtin reader, String name, Span span) {
    Path file =
        path(name, span)
            .orElseThrow(() -> Failure.invalid(span, "`" + name + "` is no file name.", ""));
    Optional<Source> shipped =
        span.source().isBundled()
            ? bundled.apply(file.normalize().toString().replace('\\', '/'))
            : Files.exists(file) ? Optional.empty() : bundled.apply(name);
    List<String> suffixes = requireNonNull(SUFFIXES.get(reader));
    try {
      String real =
          (shipped.isEmpty() && Files.exists(file) ? file.toRealPath() : file)
              .toString()
              .toLowerCase(Locale.ROOT);
      if (suffixes.stream().noneMatch(suffix -> real.endsWith("." + suffix))) {
        throw Failure.invalid(
            span,
            "`"
                + reader
                + "` reads a file whose name ends in ."
                + String.join(" or .", suffixes)
                + ".",
            "");
      }
      // A file that appears later takes the place of the bundled one.
      stamps.putIfAbsent(file, stamp(file));
      if (shipped.isPresent()) {
        return shipped.get().text();
      }
      note(name, span);
      String text = TextFiles.read(file, MAX_MEGABYTES);
      if (reader == Builtin.CSV
          && real.endsWith(".txt")
          && CsvTable.parse(name, text).header().size() < 2) {
        throw Failure.invalid(
            span,
            "`" + name + "` is not a table with several columns.",
            "A table of one column needs a name that ends in .csv.");
      }
      return text;
    } catch (TextFiles.UnreadableException | IOException e) {
      throw Failure.invalid(
          span,
          "Cannot read `"
              + name
              + "`: "
              + (e instanceof IOException ? "the system reports a read error" : e.getMessage())
              + ".",
          "A path starts from the folder of the file that names it.");
    }
  }
}
