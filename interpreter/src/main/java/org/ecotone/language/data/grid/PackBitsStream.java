package org.ecotone.language.data.grid;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Unpacks PackBits (TIFF 6.0, section 9). */
final class PackBitsStream extends ChunkedStream {
  /** The longest run, and the head that stands for none. */
  private static final int LONGEST = 128;

  private final InputStream packed;
  private final byte[] runs = new byte[LONGEST * LONGEST];

  PackBitsStream(InputStream packed) {
    this.packed = packed;
  }

  @Override
  ByteBuffer next() throws IOException {
    int end = 0;
    while (end + LONGEST <= runs.length) {
      int head = packed.read();
      int repeated = head > LONGEST ? packed.read() : 0;
      if (head < 0 || repeated < 0) {
        break;
      } else if (head < LONGEST) {
        end += packed.readNBytes(runs, end, head + 1);
      } else if (head > LONGEST) {
        int count = 1 - (byte) head;
        Arrays.fill(runs, end, end + count, (byte) repeated);
        end += count;
      }
    }
    return ByteBuffer.wrap(runs, 0, end);
  }
}
