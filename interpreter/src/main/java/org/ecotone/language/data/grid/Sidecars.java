package org.ecotone.language.data.grid;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.problem.geometry.GridLayout;
import org.ecotone.runtime.Failure;

/** The files beside a grid that say more about it. */
public final class Sidecars {
  private static final List<String> TIFF = List.of("tif", "tiff");
  private static final List<String> WORLD = List.of("tfw", "tifw", "wld");
  private static final String PROJECTION = "prj";
  private static final String AUXILIARY = ".aux.xml";
  private static final String MASK = ".msk";

  private Sidecars() {}

  /** Their endings, which take the place of the grid's own. */
  public static List<String> suffixes(String name) {
    String own = suffix(name);
    return TIFF.contains(own)
        ? List.of(PROJECTION, WORLD.get(0), WORLD.get(1), WORLD.get(2), own + AUXILIARY, own + MASK)
        : List.of(PROJECTION);
  }

  private static String suffix(String name) {
    return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }

  static boolean isTiff(DataFile grid) {
    return TIFF.stream().anyMatch(grid::hasSuffix);
  }

  static Optional<CoordinateSystem> projection(DataFile grid) {
    return grid.sibling(PROJECTION).map(DataFile::text).flatMap(Sidecars::system);
  }

  /** A failed export leaves such a file, and the grid then has no place of its own. */
  static Optional<String> emptyProjection(DataFile grid) {
    return grid.sibling(PROJECTION)
        .filter(file -> file.text().isBlank())
        .map(
            file ->
                "`"
                    + file.name()
                    + "` is empty, so `"
                    + grid.name()
                    + "` has no coordinate system.");
  }

  /** A blank text, and the local system that GDAL writes for none, give no place on the Earth. */
  static Optional<CoordinateSystem> system(String text) {
    String bare = text.strip();
    return bare.isEmpty() || bare.startsWith("LOCAL_CS") || bare.startsWith("ENGCRS")
        ? Optional.empty()
        : Optional.of(CoordinateSystem.ofWkt(bare));
  }

  /** What a GIS has noted without changing the grid's file. It overrides that file. */
  static GdalNotes notes(DataFile grid) {
    return new GdalNotes(
        grid.sibling(suffix(grid.name()) + AUXILIARY).map(DataFile::text).orElse(""));
  }

  static Optional<DataFile> mask(DataFile grid) {
    return grid.sibling(suffix(grid.name()) + MASK);
  }

  /** From a world file, whose last two numbers are the middle of the first cell. */
  static Optional<GridLayout> layout(DataFile grid, int columns, int rows) {
    return WORLD.stream()
        .flatMap(suffix -> grid.sibling(suffix).stream())
        .findFirst()
        .map(
            world -> {
              Words words = new Words(world.text());
              double width = next(words, world);
              double yPerColumn = next(words, world);
              double xPerRow = next(words, world);
              double height = next(words, world);
              double x = next(words, world) - (width + xPerRow) / 2;
              double y = next(words, world) - (height + yPerColumn) / 2;
              return new GridLayout(columns, rows, x, y, width, height, xPerRow, yPerColumn);
            });
  }

  private static double next(Words words, DataFile world) {
    if (!words.hasWord() || !words.readNumber()) {
      throw Failure.invalid(
          null, "`" + world.name() + "` is not a world file, which holds six numbers.", "");
    }
    words.advance();
    return words.number();
  }
}
