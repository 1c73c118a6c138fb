package org.ecotone.language.data.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.language.data.crs.GeoKeys;
import org.ecotone.problem.geometry.CellWindow;
import org.ecotone.problem.geometry.GridLayout;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/** The first image of a GeoTIFF or BigTIFF file, with the meaning that GDAL gives its numbers. */
final class GeoTiff implements GridFile {
  /** The subfile type of a mask at full resolution. */
  private static final int MASK = 4;

  /** GDAL calls the last of so many bands of bytes transparency, unless it is told not to. */
  private static final int RGBA = 4;

  private final DataFile file;
  private final TiffImage image;
  private final GeoKeys keys;
  private final GridLayout layout;
  private final GdalNotes inside;
  private final GdalNotes beside;
  private final Optional<String> marker;
  private final Optional<TiffImage> mask;
  private final boolean endsWithAlpha;

  /** A band's values are its samples times the scale, plus the offset. */
  private record Band(Optional<Double> marker, double scale, double offset) {}

  private GeoTiff(TiffBytes bytes) {
    file = bytes.file();
    List<TiffFields> images = TiffFields.images(bytes);
    TiffFields first = images.get(0);
    image = new TiffImage(first);
    keys = TiffGeoreference.keys(first);
    inside = new GdalNotes(first.text(TiffTag.GDAL_METADATA).orElse(""));
    beside = Sidecars.notes(file);
    layout = TiffGeoreference.layout(first, keys, beside, image);
    marker = first.text(TiffTag.GDAL_NODATA).map(String::trim).filter(text -> !text.isEmpty());
    mask =
        images.stream()
            .skip(1)
            .filter(other -> other.whole(TiffTag.SUBFILE_TYPE, 0) == MASK)
            .findFirst()
            .map(TiffImage::new)
            .or(() -> Sidecars.mask(file).map(GeoTiff::firstImage));
    if (mask.filter(other -> other.columns() != image.columns() || other.rows() != image.rows())
        .isPresent()) {
      throw bytes.damaged("its mask has another size than its grid");
    }
    double[] extra = first.numbers(TiffTag.EXTRA_SAMPLES);
    endsWithAlpha = image.bands() > 1 && extra.length > 0 && extra[extra.length - 1] != 0;
  }

  static GeoTiff open(DataFile file) {
    return TiffBytes.with(file, GeoTiff::new);
  }

  private static TiffImage firstImage(DataFile file) {
    return TiffBytes.with(file, bytes -> new TiffImage(TiffFields.images(bytes).get(0)));
  }

  @Override
  public GridLayout layout() {
    return layout;
  }

  @Override
  public boolean startsAtLastRow() {
    return false;
  }

  @Override
  public Optional<CoordinateSystem> system() {
    return beside
        .text("SRS")
        .or(() -> beside.text("WKT"))
        .flatMap(Sidecars::system)
        .or(keys::system)
        .or(() -> Sidecars.projection(file));
  }

  @Override
  public int bands() {
    return image.bands();
  }

  @Override
  public boolean hasWindows() {
    return true;
  }

  private Band band(int band) {
    GdalNotes noted =
        beside.element("PAMRasterBand", "band=\"" + (band + 1) + "\"").orElse(new GdalNotes(""));
    String sample = "sample=\"" + band + "\"";
    Optional<String> scale =
        noted.text("Scale").or(() -> inside.text("Item", sample, "role=\"scale\""));
    Optional<String> offset =
        noted.text("Offset").or(() -> inside.text("Item", sample, "role=\"offset\""));
    return new Band(
        noted.text("NoDataValue").or(() -> marker).map(text -> number(text, "NODATA value")),
        scale.map(text -> number(text, "scale")).orElse(1.0),
        offset.map(text -> number(text, "offset")).orElse(0.0));
  }

  private double number(String text, String what) {
    return Words.parse(text)
        .orElseThrow(
            () ->
                Failure.invalid(
                    null,
                    "The " + what + " of `" + file.name() + "` is no number.",
                    "Set it again in a GIS."));
  }

  /** As in GDAL, transparency counts only if nothing else says which cells have data. */
  private boolean hasAlpha(int band) {
    return endsWithAlpha && band < bands() - 1 && mask.isEmpty() && band(band).marker().isEmpty();
  }

  @Override
  public List<String> warnings(int band) {
    Band meaning = band(band);
    List<String> warnings = new ArrayList<>();
    if (meaning.scale() != 1 || meaning.offset() != 0) {
      warnings.add(
          "`"
              + file.name()
              + "` states a scale of "
              + Digits.full(meaning.scale())
              + " and an offset of "
              + Digits.full(meaning.offset())
              + ", and both have been applied to its values.");
    }
    if (hasAlpha(band) && bands() == RGBA) {
      warnings.add(
          "Band 4 of `"
              + file.name()
              + "` is marked as transparency, but may hold data, so it is not taken for NODATA.");
    }
    return warnings;
  }

  @Override
  public void read(int band, CellWindow window, Sink sink) {
    Band meaning = band(band);
    double blank = meaning.marker().map(image.samples()::rounded).orElse(0.0);
    NoData missing = meaning.marker().isPresent() ? NoData.of(blank) : NoData.NONE;
    double scale = meaning.scale();
    double offset = meaning.offset();
    image.read(
        band,
        window,
        blank,
        (column, row, value) -> {
          if (!missing.marks(value)) {
            sink.set(column, row, value * scale + offset);
          }
        });
    Sink erase =
        (column, row, value) -> {
          if (value == 0) {
            sink.set(column, row, Double.NaN);
          }
        };
    mask.ifPresent(cover -> cover.read(Math.min(band, cover.bands() - 1), window, 0, erase));
    if (hasAlpha(band) && bands() != RGBA) {
      image.read(bands() - 1, window, 0, erase);
    }
  }
}
