package org.ecotone.language.data.grid;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.ecotone.language.data.DataFile;
import org.ecotone.problem.geometry.CellWindow;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;

/**
 * The samples of one image in a TIFF file. A strip is a block as wide as the image. Only the blocks
 * that meet a window are unpacked, and a row at a time, so that their size takes no memory.
 */
final class TiffImage {
  /** The lines of a grid are held whole. This many cells of 10 m go round the Earth. */
  private static final int MAX_SIDE = 5_000_000;

  /** To unpack so much for one window takes some ten seconds. */
  private static final int MAX_UNPACKED_MEGABYTES = 2000;

  private static final int MAX_ROW_MEGABYTES = 100;
  private static final double MEGABYTE = 1e6;

  /** To start on a block costs about as much as to unpack so many bytes. */
  private static final int BLOCK_COST = 4096;

  /** A block up to this size is unpacked to its end, where deflate has a checksum. */
  private static final int CHECKED_BYTES = 1 << 22;

  private static final int SEPARATE_PLANES = 2;
  private static final int Y_CB_CR = 6;

  private final DataFile file;
  private final int columns;
  private final int rows;
  private final int bands;
  private final boolean tiled;
  private final int blockColumns;
  private final int blockRows;
  private final Compression compression;
  private final Samples samples;
  private final int rowBytes;
  private final TiffFields.Field offsets;
  private final TiffFields.Field lengths;

  TiffImage(TiffFields image) {
    TiffBytes bytes = image.bytes();
    file = bytes.file();
    columns = image.positive(TiffTag.IMAGE_WIDTH);
    rows = image.positive(TiffTag.IMAGE_LENGTH);
    if (Math.max(columns, rows) > MAX_SIDE) {
      throw Failure.limit(
          null,
          "`" + file.name() + "` has more than the limit of " + MAX_SIDE + " cells along a side.",
          "Crop it in a GIS.");
    }
    bands = image.has(TiffTag.SAMPLES_PER_PIXEL) ? image.positive(TiffTag.SAMPLES_PER_PIXEL) : 1;
    tiled = image.has(TiffTag.TILE_WIDTH);
    blockColumns = tiled ? image.positive(TiffTag.TILE_WIDTH) : columns;
    int strip = image.whole(TiffTag.ROWS_PER_STRIP, 0);
    blockRows =
        tiled ? image.positive(TiffTag.TILE_LENGTH) : strip == 0 ? rows : Math.min(strip, rows);
    compression = Compression.of(image);
    if (image.whole(TiffTag.PHOTOMETRIC_INTERPRETATION, 1) == Y_CB_CR) {
      throw bytes.unsupported("holds colours as YCbCr", "-co PHOTOMETRIC=RGB");
    } else if (image.whole(TiffTag.FILL_ORDER, 1) != 1) {
      throw bytes.unsupported("has the bits of its bytes reversed", "-co COMPRESS=DEFLATE");
    }
    boolean planes = image.whole(TiffTag.PLANAR_CONFIGURATION, 1) == SEPARATE_PLANES;
    samples = Samples.of(image, planes ? 1 : bands, compression);
    double length = (double) blockColumns * samples.stride() * samples.bits() / Byte.SIZE;
    if (length > MAX_ROW_MEGABYTES * MEGABYTE) {
      throw tooLarge("A row of a " + block() + " of `" + file.name() + "`", MAX_ROW_MEGABYTES);
    }
    rowBytes = (int) samples.bytes(blockColumns);
    boolean own = image.has(TiffTag.TILE_OFFSETS);
    offsets = image.field(own ? TiffTag.TILE_OFFSETS : TiffTag.STRIP_OFFSETS);
    lengths = image.field(own ? TiffTag.TILE_BYTE_COUNTS : TiffTag.STRIP_BYTE_COUNTS);
    if (Math.min(offsets.count(), lengths.count())
        < (double) across() * down() * (planes ? bands : 1)) {
      throw bytes.damaged("it lists fewer " + block() + "s than its size needs");
    }
  }

  int columns() {
    return columns;
  }

  int rows() {
    return rows;
  }

  int bands() {
    return bands;
  }

  Samples samples() {
    return samples;
  }

  private String block() {
    return tiled ? "tile" : "strip";
  }

  private long across() {
    return (columns - 1) / blockColumns + 1L;
  }

  private long down() {
    return (rows - 1) / blockRows + 1L;
  }

  /** Gives every cell of a window. Those of a block that was never written are {@code blank}. */
  void read(int band, CellWindow window, double blank, GridFile.Sink sink) {
    CellWindow blocks = blocks(window);
    requireRoom(window, blocks);
    TiffBytes.use(
        file,
        bytes -> {
          Reading reading = new Reading(bytes, band, window, blank, sink);
          for (int j = blocks.row(); j < blocks.end(1); j++) {
            for (int i = blocks.column(); i < blocks.end(0); i++) {
              reading.read(i, j);
            }
          }
        });
  }

  private CellWindow blocks(CellWindow window) {
    int west = window.column() / blockColumns;
    int top = window.row() / blockRows;
    return new CellWindow(
        west,
        top,
        (window.end(0) - 1) / blockColumns - west + 1,
        (window.end(1) - 1) / blockRows - top + 1);
  }

  private boolean isChecked() {
    return compression == Compression.DEFLATE && (long) rowBytes * blockRows <= CHECKED_BYTES;
  }

  private void requireRoom(CellWindow window, CellWindow blocks) {
    double height =
        isChecked() ? (double) blocks.rows() * blockRows : window.end(1) - blocks.row() * blockRows;
    double needed =
        compression == Compression.NONE
            ? (double) samples.bytes(window.columns()) * window.rows()
            : (double) rowBytes * blocks.columns() * height;
    if (needed + (double) BLOCK_COST * blocks.cells() > MAX_UNPACKED_MEGABYTES * MEGABYTE) {
      throw tooLarge(
          "The part of `" + file.name() + "` that holds the cells needed", MAX_UNPACKED_MEGABYTES);
    }
  }

  private static Failure tooLarge(String subject, int megabytes) {
    return Failure.limit(
        null,
        subject + " would unpack to more than the limit of " + megabytes + " MB.",
        "Crop it, or save it with `gdal_translate -co TILED=YES -co INTERLEAVE=BAND`.");
  }

  /** One pass over the blocks of a window. */
  private final class Reading {
    private final TiffBytes bytes;
    private final int band;
    private final CellWindow window;
    private final double blank;
    private final GridFile.Sink sink;
    private final byte[] row = new byte[rowBytes];

    Reading(TiffBytes bytes, int band, CellWindow window, double blank, GridFile.Sink sink) {
      this.bytes = bytes;
      this.band = band;
      this.window = window;
      this.blank = blank;
      this.sink = sink;
    }

    void read(int i, int j) {
      long index = (band / samples.stride() * down() + j) * across() + i;
      long offset = offsets.whole(bytes, index);
      long length = lengths.whole(bytes, index);
      int left = i * blockColumns;
      int top = j * blockRows;
      int column = Math.max(0, window.column() - left);
      int first = Math.max(0, window.row() - top);
      CellWindow part =
          new CellWindow(
              column,
              first,
              Math.min(blockColumns, window.end(0) - left) - column,
              Math.min(blockRows, window.end(1) - top) - first);
      if (offset == 0 && length == 0) {
        for (int r = first; r < part.end(1); r++) {
          for (int c = column; c < part.end(0); c++) {
            sink.set(left + c - window.column(), top + r - window.row(), blank);
          }
        }
        return;
      }
      bytes.require(offset, length);
      // No method doubles what it packs, so a longer block cannot keep the reader busy.
      long most = 2L * rowBytes * blockRows + BLOCK_COST;
      try (InputStream in = compression.unpack(bytes.stream(offset, Math.min(length, most)))) {
        unpack(in, part, left - window.column(), top - window.row());
      } catch (IOException e) {
        throw bytes.damaged("its " + block() + " " + (index + 1) + " cannot be unpacked");
      }
    }

    private void unpack(InputStream in, CellWindow part, int left, int top) throws IOException {
      boolean plain = compression == Compression.NONE;
      int from = plain ? (int) Math.max(0, samples.bytes(part.column()) - 1) : 0;
      int to = plain ? (int) samples.bytes(part.end(0)) : rowBytes;
      int stride = samples.stride();
      long position = 0;
      for (int r = plain ? part.row() : 0; r < part.end(1); r++) {
        Request.check();
        in.skipNBytes((long) r * rowBytes + from - position);
        position = (long) r * rowBytes + to;
        if (in.readNBytes(row, from, to - from) < to - from) {
          throw new EOFException();
        } else if (r >= part.row()) {
          samples.restore(row, part.end(0));
          for (int c = part.column(); c < part.end(0); c++) {
            sink.set(left + c, top + r, samples.value(row, c * stride + band % stride));
          }
        }
      }
      long rest = (long) rowBytes * (blockRows - part.end(1));
      if (isChecked() || (compression == Compression.DEFLATE && rest == 0)) {
        in.readNBytes((int) rest + 1);
      }
    }
  }
}
