package org.ecotone.language.data.grid;

import java.util.Locale;

/** The fields that are read, from TIFF 6.0, GeoTIFF 1.1 and GDAL. */
enum TiffTag {
  SUBFILE_TYPE(254),
  IMAGE_WIDTH(256),
  IMAGE_LENGTH(257),
  BITS_PER_SAMPLE(258),
  COMPRESSION(259),
  PHOTOMETRIC_INTERPRETATION(262),
  FILL_ORDER(266),
  STRIP_OFFSETS(273),
  SAMPLES_PER_PIXEL(277),
  ROWS_PER_STRIP(278),
  STRIP_BYTE_COUNTS(279),
  PLANAR_CONFIGURATION(284),
  PREDICTOR(317),
  TILE_WIDTH(322),
  TILE_LENGTH(323),
  TILE_OFFSETS(324),
  TILE_BYTE_COUNTS(325),
  EXTRA_SAMPLES(338),
  SAMPLE_FORMAT(339),
  PIXEL_SCALE(33_550),
  TIE_POINTS(33_922),
  TRANSFORMATION(34_264),
  GEO_KEYS(34_735),
  GEO_DOUBLES(34_736),
  GEO_TEXT(34_737),
  GDAL_METADATA(42_112),
  GDAL_NODATA(42_113);

  private final int code;

  TiffTag(int code) {
    this.code = code;
  }

  int code() {
    return code;
  }

  @Override
  public String toString() {
    return "tag " + code + " (" + name().toLowerCase(Locale.ROOT).replace('_', ' ') + ")";
  }
}
