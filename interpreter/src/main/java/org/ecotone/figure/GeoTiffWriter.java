package org.ecotone.figure;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import org.ecotone.problem.geometry.GridLayout;
import org.ecotone.runtime.Parallel;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Markup;

/**
 * Writes a grid as a GeoTIFF (OGC 19-008) of 64-bit floats, in deflated strips, band after band.
 */
public final class GeoTiffWriter {
  private static final int WIDTH = 256;
  private static final int HEIGHT = 257;
  private static final int BITS_PER_SAMPLE = 258;
  private static final int COMPRESSION = 259;
  private static final int PHOTOMETRIC = 262;
  private static final int STRIP_OFFSETS = 273;
  private static final int SAMPLES_PER_PIXEL = 277;
  private static final int ROWS_PER_STRIP = 278;
  private static final int STRIP_BYTE_COUNTS = 279;
  private static final int PLANAR_CONFIGURATION = 284;
  private static final int EXTRA_SAMPLES = 338;
  private static final int SAMPLE_FORMAT = 339;
  private static final int PIXEL_SCALE = 33550;
  private static final int TIE_POINT = 33922;
  private static final int TRANSFORMATION = 34264;
  private static final int GEO_KEYS = 34735;
  private static final int GEO_TEXT = 34737;
  private static final int GDAL_METADATA = 42112;
  private static final int GDAL_NODATA = 42113;

  private static final int DEFLATE = 8;
  private static final int BLACK_IS_ZERO = 1;
  private static final int CHUNKY = 1;
  private static final int PLANAR = 2;
  private static final int FLOATING_POINT = 3;

  private static final int MODEL_TYPE_KEY = 1024;
  private static final int RASTER_TYPE_KEY = 1025;
  private static final int GEOGRAPHIC_KEY = 2048;
  private static final int PROJECTED_KEY = 3072;
  private static final int PROJECTED_CITATION_KEY = 3073;

  private static final int PROJECTED = 1;
  private static final int GEOGRAPHIC = 2;
  private static final int PIXEL_IS_AREA = 1;
  private static final int USER_DEFINED = 32767;

  /** The cells of a strip: enough to compress well, and few for a GIS to read for one cell. */
  private static final int STRIP_CELLS = 8192;

  private GeoTiffWriter() {}

  public static void write(GeoGrid grid, OutputStream out) throws IOException {
    GridLayout layout = grid.layout();
    int bands = grid.bands().size();
    int rows = Math.max(1, Math.min(layout.rows(), STRIP_CELLS / layout.columns()));
    int perBand = (layout.rows() + rows - 1) / rows;
    double nodata = grid.nodata();
    List<byte[]> strips =
        Parallel.map(
            bands * perBand, i -> strip(grid, i / perBand, i % perBand * rows, rows, nodata));
    TiffDirectory directory = new TiffDirectory();
    describeSamples(directory, grid, nodata);
    place(directory, layout);
    grid.system().ifPresent(system -> name(directory, system));
    directory.putLongs(ROWS_PER_STRIP, rows);
    directory.putLongs(
        STRIP_BYTE_COUNTS, strips.stream().mapToInt(strip -> strip.length).toArray());
    int[] offsets = new int[strips.size()];
    // The offsets take the same room whatever they are, so zeros show where the strips will start.
    directory.putLongs(STRIP_OFFSETS, offsets);
    offsets[0] = directory.bytes().length;
    for (int i = 1; i < offsets.length; i++) {
      offsets[i] = Math.addExact(offsets[i - 1], strips.get(i - 1).length);
    }
    directory.putLongs(STRIP_OFFSETS, offsets);
    out.write(directory.bytes());
    for (byte[] strip : strips) {
      out.write(strip);
    }
  }

  private static byte[] strip(GeoGrid grid, int band, int first, int rows, double nodata) {
    Request.check();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    ByteBuffer line = ByteBuffer.allocate(Double.BYTES * grid.layout().columns());
    line.order(TiffDirectory.ORDER);
    try (DeflaterOutputStream deflating = new DeflaterOutputStream(packed)) {
      for (int row = first; row < Math.min(first + rows, grid.layout().rows()); row++) {
        line.asDoubleBuffer().put(grid.rowInFile(band, row, nodata));
        deflating.write(line.array());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  private static void describeSamples(TiffDirectory directory, GeoGrid grid, double nodata) {
    int bands = grid.bands().size();
    directory.putLongs(WIDTH, grid.layout().columns());
    directory.putLongs(HEIGHT, grid.layout().rows());
    directory.putShorts(BITS_PER_SAMPLE, repeated(Double.SIZE, bands));
    directory.putShorts(SAMPLE_FORMAT, repeated(FLOATING_POINT, bands));
    directory.putShorts(COMPRESSION, DEFLATE);
    directory.putShorts(PHOTOMETRIC, BLACK_IS_ZERO);
    directory.putShorts(SAMPLES_PER_PIXEL, bands);
    directory.putShorts(PLANAR_CONFIGURATION, bands > 1 ? PLANAR : CHUNKY);
    if (bands > 1) {
      directory.putShorts(EXTRA_SAMPLES, new int[bands - 1]);
    }
    directory.putText(GDAL_NODATA, AsciiGridWriter.number(nodata));
    // GDAL takes the markup out of an item twice.
    directory.putText(
        GDAL_METADATA,
        IntStream.range(0, bands)
            .mapToObj(
                band ->
                    "<Item name=\"DESCRIPTION\" sample=\""
                        + band
                        + "\" role=\"description\">"
                        + Markup.escape(Markup.escape(grid.bands().get(band).label()))
                        + "</Item>")
            .collect(Collectors.joining("", "<GDALMetadata>", "</GDALMetadata>")));
  }

  private static int[] repeated(int value, int count) {
    return IntStream.generate(() -> value).limit(count).toArray();
  }

  private static void place(TiffDirectory directory, GridLayout layout) {
    if (!GeoGrid.isUpright(layout)) {
      double[][] matrix = {
        {layout.width(), layout.xPerRow(), 0, layout.x()},
        {layout.yPerColumn(), layout.height(), 0, layout.y()},
        {0, 0, 0, 0},
        {0, 0, 0, 1}
      };
      directory.putDoubles(
          TRANSFORMATION, Stream.of(matrix).flatMapToDouble(Arrays::stream).toArray());
    } else {
      double[] top = layout.point(0, layout.rows());
      directory.putDoubles(PIXEL_SCALE, layout.width(), layout.height(), 0);
      directory.putDoubles(TIE_POINT, 0, 0, 0, top[0], top[1], 0);
    }
  }

  /** A system without a code goes into a citation as WKT, as ArcGIS writes it and GDAL reads it. */
  private static void name(TiffDirectory directory, GeoGrid.Reference system) {
    int code = system.epsg().orElse(USER_DEFINED);
    int model = code >= USER_DEFINED ? USER_DEFINED : system.geographic() ? GEOGRAPHIC : PROJECTED;
    // The version and the count, then for each key: where its value is, its length, and the value.
    IntStream.Builder keys = IntStream.builder().add(1).add(1).add(0).add(3);
    keys.add(MODEL_TYPE_KEY).add(0).add(1).add(model);
    keys.add(RASTER_TYPE_KEY).add(0).add(1).add(PIXEL_IS_AREA);
    if (model == USER_DEFINED) {
      String citation = "ESRI PE String = " + system.wkt().replace('|', ' ') + "|";
      int length = citation.getBytes(StandardCharsets.UTF_8).length;
      keys.add(PROJECTED_CITATION_KEY).add(GEO_TEXT).add(length).add(0);
      directory.putText(GEO_TEXT, citation);
    } else {
      keys.add(system.geographic() ? GEOGRAPHIC_KEY : PROJECTED_KEY).add(0).add(1).add(code);
    }
    directory.putShorts(GEO_KEYS, keys.build().toArray());
  }
}
