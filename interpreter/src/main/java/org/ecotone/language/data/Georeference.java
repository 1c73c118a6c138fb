package org.ecotone.language.data;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ecotone.language.model.Model;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/**
 * Puts outlines and grids that come in degrees into metres. Those near one of the model's declared
 * outlines share its projection, so that they line up with it.
 */
final class Georeference {
  /** An error in east-west lengths above this share earns a warning; chosen by judgement. */
  private static final double TOLERATED_DISTORTION = 0.005;

  /**
   * A grid in degrees may overhang a pole by part of a cell; one that goes further is in metres.
   */
  private static final double MAX_GRID_LATITUDE = 91;

  private static final double PERCENT = 100;

  private final Model model;
  private final FileRegister register;

  /** Found when first needed, since few models have a map. */
  private volatile @Nullable List<Mentions.NamedOutline> declared;

  Georeference(Model model, FileRegister register) {
    this.model = model;
    this.register = register;
  }

  /** {@code arguments} are the file's name, and perhaps a feature's. */
  Outline outline(List<String> arguments, Span call, Consumer<String> warn) {
    DataFile file = register.open(DataFormat.GEOJSON, arguments.get(0), call);
    Optional<String> feature = feature(arguments);
    Outline own = ParsedFiles.outline(file, feature, call);
    if (!ParsedFiles.geoJson(file, call).isGeographic()) {
      return own;
    }
    Shape.Box degrees = own.bounds().orElseThrow();
    Projection projection =
        projectionNear(degrees).orElseGet(() -> ParsedFiles.projection(file, feature, call));
    double distortion = projection.distortion(degrees);
    if (distortion > TOLERATED_DISTORTION) {
      warn.accept(
          "This shape reaches so far north and south that east-west lengths at its ends are off by "
              + Digits.significant(PERCENT * distortion, 1)
              + "%. Project it in a GIS to do better.");
    }
    return ParsedFiles.outline(file, feature, projection, call);
  }

  /** A grid states no units: it is taken as degrees if it lies near an outline in degrees. */
  Raster raster(String name, Span call) {
    DataFile file = register.open(DataFormat.RASTER, name, call);
    Raster own = ParsedFiles.raster(file, call);
    Shape.Box bounds = own.bounds();
    Optional<Projection> near = projectionNear(bounds);
    boolean degrees =
        Math.abs(bounds.low().get(1)) <= MAX_GRID_LATITUDE
            && Math.abs(bounds.high().get(1)) <= MAX_GRID_LATITUDE;
    return near.isPresent() && degrees ? ParsedFiles.raster(file, near.get(), call) : own;
  }

  private static Optional<String> feature(List<String> arguments) {
    return arguments.size() > 1 ? Optional.of(arguments.get(1)) : Optional.empty();
  }

  /** The projection of the first outline in degrees that the model declares near this place. */
  private Optional<Projection> projectionNear(Shape.Box degrees) {
    List<Mentions.NamedOutline> outlines = declared;
    if (outlines == null) {
      outlines = Mentions.outlines(model);
      declared = outlines;
    }
    for (Mentions.NamedOutline outline : outlines) {
      Span call = outline.call();
      try {
        DataFile file = register.open(DataFormat.GEOJSON, outline.arguments().get(0), call);
        if (ParsedFiles.geoJson(file, call).isGeographic()) {
          Projection projection = ParsedFiles.projection(file, feature(outline.arguments()), call);
          if (projection.isNear(degrees)) {
            return Optional.of(projection);
          }
        }
      } catch (Failure failure) {
        throw failure.at(call);
      }
    }
    return Optional.empty();
  }
}
