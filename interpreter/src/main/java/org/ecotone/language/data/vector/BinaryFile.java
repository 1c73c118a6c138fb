package org.ecotone.language.data.vector;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;
import java.util.function.Function;
import org.ecotone.language.data.DataFile;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;

/** A file on disk or from a zip, of which only the parts that are needed are read. */
sealed interface BinaryFile {
  /** For messages. */
  String name();

  /** Does some reading, during which the file is open. */
  <T> T reading(Function<Bytes, T> work);

  /** The memory that it holds. */
  long held();

  /** The contents of an open file. */
  interface Bytes {
    long size();

    /** A little-endian view, good until the next read. A file that ends too soon is refused. */
    ByteBuffer read(long position, int length);
  }

  static Failure cutOff(String name) {
    return Failure.invalid(
        null,
        "`" + name + "` is cut off: it ends before all that it says it holds.",
        "Copy or download it again.");
  }

  /** A member of a zip. */
  record Unpacked(String name, ByteBuffer contents) implements BinaryFile, Bytes {
    @Override
    public <T> T reading(Function<Bytes, T> work) {
      return work.apply(this);
    }

    @Override
    public long held() {
      return size();
    }

    @Override
    public long size() {
      return contents.limit();
    }

    @Override
    public ByteBuffer read(long position, int length) {
      if (position + length > size()) {
        throw cutOff(name);
      }
      return contents.slice((int) position, length).order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  /** A file of its own. */
  record Stored(DataFile file) implements BinaryFile {
    @Override
    public String name() {
      return file.name();
    }

    @Override
    public <T> T reading(Function<Bytes, T> work) {
      try (SeekableByteChannel channel = file.channel()) {
        T result = work.apply(new Buffered(file, channel, channel.size()));
        file.requireUnchanged();
        return result;
      } catch (IOException e) {
        throw file.unreadable(e);
      }
    }

    @Override
    public long held() {
      return 0;
    }
  }

  /** Reads ahead, since most records are small and are read in order. */
  final class Buffered implements Bytes {
    /** A few pages of the system's cache. */
    private static final int READ_AHEAD = 16_384;

    private final DataFile file;
    private final SeekableByteChannel channel;
    private final long size;
    private ByteBuffer buffer = ByteBuffer.allocate(0);
    private long start;

    private Buffered(DataFile file, SeekableByteChannel channel, long size) {
      this.file = file;
      this.channel = channel;
      this.size = size;
    }

    @Override
    public long size() {
      return size;
    }

    @Override
    public ByteBuffer read(long position, int length) {
      if (position + length > size) {
        throw cutOff(file.name());
      } else if (position < start || position + length > start + buffer.limit()) {
        fill(position, (int) Math.min(size - position, Math.max(length, READ_AHEAD)));
      }
      return buffer.slice((int) (position - start), length).order(ByteOrder.LITTLE_ENDIAN);
    }

    private void fill(long position, int length) {
      Request.check();
      buffer = buffer.capacity() < length ? ByteBuffer.allocate(length) : buffer;
      buffer.clear().limit(length);
      start = position;
      try {
        channel.position(position);
        while (buffer.hasRemaining()) {
          if (channel.read(buffer) < 0) {
            throw cutOff(file.name());
          }
        }
      } catch (IOException e) {
        throw file.unreadable(e);
      }
    }
  }
}
