package org.ecotone.language.data.grid;

import java.nio.ByteOrder;

/**
 * How the numbers in a row of a strip or tile are written.
 *
 * @param stride the samples in a cell, which are those of all bands unless each has its own plane
 */
record Samples(Type type, int bits, int stride, Predictor predictor, ByteOrder order) {
  private static final int MAX_PREDICTOR = 3;
  private static final int SIGNED_CODE = 2;
  private static final int FLOAT_CODE = 3;
  private static final int UNDEFINED_CODE = 4;

  private static final int HALF_FRACTION_BITS = 10;
  private static final int HALF_TOP_EXPONENT = 31;
  private static final int HALF_BIAS = 15;

  enum Type {
    UNSIGNED,
    SIGNED,
    FLOAT
  }

  /** In the order of their codes, from 1. */
  enum Predictor {
    NONE,
    DIFFERENCES,
    BYTE_PLANES
  }

  static Samples of(TiffFields image, int stride, Compression compression) {
    TiffBytes file = image.bytes();
    int bits = image.whole(TiffTag.BITS_PER_SAMPLE, 1);
    int format = image.whole(TiffTag.SAMPLE_FORMAT, 1);
    Type type =
        format == FLOAT_CODE ? Type.FLOAT : format == SIGNED_CODE ? Type.SIGNED : Type.UNSIGNED;
    boolean usual = isUsual(bits);
    if (format < 1 || format > UNDEFINED_CODE) {
      throw file.unsupported("holds complex numbers or others of an unknown kind", "-ot Float32");
    } else if (type == Type.FLOAT
        ? !usual || bits == Byte.SIZE
        : !usual && (bits < 1 || bits > Integer.SIZE || bits % Byte.SIZE == 0)) {
      throw file.unsupported("holds numbers of " + bits + " bits", "-ot Float32 -co NBITS=32");
    }
    int code = compression.takesPredictor() ? image.whole(TiffTag.PREDICTOR, 1) : 1;
    if (code < 1 || code > MAX_PREDICTOR || (code > 1 && !usual)) {
      throw file.unsupported("has the predictor " + code, "-co PREDICTOR=1");
    }
    return new Samples(type, bits, stride, Predictor.values()[code - 1], file.order());
  }

  private static boolean isUsual(int bits) {
    return bits == Byte.SIZE || bits == Short.SIZE || bits == Integer.SIZE || bits == Long.SIZE;
  }

  /** The bytes that hold so many cells. */
  long bytes(long cells) {
    return (cells * stride * bits + Byte.SIZE - 1) / Byte.SIZE;
  }

  /** A number as a sample of this type would hold it. */
  double rounded(double value) {
    return type == Type.FLOAT && bits == Float.SIZE ? (float) value : value;
  }

  /** Undoes the predictor in a whole row, for the first so many cells. */
  void restore(byte[] row, int cells) {
    if (predictor == Predictor.BYTE_PLANES
        || (predictor == Predictor.DIFFERENCES && bits == Byte.SIZE)) {
      int end = predictor == Predictor.BYTE_PLANES ? row.length : cells * stride;
      for (int i = stride; i < end; i++) {
        row[i] = (byte) (row[i] + row[i - stride]);
      }
    } else if (predictor == Predictor.DIFFERENCES) {
      int size = bits / Byte.SIZE;
      for (int i = stride; i < cells * stride; i++) {
        long sum = pattern(row, i) + pattern(row, i - stride);
        for (int k = 0; k < size; k++, sum >>>= Byte.SIZE) {
          row[i * size + (order == ByteOrder.LITTLE_ENDIAN ? k : size - 1 - k)] = (byte) sum;
        }
      }
    }
  }

  /** The sample of this index in a restored row. */
  double value(byte[] row, int index) {
    long pattern = pattern(row, index);
    if (type == Type.FLOAT) {
      return bits == Float.SIZE
          ? Float.intBitsToFloat((int) pattern)
          : bits == Double.SIZE ? Double.longBitsToDouble(pattern) : half((int) pattern);
    } else if (type == Type.SIGNED) {
      return (double) ((pattern << (Long.SIZE - bits)) >> (Long.SIZE - bits));
    }
    return pattern >= 0 ? (double) pattern : 2 * (double) ((pattern >>> 1) | (pattern & 1));
  }

  private long pattern(byte[] row, int index) {
    if (bits == Byte.SIZE) {
      return Byte.toUnsignedLong(row[index]);
    }
    long pattern = 0;
    if (bits % Byte.SIZE != 0) {
      for (long bit = (long) index * bits; bit < (index + 1L) * bits; bit++) {
        int shift = Byte.SIZE - 1 - (int) (bit % Byte.SIZE);
        pattern = (pattern << 1) | ((row[(int) (bit / Byte.SIZE)] >> shift) & 1);
      }
      return pattern;
    }
    // The bytes from the most significant on are evenly spaced in each arrangement.
    int size = bits / Byte.SIZE;
    boolean planes = predictor == Predictor.BYTE_PLANES;
    int step = planes ? row.length / size : order == ByteOrder.LITTLE_ENDIAN ? -1 : 1;
    int at = planes ? index : index * size + (step < 0 ? size - 1 : 0);
    for (int k = 0; k < size; k++, at += step) {
      pattern = (pattern << Byte.SIZE) | Byte.toUnsignedLong(row[at]);
    }
    return pattern;
  }

  /** IEEE 754's binary16. */
  private static double half(int pattern) {
    int exponent = (pattern >> HALF_FRACTION_BITS) & HALF_TOP_EXPONENT;
    double fraction =
        Math.scalb((double) (pattern % (1 << HALF_FRACTION_BITS)), -HALF_FRACTION_BITS);
    double size =
        exponent == HALF_TOP_EXPONENT
            ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
            : Math.scalb(Math.min(exponent, 1) + fraction, Math.max(exponent, 1) - HALF_BIAS);
    return (short) pattern < 0 ? -size : size;
  }
}
