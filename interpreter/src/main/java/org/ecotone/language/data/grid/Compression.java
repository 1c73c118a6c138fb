package org.ecotone.language.data.grid;

import java.io.InputStream;
import java.util.Map;
import java.util.zip.InflaterInputStream;

/** How the strips or tiles of a TIFF file are packed. */
enum Compression {
  NONE,
  LZW,
  DEFLATE,
  PACK_BITS;

  private static final Map<Integer, Compression> CODES =
      Map.of(1, NONE, 5, LZW, 8, DEFLATE, 32_946, DEFLATE, 32_773, PACK_BITS);

  private static final Map<Integer, String> OTHERS =
      Map.ofEntries(
          Map.entry(2, "CCITT"),
          Map.entry(3, "CCITT"),
          Map.entry(4, "CCITT"),
          Map.entry(6, "JPEG"),
          Map.entry(7, "JPEG"),
          Map.entry(34_712, "JPEG 2000"),
          Map.entry(34_887, "LERC"),
          Map.entry(34_925, "LZMA"),
          Map.entry(50_000, "ZSTD"),
          Map.entry(50_001, "WebP"),
          Map.entry(50_002, "JPEG XL"),
          Map.entry(52_546, "JPEG XL"));

  static Compression of(TiffFields image) {
    int code = image.whole(TiffTag.COMPRESSION, 1);
    Compression known = CODES.get(code);
    if (known == null) {
      String name = OTHERS.getOrDefault(code, "the unknown method " + code);
      throw image.bytes().unsupported("is compressed with " + name, "-co COMPRESS=DEFLATE");
    }
    return known;
  }

  /** With the others, libtiff ignores a predictor's tag. */
  boolean takesPredictor() {
    return this == LZW || this == DEFLATE;
  }

  /** The stream ends early, or throws, where the bytes are not of this method. */
  InputStream unpack(InputStream packed) {
    return switch (this) {
      case NONE -> packed;
      case LZW -> new LzwStream(packed);
      case DEFLATE -> new InflaterInputStream(packed);
      case PACK_BITS -> new PackBitsStream(packed);
    };
  }
}
