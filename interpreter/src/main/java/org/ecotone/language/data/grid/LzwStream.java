package org.ecotone.language.data.grid;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Unpacks LZW (TIFF 6.0, section 13), from one clear code to the next. Each string of the table has
 * been written since the last of those, so the table need only say where.
 */
final class LzwStream extends ChunkedStream {
  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int FIRST_STRING = 258;
  private static final int MIN_BITS = 9;
  private static final int MAX_BITS = 12;

  /** Some writers clear the table a little after it is full. This also bounds a stretch. */
  private static final int MAX_CODES = 5 << 10;

  private final InputStream packed;
  private final byte[] input = new byte[1 << MAX_BITS];
  private int inputAt;
  private int inputEnd;
  private int pending;
  private int pendingBits;
  private boolean ended;

  /** The string of a code runs from its start to the next code's, inclusive. */
  private final int[] starts = new int[MAX_CODES + 1];

  private byte[] output = new byte[1 << MAX_BITS];

  LzwStream(InputStream packed) {
    this.packed = packed;
  }

  private int code(int bits) throws IOException {
    while (pendingBits < bits) {
      if (inputAt == inputEnd) {
        inputAt = 0;
        inputEnd = packed.readNBytes(input, 0, input.length);
        if (inputEnd == 0) {
          return END;
        }
      }
      pending = (pending << Byte.SIZE) | Byte.toUnsignedInt(input[inputAt++]);
      pendingBits += Byte.SIZE;
    }
    pendingBits -= bits;
    return (pending >>> pendingBits) & ((1 << bits) - 1);
  }

  @Override
  ByteBuffer next() throws IOException {
    int end = 0;
    int bits = MIN_BITS;
    // The code that the string now being written will get, with the first byte of the next.
    int free = FIRST_STRING;
    while (!ended) {
      int code = code(bits);
      if (code == CLEAR) {
        if (end > 0) {
          break;
        }
      } else if (code == END || code >= free || free == MAX_CODES) {
        ended = true;
      } else {
        starts[free++] = end;
        end = write(code, end);
        if (free == 1 << bits && bits < MAX_BITS) {
          bits++;
        }
      }
    }
    return ByteBuffer.wrap(output, 0, end);
  }

  private int write(int code, int at) {
    int length = code < CLEAR ? 1 : starts[code + 1] - starts[code] + 1;
    if (at + length > output.length) {
      output = Arrays.copyOf(output, 2 * (at + length));
    }
    if (code < CLEAR) {
      output[at] = (byte) code;
    } else {
      // The last byte may be the first of this very copy.
      System.arraycopy(output, starts[code], output, at, length - 1);
      output[at + length - 1] = output[starts[code + 1]];
    }
    return at + length;
  }
}
