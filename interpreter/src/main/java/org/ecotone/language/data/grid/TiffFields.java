package org.ecotone.language.data.grid;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The directory of one image in an open TIFF file. A field is read when it is asked for. */
final class TiffFields {
  /** The bytes of a value, by the code of its type. */
  private static final int[] SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private static final int RATIONAL = 5;
  private static final int SIGNED_RATIONAL = 10;
  private static final int FLOAT = 11;
  private static final int DOUBLE = 12;

  /** A tag has 16 bits, so there can be no more. */
  private static final int MAX_FIELDS = 1 << Short.SIZE;

  /** Statistics for thousands of bands fit in this many bytes. */
  private static final int LONGEST = 16_000_000;

  /** A mask follows its image or that image's overviews, of which each halves the last. */
  private static final int MAX_IMAGES = 64;

  /** Where the values of a field are in the file, and the bytes of each. */
  record Field(int type, int size, long count, long offset) {
    long whole(TiffBytes bytes, long index) {
      return bytes.unsigned(offset + index * size, size);
    }
  }

  private final TiffBytes bytes;
  private final Map<Integer, Field> fields = new HashMap<>();
  private final long next;

  private TiffFields(TiffBytes bytes, long offset) {
    this.bytes = bytes;
    int word = bytes.offsetSize();
    int head = word == Long.BYTES ? Long.BYTES : Short.BYTES;
    int entry = 2 * Short.BYTES + 2 * word;
    long entries = bytes.unsigned(offset, head);
    if (entries < 1 || entries > MAX_FIELDS) {
      throw bytes.damaged("its list of tags is not where its header says");
    }
    int length = (int) entries * entry;
    ByteBuffer list = bytes.read(offset + head, length + word);
    for (int at = 0; at < length; at += entry) {
      int type = Short.toUnsignedInt(list.getShort(at + Short.BYTES));
      int size = type < SIZES.length ? SIZES[type] : 0;
      long count = TiffBytes.unsigned(list, at + 2 * Short.BYTES, word);
      int value = at + entry - word;
      boolean inline = (double) count * size <= word;
      fields.putIfAbsent(
          Short.toUnsignedInt(list.getShort(at)),
          new Field(
              type,
              size,
              count,
              inline ? offset + head + value : TiffBytes.unsigned(list, value, word)));
    }
    next = TiffBytes.unsigned(list, length, word);
  }

  /** The first images of a file, of which there is at least one. */
  static List<TiffFields> images(TiffBytes bytes) {
    List<TiffFields> images = new ArrayList<>();
    long offset = bytes.unsigned(bytes.offsetSize(), bytes.offsetSize());
    if (offset == 0) {
      throw bytes.damaged("it holds no image");
    }
    while (offset != 0 && images.size() < MAX_IMAGES) {
      TiffFields image = new TiffFields(bytes, offset);
      images.add(image);
      offset = image.next;
    }
    return images;
  }

  TiffBytes bytes() {
    return bytes;
  }

  boolean has(TiffTag tag) {
    return fields.containsKey(tag.code());
  }

  /** A field that must be there, and lie within the file. */
  Field field(TiffTag tag) {
    Field field = fields.get(tag.code());
    if (field == null) {
      throw bytes.damaged("it has no " + tag);
    } else if (field.size() == 0 || field.count() < 0 || field.count() > Integer.MAX_VALUE) {
      throw bytes.damaged("its " + tag + " is malformed");
    }
    bytes.require(field.offset(), field.count() * field.size());
    return field;
  }

  private ByteBuffer content(TiffTag tag) {
    Field field = field(tag);
    if (field.count() * field.size() > LONGEST) {
      throw bytes.damaged("its " + tag + " is too long");
    }
    return bytes.read(field.offset(), (int) field.count() * field.size());
  }

  /** None if the field is absent. */
  double[] numbers(TiffTag tag) {
    if (!has(tag)) {
      return new double[0];
    }
    Field field = field(tag);
    ByteBuffer content = content(tag);
    double[] numbers = new double[(int) field.count()];
    Arrays.setAll(numbers, i -> number(field, content, i * field.size()));
    return numbers;
  }

  private static double number(Field field, ByteBuffer content, int at) {
    return switch (field.type()) {
      case FLOAT -> content.getFloat(at);
      case DOUBLE -> content.getDouble(at);
      case RATIONAL, SIGNED_RATIONAL ->
          (double) content.getInt(at) / content.getInt(at + Integer.BYTES);
      default -> (double) TiffBytes.unsigned(content, at, field.size());
    };
  }

  /** A whole number from 1 that must be given. */
  int positive(TiffTag tag) {
    field(tag);
    int value = whole(tag, 0);
    if (value == 0) {
      throw bytes.damaged("its " + tag + " is zero");
    }
    return value;
  }

  /** A whole number that is the same for all bands. One beyond an int counts as the largest. */
  int whole(TiffTag tag, int usual) {
    double[] values = numbers(tag);
    for (double value : values) {
      if (!(value >= 0 && value % 1 == 0)) {
        throw bytes.damaged("its " + tag + " is malformed");
      } else if (value != values[0]) {
        throw bytes.unsupported("has bands of different types", "-ot Float32");
      }
    }
    return values.length == 0 ? usual : (int) values[0];
  }

  /** With one character for each byte, so that offsets into it hold. */
  Optional<String> text(TiffTag tag) {
    return has(tag)
        ? Optional.of(new String(content(tag).array(), StandardCharsets.ISO_8859_1))
        : Optional.empty();
  }
}
