package org.ecotone.language.data;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ecotone.language.data.crs.Footprint;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.data.grid.Grids;
import org.ecotone.language.data.vector.Outlines;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Builtin;
import org.ecotone.language.model.Model;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.Statement;

/**
 * The data files of a model, as values of the language. Threads may share it, and none waits while
 * another reads a file.
 */
public final class DataFiles {
  private static final Cache.Kind<List<String>> DOUBTS = Cache.Kind.small();

  private final Model model;
  private final FileRegister register;
  private final List<? extends Statement> own;
  private volatile ColumnUses columns;
  private volatile boolean picksByPosition;

  /** Of the model's own text. */
  private volatile Georeference ofModel;

  /** Of that text with the command at hand, for a model whose own files have no place. */
  private volatile Georeference ofCommand;

  private volatile Optional<Frame> held = Optional.empty();

  public DataFiles(Model model, Function<String, Optional<byte[]>> bundled) {
    this(model, List.of(), bundled);
  }

  /** {@code own} are the commands of the model's file, which help to choose its frame. */
  public DataFiles(
      Model model, List<? extends Statement> own, Function<String, Optional<byte[]>> bundled) {
    this.model = model;
    this.own = own;
    columns = new ColumnUses(model, List.of());
    register = new FileRegister(bundled);
    ofModel = new Georeference(model, own, register);
    ofCommand = ofModel;
  }

  /**
   * Prepares for a statement: notes the files that it and the model name, and their columns, so
   * that a row with a gap is left out of all of them alike. True if a file has changed since it was
   * read.
   */
  public boolean prepare(List<? extends Statement> statements) {
    Mentions mentions = new Mentions(model, statements);
    columns = new ColumnUses(model, statements);
    picksByPosition = mentions.picksByPosition();
    for (Mentions.File file : mentions.files()) {
      note(file.format(), file.name(), file.call());
    }
    boolean changed = register.refresh();
    if (changed) {
      ofModel = new Georeference(model, own, register);
    }
    Georeference next =
        new Georeference(
            model, Stream.<Statement>concat(own.stream(), statements.stream()).toList(), register);
    ofCommand = next.named().equals(ofModel.named()) ? ofModel : next;
    ofCommand.named().forEach(map -> note(map.format(), map.name(), map.call()));
    return changed;
  }

  private void note(DataFormat format, String name, Span call) {
    DataFile.path(name, call).ifPresent(path -> register.note(format, path, name));
  }

  /** The files that have been named or read. */
  public Set<Path> files() {
    return Set.copyOf(names().keySet());
  }

  /** The same files in the order of their first mention, each with its name as written there. */
  public Map<Path, String> names() {
    return register.names();
  }

  /** The columns that lose the same rows in a table, which {@code target} gave. */
  public Set<String> alignedColumns(Value.Table table, Expr target) {
    return columns.alignedIn(table, target);
  }

  /** A value that differs wherever those columns may, for the keys of answers. */
  public Object alignmentKey() {
    return List.of(columns.key(), picksByPosition);
  }

  /**
   * The frame in which the maps lie. A command from outside the model's file has a say only if the
   * model's own maps have no place on the Earth, and no setting holds the frame.
   */
  public Frame frame() {
    return held.orElseGet(() -> (ofModel.frame().isPlaced() ? ofModel : ofCommand).frame());
  }

  /** A value that differs wherever the frame may, for the keys of answers. It reads no file. */
  public Object frameKey() {
    return List.of(held, ofCommand.named());
  }

  /** The frame, if a map has been read into it. */
  public Optional<Frame> frameInUse() {
    return held.or(
        () ->
            ofModel.isSettled() || ofCommand.isSettled()
                ? Optional.of(frame()).filter(Frame::isPlaced)
                : Optional.empty());
  }

  /** Keeps a frame, whatever is named later, for the sake of values that lie in it; or lets go. */
  public void hold(Optional<Frame> frame) {
    held = frame;
  }

  /** Whether a command would have its frame even without the other commands of the model's file. */
  public boolean hasOwnFrame(Statement command) {
    return ofCommand.named().isEmpty()
        || frame().agreesWith(new Georeference(model, List.of(command), register).frame());
  }

  /** The value of a call that reads a file. The first argument is its name. */
  public Value read(Builtin reader, List<Value> arguments, Span span, Consumer<String> warn) {
    DataFormat format = DataFormat.readBy(reader).orElseThrow();
    String name = ((Value.Text) arguments.get(0)).value();
    DataFile file = register.open(format, name, span);
    List<Value> rest = arguments.subList(1, arguments.size());
    return switch (format) {
      case OUTLINE -> {
        if (reader == Builtin.ATTRIBUTES) {
          yield new Value.Table(
              Outlines.attributes(file), ColumnUses.originOf(name, span), span, picksByPosition);
        }
        Value outline = new Value.Region(Outlines.outline(file, rest, frame(), warn));
        remarks(Outlines.footprint(file, rest)).forEach(warn);
        yield outline;
      }
      case RASTER -> {
        Value grid = new Value.Field(Grids.raster(file, rest, frame(), warn), false);
        remarks(Grids.footprint(file)).forEach(warn);
        yield grid;
      }
      case CSV ->
          new Value.Table(
              ParsedFiles.table(file, span), ColumnUses.originOf(name, span), span, false);
    };
  }

  private Stream<String> remarks(Footprint file) {
    Frame frame = frame();
    return Stream.concat(
        ofModel.remark(file.name()).stream(),
        Request.cached(DOUBTS, List.of(frame, file), () -> frame.doubts(file)).stream());
  }
}
