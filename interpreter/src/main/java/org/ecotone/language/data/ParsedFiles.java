package org.ecotone.language.data;

import java.util.List;
import java.util.Optional;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Span;

/**
 * The contents of data files, through the request's cache. Each key holds the file's version and
 * all else that decides the result; {@code call} only places an error, and errors are not kept.
 */
final class ParsedFiles {
  private static final Cache.Kind<CsvTable> TABLES = new Cache.Kind<>(CsvTable::bytes);
  private static final Cache.Kind<GeoJson> DRAWINGS = new Cache.Kind<>(GeoJson::bytes);
  private static final Cache.Kind<Outline> OUTLINES = new Cache.Kind<>(Outline::bytes);
  private static final Cache.Kind<Raster> RASTERS = new Cache.Kind<>(Raster::bytes);
  private static final Cache.Kind<Projection> PROJECTIONS = Cache.Kind.small();

  private ParsedFiles() {}

  static CsvTable table(DataFile file, Span call) {
    return Request.cached(TABLES, List.of(file), () -> file.table(call));
  }

  static GeoJson geoJson(DataFile file, Span call) {
    return Request.cached(DRAWINGS, List.of(file), () -> new GeoJson(file.name(), file.text(call)));
  }

  /** The named feature, or all of them together, in the file's own coordinates. */
  static Outline outline(DataFile file, Optional<String> feature, Span call) {
    return Request.cached(
        OUTLINES, List.of(file, feature), () -> geoJson(file, call).outline(feature));
  }

  static Outline outline(
      DataFile file, Optional<String> feature, Projection projection, Span call) {
    return Request.cached(
        OUTLINES,
        List.of(file, feature, projection.longitude(), projection.latitude()),
        () -> outline(file, feature, call).projected(projection.centre(), projection.factors()));
  }

  /** The projection about the centroid of an outline in degrees. */
  static Projection projection(DataFile file, Optional<String> feature, Span call) {
    return Request.cached(
        PROJECTIONS, List.of(file, feature), () -> Projection.about(outline(file, feature, call)));
  }

  static Raster raster(DataFile file, Span call) {
    return Request.cached(
        RASTERS, List.of(file), () -> AsciiGrid.parse(file.name(), file.text(call)));
  }

  static Raster raster(DataFile file, Projection projection, Span call) {
    return Request.cached(
        RASTERS,
        List.of(file, projection.longitude(), projection.latitude()),
        () -> raster(file, call).projected(projection.centre(), projection.factors()));
  }
}
