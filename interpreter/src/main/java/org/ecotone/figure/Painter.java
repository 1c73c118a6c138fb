package org.ecotone.figure;

import static java.util.Objects.requireNonNull;

import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.ecotone.figure.Canvas.Frame;
import org.ecotone.figure.Figure.Layer;
import org.ecotone.figure.Figure.Panel;

/** Lays a figure out and draws it. The legend has a strip of its own, so it hides no data. */
final class Painter {
  private static final double FONT = 13;
  private static final double ROW = 19;
  private static final double BAR = 14;
  private static final double ZONE_LINE = 1.3;
  private static final double CASING = 1.7;

  /** On a map that is narrower than this, the lines of zones are thinner in proportion. */
  private static final double FULL_LINES = 300;

  private static final int PIXELS = 420;
  private static final float[] SOLID = new float[0];

  private final Figure figure;
  private final Optional<Scale> colours;
  private final ClassColours classes;
  private final List<Frame> frames = new ArrayList<>();
  private final Map<String, double[]> legend = new LinkedHashMap<>();
  private final double width;
  private final double height;
  private final double titleSize;

  Painter(Figure figure) {
    this.figure = figure;
    colours = figure.colours();
    classes = new ClassColours(figure);
    List<Panel> panels = figure.panels();
    int columns = panels.size() <= 5 ? panels.size() : 4;
    double side = columns == 1 ? 520 : columns == 2 ? 340 : 220;
    double left =
        34 + panels.stream().mapToDouble(panel -> tickWidth(panel.yTicks(5))).max().orElse(0);
    double strip = panels.get(0).geography().isPresent() ? MapPainter.STRIP : 0;
    double shape =
        panels.stream()
            .mapToDouble(panel -> panel.map() ? Math.min(0.85, aspect(panel)) : 0.66)
            .max()
            .orElse(1);
    double cell =
        panels.get(0).map()
            ? Math.min(side, Math.max(0.5 * side, side * shape / aspect(panels.get(0))))
            : side;
    width =
        columns * (left + cell + 8)
            + 16
            + strip / 2
            + colours.map(scale -> BAR + 40 + tickWidth(scale)).orElse(0.0);
    titleSize =
        Math.max(
            9,
            Math.min(
                FONT + 2,
                (FONT + 2) * (width - 16) / Math.max(1, textWidth(figure.title(), FONT + 2))));
    double top =
        placeLegend(left, figure.title().isEmpty() ? 8 : 32)
            + (panels.stream().allMatch(panel -> panel.caption().isEmpty()) ? 6 : 24);
    double tall = Math.max(70, side * shape);
    for (int i = 0; i < panels.size(); i++) {
      Panel panel = panels.get(i);
      double wide = panel.map() ? Math.min(cell, tall / aspect(panel)) : cell;
      double high = panel.map() ? wide * aspect(panel) : tall;
      int row = i / columns;
      frames.add(
          new Frame(
              left + i % columns * (left + cell + 8),
              top + row * (tall + 72 + strip) + tall - high,
              wide,
              high));
    }
    height =
        frames.get(frames.size() - 1).bottom()
            + 50
            + strip
            + (figure.systems().isEmpty() ? 0 : ROW);
  }

  /** A very long or very narrow patch is stretched, to stay readable. */
  private static double aspect(Panel panel) {
    return Math.max(
        0.12,
        Math.min(4, (panel.y().high() - panel.y().low()) / (panel.x().high() - panel.x().low())));
  }

  double width() {
    return width;
  }

  double height() {
    return height;
  }

  /** A generous estimate, since the reader's font is not known. */
  static double textWidth(String text, double size) {
    return size
        * text.codePoints()
            .mapToDouble(
                c ->
                    "ilj.,:;()[] '1tfr".indexOf(c) >= 0
                        ? 0.42
                        : Character.isUpperCase(c) || "mw=+<>−".indexOf(c) >= 0 ? 0.8 : 0.62)
            .sum();
  }

  private static double tickWidth(Scale scale) {
    return tickWidth(scale.marks(5));
  }

  private static double tickWidth(List<Tick> ticks) {
    return ticks.stream().mapToDouble(tick -> textWidth(tick.text(), FONT)).max().orElse(0);
  }

  private double placeLegend(double left, double top) {
    double x = left;
    double y = top;
    Set<String> labels = new LinkedHashSet<>(classes.numbers().keySet());
    labels.addAll(figure.legend().keySet());
    // Classes stand in columns.
    double widest =
        classes.numbers().keySet().stream()
            .mapToDouble(name -> textWidth(name, FONT))
            .max()
            .orElse(0);
    for (String label : labels) {
      double room =
          classes.numbers().containsKey(label) ? 36 + widest : 48 + textWidth(label, FONT);
      if (x > left && x + room > width) {
        x = left;
        y += ROW;
      }
      legend.put(label, new double[] {x, y + ROW / 2});
      x += room;
    }
    return legend.isEmpty() ? top : y + ROW + 2;
  }

  void paint(Canvas canvas) {
    canvas.fill(List.of(new Frame(0, 0, width, height).corners()), Palette.PAPER);
    canvas.text(figure.title(), width / 2, 21, titleSize, 0.5, false);
    figure
        .legend()
        .forEach((label, layer) -> key(canvas, label, layer, requireNonNull(legend.get(label))));
    classes.numbers().forEach((name, number) -> classKey(canvas, name, number));
    for (int i = 0; i < frames.size(); i++) {
      Panel panel = figure.panels().get(i);
      Frame frame = frames.get(i);
      canvas.clipped(
          frame, () -> panel.layers().forEach(layer -> layer(canvas, panel, frame, layer)));
      axes(canvas, panel, frame);
      panel
          .geography()
          .ifPresent(place -> MapPainter.scaleBar(canvas, frame, place.bar(panel.x())));
      panel.layers().stream()
          .filter(Figure.Dots.class::isInstance)
          .forEach(dots -> dots(canvas, panel, frame, (Figure.Dots) dots));
    }
    colours.ifPresent(scale -> colourBar(canvas, scale));
    MapPainter.system(canvas, figure.systems(), frames.get(0).left(), width, height);
  }

  private void classKey(Canvas canvas, String name, int number) {
    double[] at = requireNonNull(legend.get(name));
    MapPainter.swatch(canvas, swatchAt(at), Palette.ofClass(number));
    canvas.text(name, at[0] + 32, at[1] + 4.5, FONT, 0, false);
  }

  private static Frame swatchAt(double[] key) {
    return new Frame(key[0] + 4, key[1] - 6, 22, 12);
  }

  private static void key(Canvas canvas, String label, Layer layer, double[] at) {
    if (layer instanceof Figure.Curve curve) {
      canvas.stroke(
          List.of(List.of(at, new double[] {at[0] + 26, at[1]})),
          Palette.line(curve.colour()),
          2,
          Palette.dashes(curve));
    } else if (layer instanceof Figure.Area area) {
      canvas.fill(List.of(swatchAt(at).corners()), Palette.tint(area.colour()));
    } else if (layer instanceof Figure.Hatching hatching) {
      MapPainter.hatchedSwatch(canvas, swatchAt(at), hatching.lines().colour());
    } else if (layer instanceof Figure.Dots dots) {
      canvas.dot(at[0] + 18, at[1], 3.5, Palette.line(dots.colour()));
    }
    canvas.text(label, at[0] + 32, at[1] + 4.5, FONT, 0, false);
  }

  private static double[] place(Panel panel, Frame frame, double x, double y) {
    DoubleUnaryOperator bounded = share -> Math.max(-100, Math.min(100, share));
    return new double[] {
      frame.left() + frame.width() * bounded.applyAsDouble(panel.x().share(x)),
      frame.bottom() - frame.height() * bounded.applyAsDouble(panel.y().share(y))
    };
  }

  private static List<List<double[]>> lines(Panel panel, Frame frame, Figure.Curve curve) {
    List<List<double[]>> lines = new ArrayList<>(List.of(new ArrayList<>()));
    for (int i = 0; i < curve.x().length; i++) {
      double[] point = place(panel, frame, curve.x()[i], curve.y()[i]);
      if (Double.isNaN(point[0] + point[1])) {
        lines.add(new ArrayList<>());
      } else {
        lines.get(lines.size() - 1).add(point);
      }
    }
    lines.removeIf(line -> line.size() < 2);
    return lines;
  }

  private void layer(Canvas canvas, Panel panel, Frame frame, Layer layer) {
    if (layer instanceof Figure.Hatching hatching) {
      MapPainter.hatching(canvas, lines(panel, frame, hatching.lines()), hatching.lines().colour());
    } else if (layer instanceof Figure.Curve curve) {
      List<List<double[]>> lines = lines(panel, frame, curve);
      // Later curves are thinner, so that one which coincides with another does not hide it.
      double thickness = curve.colour() < 0 ? 1.2 : Math.max(1.5, 2.6 - 0.45 * curve.colour());
      if (panel.geography().isPresent() && curve.colour() >= 0) {
        // A white casing shows a zone's line against any colour of the map.
        thickness = ZONE_LINE * Math.min(1, frame.width() / FULL_LINES);
        canvas.stroke(lines, Palette.PAPER, CASING * thickness, SOLID);
      }
      canvas.stroke(lines, Palette.line(curve.colour()), thickness, Palette.dashes(curve));
    } else if (layer instanceof Figure.Area area) {
      canvas.fill(
          area.polygons().stream()
              .map(
                  polygon ->
                      polygon.stream()
                          .map(point -> place(panel, frame, point[0], point[1]))
                          .toList())
              .toList(),
          Palette.tint(area.colour()));
    } else if (layer instanceof Figure.Heat heat) {
      canvas.image(image(heat.values(), colours.orElseThrow(), PIXELS), frame);
    } else if (layer instanceof Figure.Pixels pixels) {
      MapPainter.pixels(canvas, frame, pixels, colours, classes);
    }
  }

  private static void dots(Canvas canvas, Panel panel, Frame frame, Figure.Dots dots) {
    for (int i = 0; i < dots.x().length; i++) {
      double[] point = place(panel, frame, dots.x()[i], dots.y()[i]);
      if (!Double.isNaN(point[0] + point[1])) {
        boolean nearRight = point[0] + 12 + textWidth(dots.tag(), FONT - 1) > frame.right();
        canvas.dot(point[0], point[1], 3.5, Palette.line(dots.colour()));
        canvas.text(
            dots.tag(),
            point[0] + (nearRight ? -7 : 7),
            point[1] + (point[1] < frame.top() + 20 ? 16 : -7),
            FONT - 1,
            nearRight ? 1 : 0,
            false);
      }
    }
  }

  /**
   * A grid's value at shares of its width and height, between its points; NaN if the nearest has
   * none.
   */
  static double between(double[][] values, double across, double up) {
    double x = across * (values[0].length - 1);
    double y = up * (values.length - 1);
    double sum = 0;
    double weights = 0;
    for (int corner = 0; corner < 4; corner++) {
      int i = Math.min(values[0].length - 1, (int) x + corner % 2);
      int j = Math.min(values.length - 1, (int) y + corner / 2);
      double weight = (1 - Math.abs(x - i)) * (1 - Math.abs(y - j));
      sum += Double.isNaN(values[j][i]) ? 0 : weight * values[j][i];
      weights += Double.isNaN(values[j][i]) ? 0 : weight;
    }
    return weights < 0.5 ? Double.NaN : sum / weights;
  }

  private static BufferedImage image(double[][] values, Scale scale, int columns) {
    BufferedImage image = new BufferedImage(columns, PIXELS, BufferedImage.TYPE_INT_RGB);
    for (int j = 0; j < PIXELS; j++) {
      for (int i = 0; i < columns; i++) {
        double value = between(values, (i + 0.5) / columns, 1 - (j + 0.5) / PIXELS);
        image.setRGB(
            i,
            j,
            Double.isNaN(value)
                ? Palette.PAPER
                : Palette.ramp(Math.rint(200 * scale.share(value)) / 200));
      }
    }
    return image;
  }

  private static void axes(Canvas canvas, Panel panel, Frame frame) {
    List<List<double[]>> lines = new ArrayList<>(List.of(frame.corners()));
    for (Tick tick :
        panel.xTicks(Math.max(2, (int) (frame.width() / (tickWidth(panel.xTicks(5)) + 55))))) {
      double x = frame.left() + frame.width() * tick.share();
      lines.add(List.of(new double[] {x, frame.bottom()}, new double[] {x, frame.bottom() + 5}));
      canvas.text(tick.text(), x, frame.bottom() + 19, FONT, 0.5, false);
    }
    for (Tick tick : panel.yTicks(Math.max(2, Math.min(5, (int) (frame.height() / 45))))) {
      double y = frame.bottom() - frame.height() * tick.share();
      lines.add(List.of(new double[] {frame.left() - 5, y}, new double[] {frame.left(), y}));
      canvas.text(tick.text(), frame.left() - 8, y + 4.5, FONT, 1, false);
    }
    canvas.stroke(lines, Palette.INK, 1, SOLID);
    canvas.text(
        panel.caption(), frame.left() + frame.width() / 2, frame.top() - 7, FONT, 0.5, false);
    canvas.text(
        panel.x().label(),
        frame.left() + frame.width() / 2,
        frame.bottom() + 39,
        fitted(panel.x().label(), frame.width()),
        0.5,
        false);
    canvas.text(
        panel.y().label(),
        frame.left() - tickWidth(panel.yTicks(5)) - 16,
        frame.top() + frame.height() / 2,
        fitted(panel.y().label(), frame.height()),
        0.5,
        true);
  }

  private static double fitted(String label, double room) {
    return Math.max(
        8, Math.min(FONT + 1, FONT * (room + 50) / Math.max(1, textWidth(label, FONT))));
  }

  private void colourBar(Canvas canvas, Scale scale) {
    Frame first = frames.get(0);
    Frame bar = new Frame(width - BAR - 40 - tickWidth(scale), first.top(), BAR, first.height());
    canvas.image(
        image(new double[][] {{scale.low(), scale.low()}, {scale.high(), scale.high()}}, scale, 1),
        bar);
    List<List<double[]>> lines = new ArrayList<>(List.of(bar.corners()));
    for (double tick : scale.ticks(bar.height() < 150 ? 2 : 5)) {
      double y = bar.bottom() - bar.height() * scale.share(tick);
      lines.add(List.of(new double[] {bar.right(), y}, new double[] {bar.right() + 4, y}));
      canvas.text(Scale.text(tick), bar.right() + 7, y + 4.5, FONT, 0, false);
    }
    canvas.stroke(lines, Palette.INK, 1, SOLID);
    if (scale.label().length() <= 2) {
      canvas.text(scale.label(), width - 12, bar.top() + bar.height() / 2, FONT + 1, 0.5, false);
      return;
    }
    canvas.text(
        scale.label(),
        width - 10,
        bar.top() + bar.height() / 2,
        fitted(scale.label(), bar.height()),
        0.5,
        true);
  }
}
