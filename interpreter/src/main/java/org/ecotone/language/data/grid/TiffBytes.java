package org.ecotone.language.data.grid;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;
import java.util.function.Consumer;
import java.util.function.Function;
import org.ecotone.language.data.DataFile;
import org.ecotone.runtime.Failure;

/** An open TIFF file, of which no part beyond the end can be asked for unnoticed. */
final class TiffBytes {
  private static final int CLASSIC = 42;
  private static final int BIG = 43;
  private static final int BUFFER = 1 << 16;

  private final DataFile file;
  private final SeekableByteChannel channel;
  private final long size;
  private final ByteOrder order;
  private final boolean big;

  private TiffBytes(DataFile file, SeekableByteChannel channel) throws IOException {
    this.file = file;
    this.channel = channel;
    size = channel.size();
    if (size == 0) {
      throw notTiff("it is empty");
    }
    ByteBuffer start = raw(0, Integer.BYTES);
    order = start.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    int version = start.order(order).getShort(2);
    if (start.get(0) != start.get(1)
        || (start.get(0) != 'I' && start.get(0) != 'M')
        || (version != CLASSIC && version != BIG)) {
      throw notTiff("it does not start as one");
    }
    big = version == BIG;
  }

  /** Opens the file for as long as the work takes. */
  static <T> T with(DataFile file, Function<TiffBytes, T> work) {
    try (SeekableByteChannel channel = file.channel()) {
      T result = work.apply(new TiffBytes(file, channel));
      file.requireUnchanged();
      return result;
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  static void use(DataFile file, Consumer<TiffBytes> work) {
    with(
        file,
        bytes -> {
          work.accept(bytes);
          return bytes.size;
        });
  }

  DataFile file() {
    return file;
  }

  ByteOrder order() {
    return order;
  }

  /** The bytes of an offset, which are 8 in BigTIFF and else 4. */
  int offsetSize() {
    return big ? Long.BYTES : Integer.BYTES;
  }

  /** A whole number of 1, 2, 4 or 8 bytes. One too large for a long is negative. */
  static long unsigned(ByteBuffer bytes, int at, int size) {
    return switch (size) {
      case Byte.BYTES -> Byte.toUnsignedLong(bytes.get(at));
      case Short.BYTES -> Short.toUnsignedLong(bytes.getShort(at));
      case Integer.BYTES -> Integer.toUnsignedLong(bytes.getInt(at));
      default -> bytes.getLong(at);
    };
  }

  long unsigned(long offset, int size) {
    return unsigned(read(offset, size), 0, size);
  }

  ByteBuffer read(long offset, int length) {
    return raw(offset, length).order(order);
  }

  private ByteBuffer raw(long offset, int length) {
    require(offset, length);
    ByteBuffer bytes = ByteBuffer.allocate(length);
    fill(bytes, offset);
    return bytes.flip();
  }

  private void fill(ByteBuffer bytes, long offset) {
    try {
      channel.position(offset);
      while (bytes.hasRemaining()) {
        if (channel.read(bytes) < 0) {
          throw cutOff();
        }
      }
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  void require(long offset, long length) {
    if (offset < 0 || length < 0 || offset > size || length > size - offset) {
      throw cutOff();
    }
  }

  /** A stretch of the file. To skip some of it reads nothing. */
  InputStream stream(long offset, long length) {
    require(offset, length);
    return new Stretch(offset, offset + length);
  }

  private Failure notTiff(String reason) {
    return Failure.invalid(null, "`" + file.name() + "` is not a TIFF file: " + reason + ".", "");
  }

  private Failure cutOff() {
    return Failure.invalid(
        null,
        "`" + file.name() + "` is cut off: it ends after " + size + " bytes, but refers to more.",
        "Copy or download it again.");
  }

  Failure damaged(String reason) {
    return Failure.invalid(
        null, "`" + file.name() + "` is damaged: " + reason + ".", "Copy or download it again.");
  }

  /** {@code feature} follows the file's name, and {@code options} are GDAL's that remove it. */
  Failure unsupported(String feature, String options) {
    return Failure.invalid(
        null,
        "`" + file.name() + "` " + feature + ", which cannot be read.",
        "Save it again from a GIS, or with `gdal_translate " + options + "`.");
  }

  private final class Stretch extends InputStream {
    private final ByteBuffer buffer;
    private final long end;

    /** Of the first byte that has not been buffered. */
    private long position;

    Stretch(long start, long end) {
      position = start;
      this.end = end;
      buffer = ByteBuffer.allocate((int) Math.min(BUFFER, end - start)).flip();
    }

    private boolean refill() {
      int count = (int) Math.min(buffer.capacity(), end - position);
      fill(buffer.clear().limit(count), position);
      buffer.flip();
      position += count;
      return count > 0;
    }

    @Override
    public int read() {
      return buffer.hasRemaining() || refill() ? Byte.toUnsignedInt(buffer.get()) : -1;
    }

    @Override
    public int read(byte[] into, int at, int length) {
      if (length > 0 && !buffer.hasRemaining() && !refill()) {
        return -1;
      }
      int count = Math.min(length, buffer.remaining());
      buffer.get(into, at, count);
      return count;
    }

    @Override
    public long skip(long count) {
      int buffered = (int) Math.min(count, buffer.remaining());
      long beyond = Math.min(count - buffered, end - position);
      buffer.position(buffer.position() + buffered);
      position += beyond;
      return buffered + beyond;
    }
  }
}
