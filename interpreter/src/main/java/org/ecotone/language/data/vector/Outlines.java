package org.ecotone.language.data.vector;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.GeoJson;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.language.data.crs.Footprint;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.eval.Value;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.Transform;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;

/** The outlines and attributes in a file. {@code pick} holds the arguments after its name. */
public final class Outlines {
  private static final Cache.Kind<GeoJson> DRAWINGS = new Cache.Kind<>(GeoJson::bytes);

  private Outlines() {}

  /** Where the picked features lie; with no pick, all. It should check as little as it can. */
  public static Footprint footprint(DataFile file, List<Value> pick) {
    Outline own = own(file, pick);
    return Footprint.ofOutline(
        file.name(),
        drawing(file).isGeographic() ? Optional.of(CoordinateSystem.wgs84()) : Optional.empty(),
        own.bounds().orElseThrow(),
        own.centroid()[0],
        own.centroid()[1]);
  }

  public static Shape outline(DataFile file, List<Value> pick, Frame frame, Consumer<String> warn) {
    Transform transform = frame.transform(footprint(file, pick));
    double[] origin = transform.fromFrame(0, 0);
    return own(file, pick).projected(origin, transform.toFrame(origin[0] + 1, origin[1] + 1));
  }

  /** {@code columns} are the names of those that are kept aligned. */
  public static Value attributes(DataFile file, Set<String> columns, Consumer<String> warn) {
    throw Failure.invalid(null, "`attributes` is not available.", "");
  }

  private static Outline own(DataFile file, List<Value> pick) {
    return drawing(file).outline(pick.stream().findFirst().map(v -> ((Value.Text) v).value()));
  }

  private static GeoJson drawing(DataFile file) {
    return Request.cached(DRAWINGS, List.of(file), () -> new GeoJson(file.name(), file.text()));
  }
}
