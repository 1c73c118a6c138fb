package org.ecotone.language.data.grid;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.language.data.crs.Footprint;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.eval.Value;
import org.ecotone.problem.geometry.CellReader;
import org.ecotone.problem.geometry.CellValues;
import org.ecotone.problem.geometry.CellWindow;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.problem.geometry.Transform;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Digits;

/** The grids in a file. */
public final class Grids {
  /** A grid with more cells in all its bands is not small, since all may have to be unpacked. */
  private static final int FEW_SAMPLES = 20_000_000;

  private static final Cache.Kind<GridFile> HEADERS = Cache.Kind.small();
  private static final Cache.Kind<Optional<CoordinateSystem>> SYSTEMS = Cache.Kind.small();
  private static final Cache.Kind<Raster> RASTERS = new Cache.Kind<>(Raster::bytes);

  private Grids() {}

  /** Where the grid lies. No cell is read for it. */
  public static Footprint footprint(DataFile file) {
    return Footprint.ofGrid(file.name(), system(file), open(file).layout().bounds());
  }

  /** {@code arguments} are those after the file's name. */
  public static Term raster(
      DataFile file, List<Value> arguments, Frame frame, Consumer<String> warn) {
    GridFile grid = open(file);
    int band = band(file, grid, arguments);
    Transform transform = frame.transform(footprint(file));
    Arrangement cells = Arrangement.of(grid, transform);
    grid.warnings(band - 1).forEach(warn);
    if (system(file).isEmpty()) {
      Sidecars.emptyProjection(file).ifPresent(warn);
    }
    if (cells.isTorn()) {
      warn.accept(
          "The part of `"
              + file.name()
              + "` beyond the meridian opposite to the model is left out, because its columns do not divide the globe evenly.");
    }
    return Request.cached(
            RASTERS,
            List.of(file, band, frame),
            () -> {
              FileHeader header =
                  new FileHeader(
                      file.name(), band, cells.layout(), system(file), cells.order(), frame);
              BandReader reader = new BandReader(file, band - 1, cells.order());
              long count = cells.layout().whole().cells();
              return grid.hasWindows()
                      && (count > Raster.SMALL || count * grid.bands() > FEW_SAMPLES)
                  ? Raster.of(header, transform, reader)
                  : Raster.of(header, transform, reader.whole(cells.layout().whole()));
            })
        .term();
  }

  /** The system that a grid's file states, in which its header's layout is given. */
  public static Optional<CoordinateSystem> system(Raster raster) {
    return raster.header() instanceof FileHeader header ? header.system() : Optional.empty();
  }

  private static Optional<CoordinateSystem> system(DataFile file) {
    return Request.cached(
        SYSTEMS,
        List.of(file),
        () -> {
          GridFile grid = open(file);
          try {
            return grid.system();
          } catch (Failure unusable) {
            throw Failure.invalid(
                null, "In `" + file.name() + "`: " + unusable.sentence(), unusable.hint());
          }
        });
  }

  private static GridFile open(DataFile file) {
    return Request.cached(
        HEADERS,
        List.of(file),
        () -> Sidecars.isTiff(file) ? GeoTiff.open(file) : AsciiGrid.open(file));
  }

  private static int band(DataFile file, GridFile grid, List<Value> arguments) {
    if (arguments.isEmpty()) {
      return 1;
    }
    if (!(arguments.get(0) instanceof Value.Num number)) {
      throw Failure.invalid(null, "A band is given by its number.", "Bands count from 1.");
    } else if (number.value() % 1 != 0 || number.value() < 1 || number.value() > grid.bands()) {
      throw Failure.invalid(
          null,
          "`"
              + file.name()
              + "` has "
              + (grid.bands() == 1 ? "one band" : grid.bands() + " bands")
              + ", so there is no band "
              + Digits.brief(number.value())
              + ".",
          "Bands count from 1.");
    }
    return (int) number.value();
  }

  /** One band, from 0, in the order of the frame. */
  private record BandReader(DataFile file, int band, CellOrder order) implements CellReader {
    CellValues whole(CellWindow all) {
      CellValues.requireRoom(
          "Laid round the globe, `" + file.name() + "`", all.columns(), all.rows(), "Crop it.");
      return read(all);
    }

    @Override
    public CellValues read(CellWindow window) {
      CellValues.Builder cells = new CellValues.Builder(window.columns(), window.rows());
      int across = order.westward() ? -1 : 1;
      int up = order.southward() ? -1 : 1;
      int firstRow = order.southward() ? window.rows() - 1 : 0;
      for (CellOrder.Piece piece : order.pieces(window)) {
        int firstColumn = piece.offset() + (order.westward() ? piece.inFile().columns() - 1 : 0);
        open(file)
            .read(
                band,
                piece.inFile(),
                (column, row, value) ->
                    cells.set(firstColumn + across * column, firstRow + up * row, value));
      }
      return cells.build();
    }
  }
}
