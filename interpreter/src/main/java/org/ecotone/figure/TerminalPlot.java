package org.ecotone.figure;

import java.awt.geom.Path2D;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.DoubleToIntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.figure.Figure.Layer;
import org.ecotone.figure.Figure.Panel;
import org.ecotone.syntax.Digits;

/**
 * Draws a figure in characters: Braille dots for lines, shades for maps. Without colour, letters
 * tell curves apart.
 */
public final class TerminalPlot {
  private static final int ROWS = 18;
  private static final String SHADES = "·░▒▓█";
  private static final String FILLS = "░▒/\\+x";

  /** Without colour, the classes of a map take these in turn, and then capitals and digits. */
  private static final String CLASS_MARKS =
      "░█▒/x·▓\\+o#=~:*%&@ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

  /** A line on a map that runs through more than this share of its characters would bury it. */
  private static final double BURYING = 0.3;

  private static final int[][] DOTS = {{1, 2, 4, 64}, {8, 16, 32, 128}};

  private final Panel panel;
  private final boolean colour;
  private final int columns;
  private final char[][] cells;
  private final int[][] inks;

  private TerminalPlot(Panel panel, int columns, boolean colour) {
    this.panel = panel;
    this.colour = colour;
    this.columns =
        panel.map()
            ? (int)
                Math.max(
                    12,
                    Math.min(
                        columns,
                        2
                            * ROWS
                            * (panel.x().high() - panel.x().low())
                            / (panel.y().high() - panel.y().low())))
            : columns;
    cells = new char[ROWS][this.columns];
    inks = new int[ROWS][this.columns];
    Arrays.stream(cells).forEach(row -> Arrays.fill(row, ' '));
    Arrays.stream(inks).forEach(row -> Arrays.fill(row, -1));
  }

  public static String draw(Figure figure, int width, boolean colour) {
    StringBuilder text =
        new StringBuilder(figure.title().isEmpty() ? "" : safe(figure.title()) + "\n");
    boolean lettered =
        !colour
            && figure.all(Figure.Curve.class).stream()
                    .map(Figure.Curve::colour)
                    .filter(index -> index >= 0)
                    .distinct()
                    .count()
                > 1;
    Optional<Scale> colours = figure.colours();
    ClassColours classes = new ClassColours(figure);
    Set<String> leftOut = new HashSet<>();
    for (Panel panel : figure.panels()) {
      TerminalPlot plot = new TerminalPlot(panel, width - 14, colour);
      for (Layer layer : panel.layers()) {
        if (layer instanceof Figure.Pixels pixels) {
          plot.pixels(pixels, colours, classes);
        } else if (layer instanceof Figure.Hatching hatching) {
          leftOut.add(hatching.lines().label());
        } else if (layer instanceof Figure.Curve curve && plot.isBuriedBy(curve)) {
          leftOut.add(curve.label());
        } else {
          plot.layer(layer, colours, lettered);
        }
      }
      text.append(plot.render());
    }
    text.append(figure.systems().isEmpty() ? "" : "  " + safe(figure.systems()) + "\n");
    classes
        .numbers()
        .forEach(
            (name, number) ->
                text.append("  ")
                    .append(inked(mark(number, colour).repeat(3), Palette.ofClass(number), colour))
                    .append(' ')
                    .append(safe(name))
                    .append('\n'));
    figure
        .legend()
        .forEach(
            (label, layer) ->
                text.append("  ")
                    .append(leftOut.contains(label) ? "   " : key(layer, colour, lettered))
                    .append(' ')
                    .append(safe(label))
                    .append(leftOut.contains(label) ? ": too intricate to show here" : "")
                    .append('\n'));
    colours.ifPresent(
        scale ->
            text.append("  ")
                .append(safe(scale.label()))
                .append(": ")
                .append(Digits.significant(scale.low(), 3))
                .append(' ')
                .append(
                    IntStream.range(0, 5)
                        .mapToObj(
                            i ->
                                inked(
                                    colour ? "██" : SHADES.substring(i, i + 1),
                                    Palette.ramp(i / 4.0),
                                    colour))
                        .collect(Collectors.joining()))
                .append(' ')
                .append(Digits.significant(scale.high(), 3))
                .append('\n'));
    return text.toString();
  }

  private static String safe(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }

  private static String inked(String text, int rgb, boolean colour) {
    IntUnaryOperator level = shift -> Math.round((rgb >> shift & 255) / 51f);
    return !colour || rgb < 0 || rgb == Palette.INK
        ? text
        : "\033[38;5;"
            + (16 + 36 * level.applyAsInt(16) + 6 * level.applyAsInt(8) + level.applyAsInt(0))
            + "m"
            + text
            + "\033[0m";
  }

  private static String key(Layer layer, boolean colour, boolean lettered) {
    if (layer instanceof Figure.Curve curve) {
      return inked(
          curve.dashed() ? "⠂⠂⠂" : lettered ? "⠒" + letter(curve) + "⠒" : "⠒⠒⠒",
          Palette.line(curve.colour()),
          colour);
    }
    return layer instanceof Figure.Area area
        ? inked(String.valueOf(fill(area)).repeat(3), Palette.line(area.colour()), colour)
        : " ● ";
  }

  private static char letter(Figure.Curve curve) {
    return (char) ('a' + Math.floorMod(curve.colour(), 26));
  }

  private static char fill(Figure.Area area) {
    return FILLS.charAt(Math.floorMod(Math.max(0, area.colour()), FILLS.length()));
  }

  private void layer(Layer layer, Optional<Scale> colours, boolean lettered) {
    if (layer instanceof Figure.Curve curve) {
      curve(curve, lettered);
    } else if (layer instanceof Figure.Dots dots) {
      for (int i = 0; i < dots.x().length; i++) {
        put(
            "●" + safe(dots.tag()),
            panel.x().share(dots.x()[i]),
            panel.y().share(dots.y()[i]),
            Palette.line(dots.colour()));
      }
    } else if (layer instanceof Figure.Heat heat) {
      everyCell(
          (across, up) ->
              shade(
                  colours.orElseThrow().share(Painter.between(heat.values(), across, up)),
                  across,
                  up));
    } else if (layer instanceof Figure.Area area) {
      Path2D shape = new Path2D.Double();
      for (List<double[]> polygon : area.polygons()) {
        shape.moveTo(polygon.get(0)[0], polygon.get(0)[1]);
        polygon.forEach(point -> shape.lineTo(point[0], point[1]));
      }
      everyCell(
          (across, up) ->
              put(
                  shape.contains(panel.x().at(across), panel.y().at(up))
                      ? String.valueOf(fill(area))
                      : "",
                  across,
                  up,
                  Palette.line(area.colour())));
    }
  }

  private void shade(double share, double across, double up) {
    if (!Double.isNaN(share)) {
      char shade = colour ? '█' : SHADES.charAt((int) Math.max(0, Math.min(4, 5 * share)));
      put(String.valueOf(shade), across, up, Palette.ramp(share));
    }
  }

  private static String mark(int number, boolean colour) {
    return colour ? "█" : String.valueOf(CLASS_MARKS.charAt(number % CLASS_MARKS.length()));
  }

  private void pixels(Figure.Pixels pixels, Optional<Scale> colours, ClassColours classes) {
    DoubleToIntFunction numbers = classes.of(pixels);
    everyCell(
        (across, up) -> {
          double value = pixels.at(across, up);
          if (pixels.shading() == Figure.Shading.RAMP) {
            shade(colours.orElseThrow().share(value), across, up);
          } else if (!Double.isNaN(value)) {
            int number = numbers.applyAsInt(value);
            put(mark(number, colour), across, up, Palette.ofClass(number));
          }
        });
  }

  private boolean isBuriedBy(Figure.Curve curve) {
    if (panel.geography().isEmpty()) {
      return false;
    }
    TerminalPlot alone = new TerminalPlot(panel, columns, colour);
    alone.curve(curve, false);
    long inked =
        Arrays.stream(alone.inks).flatMapToInt(Arrays::stream).filter(ink -> ink >= 0).count();
    return inked > BURYING * ROWS * columns;
  }

  private String scaleBar(Geography.Bar bar) {
    int length = Math.max(2, (int) Math.round(bar.share() * columns));
    return "├" + "─".repeat(length - 1) + "┤ " + bar.label() + "\n";
  }

  private void everyCell(BiConsumer<Double, Double> visitor) {
    for (int i = 0; i < ROWS * columns; i++) {
      int row = i / columns;
      visitor.accept((i % columns + 0.5) / columns, (row + 0.5) / ROWS);
    }
  }

  private static int index(double share, int count) {
    return Math.min(count - 1, (int) (share * count));
  }

  private static boolean isInside(double across, double up) {
    return across >= 0 && across <= 1 && up >= 0 && up <= 1;
  }

  private void put(String text, double across, double up, int ink) {
    for (int i = 0;
        i < text.length() && isInside(across, up) && index(across, columns) + i < columns;
        i++) {
      cells[index(1 - up, ROWS)][index(across, columns) + i] = text.charAt(i);
      inks[index(1 - up, ROWS)][index(across, columns) + i] = ink;
    }
  }

  private void curve(Figure.Curve curve, boolean lettered) {
    double travelled = 0;
    double nextLetter = 20 + 9 * Math.floorMod(curve.colour(), 5);
    for (int i = 0; i + 1 < curve.x().length; i++) {
      double[] from = {panel.x().share(curve.x()[i]), panel.y().share(curve.y()[i])};
      double[] to = {panel.x().share(curve.x()[i + 1]), panel.y().share(curve.y()[i + 1])};
      double length = Math.hypot((to[0] - from[0]) * 2 * columns, (to[1] - from[1]) * 4 * ROWS);
      int steps = length < 1e4 ? (int) Math.ceil(2 * length) : 0;
      for (int step = 0; step <= steps && steps > 0; step++) {
        double across = from[0] + (to[0] - from[0]) * step / steps;
        double up = from[1] + (to[1] - from[1]) * step / steps;
        double along = travelled + length * step / steps;
        if (lettered && curve.colour() >= 0 && along > nextLetter) {
          put(String.valueOf(letter(curve)), across, up, -1);
          nextLetter += 50;
        } else if (isInside(across, up) && (!curve.dashed() || along % 5 < 1.5)) {
          dot(index(across, 2 * columns), index(1 - up, 4 * ROWS), Palette.line(curve.colour()));
        }
      }
      travelled += steps > 0 ? length : 0;
    }
  }

  private void dot(int x, int y, int ink) {
    char old = cells[y / 4][x / 2];
    if (!Character.isLetter(old)) {
      cells[y / 4][x / 2] =
          (char) ((old >= 0x2800 && old <= 0x28FF ? old : 0x2800) | DOTS[x % 2][y % 4]);
      inks[y / 4][x / 2] = ink;
    }
  }

  private String render() {
    String[] labels = new String[ROWS];
    Arrays.fill(labels, "");
    panel.yTicks(4).forEach(tick -> labels[index(1 - tick.share(), ROWS)] = tick.text());
    int margin = Arrays.stream(labels).mapToInt(String::length).max().orElse(0) + 1;
    StringBuilder text =
        new StringBuilder((safe(panel.y().label()) + "   " + safe(panel.caption())).strip())
            .append('\n');
    for (int row = 0; row < ROWS; row++) {
      StringBuilder line =
          new StringBuilder(
              " ".repeat(margin - labels[row].length())
                  + labels[row]
                  + (labels[row].isEmpty() ? " │" : " ┤"));
      for (int column = 0; column < columns; column++) {
        line.append(inked(String.valueOf(cells[row][column]), inks[row][column], colour));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    StringBuilder axis = new StringBuilder("─".repeat(columns));
    StringBuilder numbers = new StringBuilder();
    for (Tick tick : panel.xTicks(Math.max(2, columns / 12))) {
      int column = index(Math.max(0, tick.share()), columns);
      int start = margin + 2 + column - tick.text().length() / 2;
      if (start > numbers.length()) {
        axis.setCharAt(column, '┬');
        numbers.append(" ".repeat(start - numbers.length())).append(tick.text());
      }
    }
    return text
        + " ".repeat(margin)
        + " └"
        + axis
        + "\n"
        + numbers
        + "   "
        + safe(panel.x().label())
        + "\n"
        + panel
            .geography()
            .map(place -> " ".repeat(margin + 2) + scaleBar(place.bar(panel.x())))
            .orElse("");
  }
}
