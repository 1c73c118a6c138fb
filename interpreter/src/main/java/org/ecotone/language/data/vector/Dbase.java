package org.ecotone.language.data.vector;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.time.Month;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;

/** The dBase table of a Shapefile, which has a record for each shape. */
final class Dbase {
  /** The file's header, and each field's description after it, have this length. */
  private static final int BLOCK = 32;

  private static final int RECORD_COUNT_AT = 4;
  private static final int HEADER_LENGTH_AT = 8;
  private static final int RECORD_LENGTH_AT = 10;
  private static final int NAME_LENGTH = 11;
  private static final int FIELD_LENGTH_AT = 16;
  private static final byte END_OF_FIELDS = 0x0D;
  private static final byte DELETED = '*';

  /** A currency is a count of these parts of a unit. */
  private static final double CURRENCY_PARTS = 10_000;

  private static final Pattern DATE = Pattern.compile("(?!0000)(\\d{4})(\\d\\d)(\\d\\d)");

  private record Field(String name, char type, int offset, int length) {}

  private final BinaryFile file;
  private final Charset charset;
  private final int records;
  private final int headerLength;
  private final int recordLength;
  private final List<Field> fields = new ArrayList<>();
  private final int[] live;

  private Dbase(BinaryFile file, BinaryFile.Bytes bytes, Charset charset) {
    this.file = file;
    this.charset = charset;
    ByteBuffer start = bytes.read(0, BLOCK);
    records = start.getInt(RECORD_COUNT_AT);
    headerLength = Short.toUnsignedInt(start.getShort(HEADER_LENGTH_AT));
    recordLength = Short.toUnsignedInt(start.getShort(RECORD_LENGTH_AT));
    // The third byte is the month of the last change, which no text can pass for.
    if (records < 0
        || headerLength < BLOCK
        || recordLength < 1
        || start.get(2) > Month.values().length) {
      throw notDbase();
    } else if (position(records) > bytes.size()) {
      throw BinaryFile.cutOff(file.name());
    }
    Layer.requireFewFeatures(file.name(), records);
    readFields(bytes.read(0, headerLength));
    live =
        IntStream.range(0, records)
            .filter(i -> bytes.read(position(i), 1).get() != DELETED)
            .toArray();
  }

  static Dbase of(BinaryFile file, Charset charset) {
    return file.reading(bytes -> new Dbase(file, bytes, charset));
  }

  private Failure notDbase() {
    return Failure.invalid(
        null,
        "`" + file.name() + "` is not a dBase table, or is damaged.",
        "Export the Shapefile again from a GIS.");
  }

  private void readFields(ByteBuffer header) {
    int offset = 1;
    for (int at = BLOCK;
        at + BLOCK <= headerLength && header.get(at) != END_OF_FIELDS;
        at += BLOCK) {
      char type = Character.toUpperCase((char) header.get(at + NAME_LENGTH));
      int length = Byte.toUnsignedInt(header.get(at + FIELD_LENGTH_AT));
      int wide = Short.toUnsignedInt(header.getShort(at + FIELD_LENGTH_AT));
      // Clipper keeps the high byte of a long text's length where others count decimals.
      length = type == 'C' && offset + wide <= recordLength ? wide : length;
      fields.add(new Field(text(header.slice(at, NAME_LENGTH)), type, offset, length));
      offset += length;
    }
    if (offset > recordLength) {
      throw notDbase();
    }
  }

  private long position(int record) {
    return headerLength + (long) record * recordLength;
  }

  /** With those that are marked as deleted. */
  int records() {
    return records;
  }

  int rows() {
    return live.length;
  }

  /** The record that is this row, when deleted ones are passed over. */
  int record(int row) {
    return live[row];
  }

  List<String> header() {
    return fields.stream().map(Field::name).toList();
  }

  List<Optional<Value>> column(int index) {
    Field field = fields.get(index);
    return file.reading(
        bytes ->
            Arrays.stream(live)
                .mapToObj(
                    i -> cell(field.type, bytes.read(position(i) + field.offset, field.length)))
                .toList());
  }

  /** A memo, whose text is in another file, is a gap, as is a type that no GIS writes. */
  private Optional<Value> cell(char type, ByteBuffer bytes) {
    boolean eight = bytes.limit() == Long.BYTES;
    return switch (type) {
      case 'C' -> Cells.text(text(bytes));
      case 'N', 'F' -> Cells.parse(text(bytes).replace(',', '.'));
      case 'D' -> {
        Matcher date = DATE.matcher(text(bytes));
        yield date.matches() ? Cells.text(date.replaceFirst("$1-$2-$3")) : Optional.empty();
      }
      case 'L' ->
          switch (text(bytes).toUpperCase(Locale.ROOT)) {
            case "T", "Y" -> Cells.truth(true);
            case "F", "N" -> Cells.truth(false);
            default -> Optional.empty();
          };
      case 'I' -> bytes.limit() == Integer.BYTES ? Cells.number(bytes.getInt()) : Optional.empty();
      case 'B' -> eight ? Cells.number(bytes.getDouble()) : Optional.empty();
      case 'Y' -> eight ? Cells.number(bytes.getLong() / CURRENCY_PARTS) : Optional.empty();
      default -> Optional.empty();
    };
  }

  /** Up to the first zero byte, without padding. */
  private String text(ByteBuffer bytes) {
    byte[] all = new byte[bytes.limit()];
    bytes.get(0, all);
    int end = 0;
    while (end < all.length && all[end] != 0) {
      end++;
    }
    return new String(all, 0, end, charset).strip();
  }

  long bytes() {
    return file.held() + (long) Integer.BYTES * live.length;
  }
}
