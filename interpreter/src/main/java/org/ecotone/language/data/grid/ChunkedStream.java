package org.ecotone.language.data.grid;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** A stream that is unpacked a stretch at a time. */
abstract class ChunkedStream extends InputStream {
  private ByteBuffer chunk = ByteBuffer.allocate(0);

  /** The next stretch, which is empty only at the end. It may share the memory of the last. */
  abstract ByteBuffer next() throws IOException;

  private boolean hasMore() throws IOException {
    if (!chunk.hasRemaining()) {
      chunk = next();
    }
    return chunk.hasRemaining();
  }

  @Override
  public int read() throws IOException {
    return hasMore() ? Byte.toUnsignedInt(chunk.get()) : -1;
  }

  @Override
  public int read(byte[] into, int at, int length) throws IOException {
    if (length > 0 && !hasMore()) {
      return -1;
    }
    int count = Math.min(length, chunk.remaining());
    chunk.get(into, at, count);
    return count;
  }
}
