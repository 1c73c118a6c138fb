package org.ecotone.figure;

import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleToIntFunction;
import org.ecotone.figure.Canvas.Frame;

/** Draws what only maps with a {@link Geography} have. */
final class MapPainter {
  /** The height of the strip under a map that holds its scale bar, where it hides no data. */
  static final double STRIP = 22;

  /** The strip starts this far under the map, below the label of its axis. */
  private static final double BELOW = 50;

  private static final double SMALL_FONT = 11;
  private static final double HAIRLINE = 0.8;

  /** The shades of the ramp, few enough for the image to compress well. */
  private static final int SHADES = 200;

  private MapPainter() {}

  static void pixels(
      Canvas canvas,
      Frame frame,
      Figure.Pixels pixels,
      Optional<Scale> ramp,
      ClassColours classes) {
    DoubleToIntFunction number = classes.of(pixels);
    DoubleToIntFunction colour =
        pixels.shading() == Figure.Shading.RAMP
            ? value -> Palette.ramp(Math.rint(SHADES * ramp.orElseThrow().share(value)) / SHADES)
            : code -> Palette.ofClass(number.applyAsInt(code));
    double[][] values = pixels.values();
    BufferedImage image =
        new BufferedImage(values[0].length, values.length, BufferedImage.TYPE_INT_RGB);
    for (int j = 0; j < values.length; j++) {
      int[] row =
          Arrays.stream(values[values.length - 1 - j])
              .mapToInt(value -> Double.isNaN(value) ? Palette.PAPER : colour.applyAsInt(value))
              .toArray();
      image.getRaster().setDataElements(0, j, row.length, 1, row);
    }
    canvas.pixels(image, frame);
  }

  /** A block of one colour, exactly as the map has it. */
  static void swatch(Canvas canvas, Frame frame, int colour) {
    BufferedImage image = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB);
    image.setRGB(0, 0, colour);
    canvas.pixels(image, frame);
    canvas.stroke(List.of(frame.corners()), Palette.INK, 0.5, new float[0]);
  }

  static void hatching(Canvas canvas, List<List<double[]>> lines, int colour) {
    canvas.stroke(lines, Palette.line(colour), HAIRLINE, new float[0]);
  }

  static void hatchedSwatch(Canvas canvas, Frame frame, int colour) {
    double run = frame.height() / 2;
    List<List<double[]>> lines = new ArrayList<>(List.of(frame.corners()));
    for (double x = frame.left(); x + run <= frame.right(); x += frame.width() / 4) {
      lines.add(List.of(new double[] {x, frame.bottom()}, new double[] {x + run, frame.top()}));
    }
    hatching(canvas, lines, colour);
  }

  static void scaleBar(Canvas canvas, Frame frame, Geography.Bar bar) {
    double y = frame.bottom() + BELOW + STRIP / 3;
    double left = frame.left();
    double right = left + bar.share() * frame.width();
    double tip = y - STRIP / 4;
    canvas.stroke(
        List.of(
            List.of(
                new double[] {left, tip},
                new double[] {left, y},
                new double[] {right, y},
                new double[] {right, tip})),
        Palette.INK,
        2,
        new float[0]);
    canvas.text(bar.label(), right + 7, y + 1, SMALL_FONT + 1, 0, false);
  }

  /** The name of the coordinates, on the last line of a figure, as small as it must be to fit. */
  static void system(Canvas canvas, String name, double left, double width, double height) {
    double size = Math.min(SMALL_FONT, (width - left - 4) / Painter.textWidth(name, 1));
    canvas.text(name, left, height - 7, size, 0, false);
  }
}
