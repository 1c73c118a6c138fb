package org.ecotone.language.data;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.ecotone.language.data.grid.Sidecars;
import org.ecotone.language.model.Builtin;
import org.ecotone.syntax.Expr;

/** The kinds of data file, each with the endings that its name may have. */
enum DataFormat {
  CSV,
  OUTLINE,
  RASTER;

  /** The format that a built-in function reads, if it reads a file. */
  static Optional<DataFormat> readBy(Builtin builtin) {
    return Optional.ofNullable(
        switch (builtin) {
          case CSV -> CSV;
          case GEOJSON, OUTLINE, ATTRIBUTES -> OUTLINE;
          case RASTER -> RASTER;
          default -> null;
        });
  }

  static Optional<DataFormat> readBy(Expr.Call call) {
    return Builtin.named(call.callee().id()).flatMap(DataFormat::readBy);
  }

  List<String> suffixes() {
    return switch (this) {
      case CSV -> List.of("csv", "tsv", "tab", "txt");
      case OUTLINE -> List.of("geojson", "json", "shp", "zip", "gpkg");
      case RASTER -> List.of("asc", "txt", "grd", "agr", "tif", "tiff");
    };
  }

  /** The endings of the files beside one of this name that belong to it. */
  List<String> siblingSuffixes(String name) {
    return switch (this) {
      case CSV -> List.of();
      case OUTLINE -> hasSuffix(name, "shp") ? List.of("shx", "dbf", "prj", "cpg") : List.of();
      case RASTER -> Sidecars.suffixes(name);
    };
  }

  /** Whether a name has one of this format's endings, perhaps followed by a layer. */
  boolean fits(String name) {
    return suffixes().stream().anyMatch(suffix -> hasSuffix(DataFile.withoutLayer(name), suffix));
  }

  static boolean hasSuffix(String name, String suffix) {
    return name.toLowerCase(Locale.ROOT).endsWith("." + suffix);
  }

  /** The name of the function that reads it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
