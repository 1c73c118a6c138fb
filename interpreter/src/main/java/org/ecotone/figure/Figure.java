package org.ecotone.figure;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Panels side by side under one title. Heat maps in one figure share their colours. */
public record Figure(String title, List<Panel> panels) {

  /** One pair of axes. With {@code map}, both have the same unit, and a circle is round. */
  public record Panel(String caption, Scale x, Scale y, boolean map, List<Layer> layers) {}

  /** Something drawn in a panel. An empty label keeps it out of the legend. */
  public sealed interface Layer {}

  /** A line through points; NaN leaves a gap. */
  public record Curve(String label, int colour, boolean dashed, double[] x, double[] y)
      implements Layer {}

  /** Dots, each with {@code tag} beside it. A negative colour is black. */
  public record Dots(String label, int colour, String tag, double[] x, double[] y)
      implements Layer {}

  /**
   * Values by row from the bottom, at evenly spaced points from edge to edge of the panel. NaN is
   * left blank.
   */
  public record Heat(String label, double[][] values) implements Layer {}

  /** A tinted area: polygons that do not overlap, each a list of points. */
  public record Area(String label, int colour, List<List<double[]>> polygons) implements Layer {}

  <T extends Layer> List<T> all(Class<T> type) {
    return panels.stream()
        .flatMap(panel -> panel.layers().stream())
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }

  /** The range of the heat maps, if there are any. */
  Optional<Scale> colours() {
    List<Heat> maps = all(Heat.class);
    DoubleStream values =
        maps.stream().flatMap(heat -> Arrays.stream(heat.values())).flatMapToDouble(Arrays::stream);
    return maps.isEmpty()
        ? Optional.empty()
        : Optional.of(Scale.around(maps.get(0).label(), values, false, false));
  }

  /** The first layer of each label. */
  Map<String, Layer> legend() {
    Map<String, Layer> entries = new LinkedHashMap<>();
    for (Layer layer : all(Layer.class)) {
      entries.putIfAbsent(
          layer instanceof Curve curve
              ? curve.label()
              : layer instanceof Dots dots
                  ? dots.label()
                  : layer instanceof Area area ? area.label() : "",
          layer);
    }
    entries.remove("");
    return entries;
  }
}
