package org.ecotone.language.data.grid;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.ecotone.api.Ecotone;
import org.ecotone.api.NamedAnswer;
import org.ecotone.api.Result;
import org.ecotone.api.Session;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.eval.Value;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;
import org.ecotone.runtime.Supervision;

/** Writes and reads grids for the tests. */
final class GridFiles {
  /** What {@code tools/grid_references.py} had GDAL write. */
  static final Path SAMPLES = Path.of("src/test/resources/org/ecotone/language/data/grid");

  private GridFiles() {}

  static Path sample(String name) {
    return SAMPLES.resolve(name + ".tif");
  }

  static Raster read(Path path, int band) {
    return read(path, band, Frame.of(List.of(Grids.footprint(DataFile.of(path)))));
  }

  /** The answer to an expression in a model that lies in the folder. */
  static double ask(Path folder, String model, String expression) {
    Session session = Ecotone.load(write(folder.resolve("m.eco"), model)).session(warning -> {});
    List<Result> results = new ArrayList<>();
    session.run(session.expressions(expression).get(0), results::add);
    return ((NamedAnswer) results.get(0)).answer().value();
  }

  static Path write(Path file, String text) {
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** An ASCII grid with NODATA -9, from its rows. */
  static Path ascii(Path file, double west, double south, double cell, String... rows) {
    return write(
        file,
        String.join(
            "\n",
            "ncols " + rows[0].split(" ", -1).length,
            "nrows " + rows.length,
            "xllcorner " + west,
            "yllcorner " + south,
            "cellsize " + cell,
            "NODATA_value -9",
            String.join("\n", rows)));
  }

  /** In the frame that the file has alone. */
  static Raster read(Path path) {
    return read(path, 1);
  }

  static Raster read(Path path, int band, Frame frame) {
    Term term = Grids.raster(DataFile.of(path), List.of(Value.Num.exact(band)), frame, text -> {});
    return (Raster) ((Term.Var) term).symbol();
  }

  static Shape.Box box(double west, double south, double east, double north) {
    return new Shape.Box(List.of(west, south), List.of(east, north));
  }

  static double[] point(double x, double y) {
    return new double[] {x, y, 0};
  }

  static <T> T inRequest(Cache cache, Supplier<T> work) {
    return Request.run(cache, 1, new Supervision(), work);
  }
}
