package org.ecotone.language.data.grid;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ecotone.language.data.AsciiGrid;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.crs.Footprint;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.eval.Value;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.problem.geometry.Transform;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;

/** The grids in a file. */
public final class Grids {
  private static final Cache.Kind<Raster> RASTERS = new Cache.Kind<>(Raster::bytes);

  private Grids() {}

  /** Where the grid lies. It should read no more than the header. */
  public static Footprint footprint(DataFile file) {
    return Footprint.ofGrid(file.name(), Optional.empty(), own(file).bounds());
  }

  /** {@code band} holds the arguments after the file's name. */
  public static Term raster(DataFile file, List<Value> band, Frame frame, Consumer<String> warn) {
    Transform transform = frame.transform(footprint(file));
    double[] origin = transform.fromFrame(0, 0);
    return own(file).projected(origin, transform.toFrame(origin[0] + 1, origin[1] + 1)).term();
  }

  private static Raster own(DataFile file) {
    return Request.cached(RASTERS, List.of(file), () -> AsciiGrid.parse(file.name(), file.text()));
  }
}
