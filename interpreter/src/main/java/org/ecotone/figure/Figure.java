package org.ecotone.figure;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Panels side by side under one title. Heat maps in one figure share their colours. */
public record Figure(String title, List<Panel> panels) {

  /** One pair of axes. With {@code map}, both have the same unit, and a circle is round. */
  public record Panel(
      String caption,
      Scale x,
      Scale y,
      boolean map,
      List<Layer> layers,
      Optional<Geography> geography) {
    public Panel(String caption, Scale x, Scale y, boolean map, List<Layer> layers) {
      this(caption, x, y, map, layers, Optional.empty());
    }

    List<Tick> xTicks(int about) {
      return geography.map(place -> place.x().ticks(about)).orElseGet(() -> x.marks(about));
    }

    List<Tick> yTicks(int about) {
      return geography.map(place -> place.y().ticks(about)).orElseGet(() -> y.marks(about));
    }
  }

  /** Something drawn in a panel. An empty label keeps it out of the legend. */
  public sealed interface Layer {}

  /** A line through points; NaN leaves a gap. */
  public record Curve(String label, int colour, boolean dashed, double[] x, double[] y)
      implements Layer {}

  /** Fine lines across a zone whose border is too intricate to draw. */
  public record Hatching(Curve lines) implements Layer {}

  /** Dots, each with {@code tag} beside it. A negative colour is black. */
  public record Dots(String label, int colour, String tag, double[] x, double[] y)
      implements Layer {}

  /**
   * Values by row from the bottom, at evenly spaced points from edge to edge of the panel. NaN is
   * left blank.
   */
  public record Heat(String label, double[][] values) implements Layer {}

  /**
   * Values by row from the bottom, in pixels that tile the panel and are never blended. NaN is left
   * blank.
   */
  public record Pixels(String label, Shading shading, double[][] values) implements Layer {
    /** Each class repeats the label, and must fit above a map. */
    private static final int LONGEST_LABEL = 40;

    double at(double across, double up) {
      double[] row = values[Math.min(values.length - 1, (int) (up * values.length))];
      return row[Math.min(row.length - 1, (int) (across * row.length))];
    }

    /** What the legend calls a class. */
    String name(double code) {
      String brief =
          label.codePointCount(0, label.length()) <= LONGEST_LABEL
              ? label
              : label.substring(0, label.offsetByCodePoints(0, LONGEST_LABEL)) + "…";
      return switch (shading) {
        case RAMP, CLASSES -> brief + " = " + Ruler.plain(code);
        case TRUTH -> code == 0 ? "not (" + brief + ")" : brief;
      };
    }
  }

  /** How pixels are coloured. */
  public enum Shading {
    /** As a heat map. */
    RAMP,
    /** Each value is the code of a class, with a colour of its own. */
    CLASSES,
    /** The same for a condition, which is 0 or 1. */
    TRUTH
  }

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
    List<Heat> maps =
        Stream.concat(
                all(Heat.class).stream(),
                all(Pixels.class).stream()
                    .filter(pixels -> pixels.shading() == Shading.RAMP)
                    .map(pixels -> new Heat(pixels.label(), pixels.values())))
            .toList();
    DoubleStream values =
        maps.stream().flatMap(heat -> Arrays.stream(heat.values())).flatMapToDouble(Arrays::stream);
    return maps.isEmpty()
        ? Optional.empty()
        : Optional.of(Scale.around(maps.get(0).label(), values, false, false));
  }

  /** The names of the coordinates of its maps, as one line. */
  String systems() {
    return panels.stream()
        .flatMap(panel -> panel.geography().stream())
        .map(Geography::system)
        .distinct()
        .collect(Collectors.joining("; "));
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
                  : layer instanceof Area area
                      ? area.label()
                      : layer instanceof Hatching hatching ? hatching.lines().label() : "",
          layer);
    }
    entries.remove("");
    return entries;
  }
}
