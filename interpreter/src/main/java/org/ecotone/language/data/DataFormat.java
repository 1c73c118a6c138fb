package org.ecotone.language.data;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.ecotone.language.model.Builtin;
import org.ecotone.syntax.Expr;

/** The kinds of data file, each with the endings that its name may have. */
enum DataFormat {
  CSV,
  GEOJSON,
  RASTER;

  /** The format that a built-in function reads, if it reads a file. */
  static Optional<DataFormat> readBy(Builtin builtin) {
    return Optional.ofNullable(
        switch (builtin) {
          case CSV -> CSV;
          case GEOJSON, OUTLINE, ATTRIBUTES -> GEOJSON;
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
      case GEOJSON -> List.of("geojson", "json");
      case RASTER -> List.of("asc", "txt", "grd", "agr");
    };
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
