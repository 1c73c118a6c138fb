package org.ecotone.language.data.vector;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.crs.Footprint;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.eval.Sheet;
import org.ecotone.language.eval.Value;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.Transform;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.locationtech.jts.geom.Coordinate;

/** The outlines and attributes in a file. {@code pick} holds the arguments after its name. */
public final class Outlines {
  private static final Cache.Kind<Layer> LAYERS = new Cache.Kind<>(Layer::bytes);
  private static final Cache.Kind<Footprint> FOOTPRINTS = Cache.Kind.small();
  private static final Cache.Kind<Placed> OUTLINES = new Cache.Kind<>(one -> one.outline.bytes());
  private static final Cache.Kind<Attributes> TABLES = new Cache.Kind<>(Attributes::bytes);

  private record Placed(Outline outline, List<String> warnings) {}

  private record Attributes(Sheet table, long bytes) {}

  private Outlines() {}

  /** Where the picked features lie; with no pick, all. Their rings are not checked. */
  public static Footprint footprint(DataFile file, List<Value> pick) {
    return Request.cached(
        FOOTPRINTS, List.of(file, pick), () -> Survey.of(file, layer(file), picked(file, pick)));
  }

  public static Shape outline(DataFile file, List<Value> pick, Frame frame, Consumer<String> warn) {
    Footprint footprint = footprint(file, pick);
    Transform transform = frame.transform(footprint);
    Placed placed =
        Request.cached(
            OUTLINES,
            List.of(file, pick, transform),
            () -> {
              Region region = Region.of(file, layer(file), picked(file, pick));
              return new Placed(Placement.of(file.name(), region, transform), region.warnings());
            });
    if (footprint.system().isEmpty()) {
      warn.accept(assumption(file, footprint, transform));
    }
    placed.warnings.forEach(warn);
    return placed.outline;
  }

  private static String assumption(DataFile file, Footprint footprint, Transform transform) {
    Shape.Box box = footprint.bounds();
    boolean couldBeDegrees =
        Stream.of(box.low(), box.high())
            .allMatch(
                corner ->
                    Longitudes.DEGREES.isOnEarth(new Coordinate(corner.get(0), corner.get(1))));
    return "`"
        + file.name()
        + (file.hasSuffix("gpkg") ? "` states no coordinate system" : "` has no .prj file")
        + ", so its coordinates are taken to be "
        + (transform.turn().isPresent()
            ? "degrees of longitude and latitude."
            : "x and y in the model's frame."
                + (couldBeDegrees ? " If they are degrees, assign the system in a GIS." : ""));
  }

  public static Sheet attributes(DataFile file) {
    return Request.cached(
            TABLES,
            List.of(file),
            () -> {
              AttributeTable table = new AttributeTable(file, layer(file));
              return new Attributes(table.asValue(), table.bytes());
            })
        .table;
  }

  private static Pick picked(DataFile file, List<Value> pick) {
    return Pick.of(new AttributeTable(file, layer(file)), pick);
  }

  private static Layer layer(DataFile file) {
    return Request.cached(
        LAYERS,
        List.of(file),
        () -> {
          if (isGeoJson(file)) {
            return new GeoJson(file.name(), file.text());
          } else if (file.hasSuffix("gpkg")) {
            return GeoPackage.of(file);
          }
          return file.hasSuffix("zip") ? ZippedShapefile.of(file) : Shapefile.of(file);
        });
  }

  static boolean isGeoJson(DataFile file) {
    return file.hasSuffix("geojson") || file.hasSuffix("json");
  }

  /** The libraries for zips and databases read only from a disk. */
  static Path onDisk(DataFile file) {
    return file.realPath()
        .orElseThrow(
            () ->
                Failure.invalid(
                    null, "`" + file.name() + "` can be read only from a folder on disk.", ""));
  }
}
