package org.ecotone.language.data.grid;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.crs.GeoKeys;
import org.ecotone.problem.geometry.GridLayout;
import org.ecotone.runtime.Failure;

/** Reads where a TIFF image lies (OGC GeoTIFF 1.1). */
final class TiffGeoreference {
  /** The numbers in the header of the keys, and in each key. */
  private static final int KEY = 4;

  /** A tie point has three coordinates in the image, and then three on the map. */
  private static final int TIE_POINT = 6;

  /** The side of the transformation's matrix. */
  private static final int ORDER = 4;

  /** A turn that moves no cell by this share of one is the rounding of a transformation. */
  private static final double NO_TURN = 1e-6;

  private TiffGeoreference() {}

  static GeoKeys keys(TiffFields image) {
    double[] keys = image.numbers(TiffTag.GEO_KEYS);
    double[] doubles = image.numbers(TiffTag.GEO_DOUBLES);
    String text = image.text(TiffTag.GEO_TEXT).orElse("");
    Map<Integer, List<Double>> numbers = new HashMap<>();
    Map<Integer, String> texts = new HashMap<>();
    if (keys.length > 0 && (keys.length < KEY || keys.length < KEY * (keys[KEY - 1] + 1))) {
      throw image.bytes().damaged("its " + TiffTag.GEO_KEYS + " is too short");
    }
    for (int at = KEY; at + KEY <= keys.length && at <= KEY * keys[KEY - 1]; at += KEY) {
      int key = (int) keys[at];
      double holder = keys[at + 1];
      int start = Math.max(0, (int) keys[at + KEY - 1]);
      long end = (long) start + Math.max(0, (int) keys[at + 2]);
      if (holder == 0) {
        numbers.put(key, List.of((double) start));
      } else if (GeoKeys.isRead(key) && holder == TiffTag.GEO_TEXT.code()) {
        int last = (int) Math.min(end, text.length());
        texts.computeIfAbsent(key, unused -> text.substring(Math.min(start, last), last));
      } else if (GeoKeys.isRead(key)) {
        double[] source = holder == TiffTag.GEO_DOUBLES.code() ? doubles : keys;
        if (end > source.length || end == start || end - start > GeoKeys.MAX_NUMBERS) {
          throw image.bytes().damaged("the GeoTIFF key " + key + " has no proper value");
        }
        numbers.put(key, Arrays.stream(source, start, (int) end).boxed().toList());
      }
    }
    return new GeoKeys(Map.copyOf(numbers), Map.copyOf(texts));
  }

  /** The sources are tried in GDAL's order: notes beside the file, its tags, a world file. */
  static GridLayout layout(TiffFields image, GeoKeys keys, GdalNotes beside, TiffImage size) {
    DataFile file = image.bytes().file();
    int columns = size.columns();
    int rows = size.rows();
    GridLayout layout =
        beside
            .text("GeoTransform")
            .map(text -> noted(text, columns, rows))
            .or(() -> tagged(image, keys.isPixelPoint() ? 0.5 : 0, columns, rows))
            .or(() -> Sidecars.layout(file, columns, rows))
            .orElseThrow(() -> unplaced(image));
    double area = layout.width() * layout.height() - layout.xPerRow() * layout.yPerColumn();
    double[] far = layout.point(columns, rows);
    if (area == 0 || !Double.isFinite(area + far[0] + far[1])) {
      throw Failure.invalid(
          null,
          "The cells of `" + file.name() + "` have no size, or no finite place.",
          "Check its corner and its cell size in a GIS.");
    }
    return Math.abs(layout.xPerRow()) * rows < NO_TURN * Math.abs(layout.width())
            && Math.abs(layout.yPerColumn()) * columns < NO_TURN * Math.abs(layout.height())
        ? GridLayout.upright(columns, rows, layout.x(), layout.y(), layout.width(), layout.height())
        : layout;
  }

  private static GridLayout noted(String text, int columns, int rows) {
    double[] n =
        Arrays.stream(Arrays.copyOf(text.split(",", TIE_POINT), TIE_POINT))
            .mapToDouble(word -> Words.parse(String.valueOf(word).strip()).orElse(Double.NaN))
            .toArray();
    return new GridLayout(columns, rows, n[0], n[3], n[1], n[5], n[2], n[4]);
  }

  /** The image's coordinates count from a place {@code inset} cells inside its first corner. */
  private static Optional<GridLayout> tagged(
      TiffFields image, double inset, int columns, int rows) {
    double[] scale = image.numbers(TiffTag.PIXEL_SCALE);
    double[] tie = image.numbers(TiffTag.TIE_POINTS);
    double[] m = image.numbers(TiffTag.TRANSFORMATION);
    if (scale.length >= 2 && scale[0] != 0 && scale[1] != 0 && tie.length >= TIE_POINT) {
      // GDAL takes the first row for the northern one even if the scale is negative.
      double height = Math.abs(scale[1]);
      double x = tie[3] - (tie[0] + inset) * scale[0];
      double y = tie[4] + (tie[1] + inset) * height;
      return Optional.of(GridLayout.upright(columns, rows, x, y, scale[0], -height));
    } else if (m.length == ORDER * ORDER) {
      double x = m[ORDER - 1] - inset * (m[0] + m[1]);
      double y = m[2 * ORDER - 1] - inset * (m[ORDER] + m[ORDER + 1]);
      return Optional.of(new GridLayout(columns, rows, x, y, m[0], m[ORDER + 1], m[1], m[ORDER]));
    }
    return Optional.empty();
  }

  private static Failure unplaced(TiffFields image) {
    String name = "`" + image.bytes().file().name() + "`";
    return image.numbers(TiffTag.TIE_POINTS).length > TIE_POINT
        ? Failure.invalid(
            null,
            name + " is placed only by control points, so its cells are not a regular grid.",
            "Warp it in a GIS, or with `gdalwarp`.")
        : Failure.invalid(
            null,
            name + " does not say where it lies or how large its cells are.",
            "Save it as a GeoTIFF, or put its world file (.tfw) beside it.");
  }
}
