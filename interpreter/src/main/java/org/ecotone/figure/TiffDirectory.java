package org.ecotone.figure;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The directory of one image of a little-endian TIFF file (TIFF 6.0, section 2). */
final class TiffDirectory {
  static final ByteOrder ORDER = ByteOrder.LITTLE_ENDIAN;

  /** The bytes of the file's header, after which the directory stands. */
  private static final int HEADER = 8;

  private static final int ENTRY = 12;

  /** A value of at most so many bytes stands in its entry, in place of an offset. */
  private static final int INLINE = 4;

  private static final short ASCII = 2;
  private static final short SHORT = 3;
  private static final short LONG = 4;
  private static final short DOUBLE = 12;

  private record Field(short type, int count, byte[] bytes) {}

  private final SortedMap<Integer, Field> fields = new TreeMap<>();

  void putShorts(int tag, int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * values.length);
    bytes.order(ORDER);
    Arrays.stream(values).forEach(value -> bytes.putShort((short) value));
    fields.put(tag, new Field(SHORT, values.length, bytes.array()));
  }

  void putLongs(int tag, int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * values.length);
    bytes.order(ORDER);
    bytes.asIntBuffer().put(values);
    fields.put(tag, new Field(LONG, values.length, bytes.array()));
  }

  void putDoubles(int tag, double... values) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
    bytes.order(ORDER);
    bytes.asDoubleBuffer().put(values);
    fields.put(tag, new Field(DOUBLE, values.length, bytes.array()));
  }

  void putText(int tag, String text) {
    byte[] bytes = (text + '\0').getBytes(StandardCharsets.UTF_8);
    fields.put(tag, new Field(ASCII, bytes.length, bytes));
  }

  /** The start of the file: its header, this directory, and the values that it points to. */
  byte[] bytes() {
    int next = HEADER + Short.BYTES + ENTRY * fields.size() + Integer.BYTES;
    ByteBuffer out =
        ByteBuffer.allocate(next + fields.values().stream().mapToInt(TiffDirectory::apart).sum());
    out.order(ORDER);
    out.put(new byte[] {'I', 'I', '*', 0}).putInt(HEADER).putShort((short) fields.size());
    for (Map.Entry<Integer, Field> entry : fields.entrySet()) {
      Field field = entry.getValue();
      out.putShort(entry.getKey().shortValue()).putShort(field.type()).putInt(field.count());
      if (apart(field) == 0) {
        out.put(Arrays.copyOf(field.bytes(), INLINE));
      } else {
        out.putInt(next).put(next, field.bytes());
        next += apart(field);
      }
    }
    return out.array();
  }

  /** The room that a value takes outside its entry. Offsets must be even. */
  private static int apart(Field field) {
    int length = field.bytes().length;
    return length <= INLINE ? 0 : length + length % 2;
  }
}
