package org.ecotone.language.data.vector;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;
import org.locationtech.jts.geom.Coordinate;

/** A Shapefile (ESRI's technical description, 1998): the shapes, their table and their system. */
final class Shapefile implements Layer {
  private static final int FILE_CODE = 9994;
  private static final int FILE_HEADER = 100;
  private static final int FILE_LENGTH_AT = 24;

  /** A record starts with its number and its length; an entry of the index is as long. */
  private static final int RECORD_HEADER = 8;

  /** A polygon's type and box come before its counts of rings and points. */
  private static final int COUNTS_AT = 36;

  private static final int RINGS_AT = 44;
  private static final int POINT_BYTES = 16;

  /** A description of a system, or the name of an encoding, is far shorter. */
  private static final int MAX_TEXT_BYTES = 100_000;

  private static final int NULL_SHAPE = 0;

  /** The types of shape: each plain, with heights, and with measures. */
  private static final Set<Integer> POLYGONS = Set.of(5, 15, 25);

  private static final Set<Integer> LINES = Set.of(3, 13, 23);
  private static final Set<Integer> POINTS = Set.of(1, 11, 21, 8, 18, 28);
  private static final int MULTIPATCH = 31;

  private final BinaryFile shapes;
  private final Dbase table;
  private final Optional<CoordinateSystem> system;

  /** Where each record starts. */
  private final long[] offsets;

  /** {@code sibling} gives the file of the same name with another ending, if there is one. */
  Shapefile(BinaryFile shapes, Function<String, Optional<BinaryFile>> sibling) {
    this.shapes = shapes;
    long end = shapes.reading(this::declaredLength);
    Charset charset =
        sibling
            .apply("cpg")
            .map(cpg -> CodePage.of(cpg.name(), text(cpg)))
            .orElse(CodePage.DEFAULT);
    table = Dbase.of(sibling.apply("dbf").orElseThrow(this::missingTable), charset);
    system = sibling.apply("prj").flatMap(Shapefile::system);
    offsets =
        sibling
            .apply("shx")
            .flatMap(index -> index.reading(bytes -> indexed(bytes, end)))
            .orElseGet(() -> shapes.reading(bytes -> scanned(bytes, end)));
    if (offsets.length != table.records()) {
      throw Failure.invalid(
          null,
          "`"
              + shapes.name()
              + "` has "
              + offsets.length
              + " shapes, but its .dbf has "
              + table.records()
              + " rows.",
          "The two do not belong together, or the table was edited outside a GIS.");
    }
  }

  static Shapefile of(DataFile file) {
    return new Shapefile(
        new BinaryFile.Stored(file), suffix -> file.sibling(suffix).map(BinaryFile.Stored::new));
  }

  private Failure missingTable() {
    return Failure.invalid(
        null,
        "`" + shapes.name() + "` has no .dbf file beside it.",
        "A Shapefile is several files of one name: keep its .shp, .dbf and .prj together.");
  }

  private static String text(BinaryFile file) {
    return file.reading(
        bytes -> {
          byte[] all = new byte[(int) Math.min(bytes.size(), MAX_TEXT_BYTES)];
          bytes.read(0, all.length).get(all);
          // Names and systems are ASCII, so this drops a byte-order mark and reads UTF-16 too.
          return new String(all, StandardCharsets.ISO_8859_1).replaceAll("[^\\s!-~]", "").strip();
        });
  }

  private static Optional<CoordinateSystem> system(BinaryFile prj) {
    String text = text(prj);
    try {
      return text.isEmpty() ? Optional.empty() : Optional.of(CoordinateSystem.ofWkt(text));
    } catch (Failure unknown) {
      throw unknown.kind() == Failure.Kind.INVALID
          ? Failure.invalid(null, "In `" + prj.name() + "`: " + unknown.sentence(), unknown.hint())
          : unknown;
    }
  }

  /** Lengths and offsets are big-endian counts of pairs of bytes. */
  private static long length(ByteBuffer bytes, int at) {
    return 2 * Integer.toUnsignedLong(bytes.order(ByteOrder.BIG_ENDIAN).getInt(at));
  }

  private long declaredLength(BinaryFile.Bytes bytes) {
    if (bytes.read(0, Integer.BYTES).order(ByteOrder.BIG_ENDIAN).getInt() != FILE_CODE) {
      throw Failure.invalid(null, "`" + shapes.name() + "` is not a Shapefile.", "");
    }
    long end = length(bytes.read(0, FILE_HEADER), FILE_LENGTH_AT);
    if (end > bytes.size()) {
      throw BinaryFile.cutOff(shapes.name());
    }
    return end;
  }

  /** An edited shape may have been written at the end, so a sound index is followed. */
  private Optional<long[]> indexed(BinaryFile.Bytes index, long end) {
    if (index.size() != FILE_HEADER + (long) RECORD_HEADER * table.records()) {
      return Optional.empty();
    }
    long[] starts = new long[table.records()];
    Arrays.setAll(
        starts, i -> length(index.read(FILE_HEADER + (long) RECORD_HEADER * i, RECORD_HEADER), 0));
    return Arrays.stream(starts).allMatch(start -> start >= FILE_HEADER && start < end)
        ? Optional.of(starts)
        : Optional.empty();
  }

  private long[] scanned(BinaryFile.Bytes bytes, long end) {
    LongStream.Builder starts = LongStream.builder();
    int count = 0;
    for (long at = FILE_HEADER; at + RECORD_HEADER < end; count++) {
      Layer.requireFewFeatures(shapes.name(), count);
      starts.add(at);
      at += RECORD_HEADER + length(bytes.read(at, RECORD_HEADER), Integer.BYTES);
    }
    return starts.build().toArray();
  }

  @Override
  public int size() {
    return table.rows();
  }

  @Override
  public List<String> header() {
    return table.header();
  }

  @Override
  public List<Optional<Value>> column(int index) {
    return table.column(index);
  }

  @Override
  public void read(List<Integer> rows, Consumer<Feature> reader) {
    shapes.reading(
        bytes -> {
          rows.forEach(
              row -> reader.accept(Feature.of(row, system, found -> read(bytes, row, found))));
          return rows;
        });
  }

  private void read(BinaryFile.Bytes bytes, int row, Feature.Builder found) {
    long start = offsets[table.record(row)] + RECORD_HEADER;
    long length = length(bytes.read(start - RECORD_HEADER, RECORD_HEADER), Integer.BYTES);
    int type = bytes.read(start, Integer.BYTES).getInt();
    if (POLYGONS.contains(type)) {
      found.add(rings(bytes, start, length, row), false);
    } else if (LINES.contains(type) || POINTS.contains(type)) {
      found.skip(LINES.contains(type) ? Feature.LINES : Feature.POINTS);
    } else if (type == MULTIPATCH) {
      found.skip("surfaces in three dimensions");
    } else if (type != NULL_SHAPE) {
      throw Feature.damaged(shapes.name(), row);
    }
  }

  private List<Coordinate[]> rings(BinaryFile.Bytes bytes, long start, long length, int row) {
    ByteBuffer counts = bytes.read(start + COUNTS_AT, 2 * Integer.BYTES);
    int rings = counts.getInt();
    int points = counts.getInt();
    long needed = (long) Integer.BYTES * rings + (long) POINT_BYTES * points;
    if (rings < 0 || rings > points || (rings == 0 && points > 0) || RINGS_AT + needed > length) {
      throw Feature.damaged(shapes.name(), row);
    }
    Layer.requireFewVertices(shapes.name(), points);
    ByteBuffer record = bytes.read(start + RINGS_AT, (int) needed);
    record.position(Integer.BYTES * rings);
    List<Coordinate[]> all = new ArrayList<>();
    for (int ring = 0; ring < rings; ring++) {
      int first = record.getInt(Integer.BYTES * ring);
      int next = ring + 1 < rings ? record.getInt(Integer.BYTES * (ring + 1)) : points;
      if ((ring == 0 && first != 0) || next < first || next > points) {
        throw Feature.damaged(shapes.name(), row);
      }
      Coordinate[] corners = new Coordinate[next - first];
      Arrays.setAll(corners, i -> new Coordinate(record.getDouble(), record.getDouble()));
      all.add(corners);
    }
    return all;
  }

  @Override
  public long bytes() {
    return shapes.held() + table.bytes() + (long) Long.BYTES * offsets.length;
  }
}
