package org.ecotone.figure;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.syntax.Markup;

/** Draws a figure as SVG, with its text as text. */
public final class Svg implements Canvas {
  private final StringBuilder out = new StringBuilder();
  private final String prefix;
  private int clips;

  private Svg(String prefix) {
    this.prefix = prefix;
  }

  /** {@code prefix} starts each id, so that several figures can share a page. */
  public static String of(Figure figure, String prefix) {
    Painter painter = new Painter(figure);
    Svg svg = new Svg(prefix);
    painter.paint(svg);
    String size = number(painter.width()) + " " + number(painter.height());
    return "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\""
        + number(painter.width())
        + "\" height=\""
        + number(painter.height())
        + "\" viewBox=\"0 0 "
        + size
        + "\" font-family=\"Helvetica, Arial, sans-serif\" fill=\""
        + colour(Palette.INK)
        + "\" role=\"img\">\n"
        + svg.out
        + "</svg>\n";
  }

  private static String number(double value) {
    return BigDecimal.valueOf(Math.round(100 * value), 2).stripTrailingZeros().toPlainString();
  }

  private static String colour(int rgb) {
    return "#" + Integer.toHexString(0x1000000 | rgb).substring(1);
  }

  private static String box(Frame frame) {
    return "x=\""
        + number(frame.left())
        + "\" y=\""
        + number(frame.top())
        + "\" width=\""
        + number(frame.width())
        + "\" height=\""
        + number(frame.height())
        + "\"";
  }

  private void path(List<List<double[]>> lines, String style) {
    if (!lines.isEmpty()) {
      String data =
          lines.stream()
              .map(
                  line ->
                      line.stream()
                          .map(point -> number(point[0]) + " " + number(point[1]))
                          .collect(Collectors.joining("L", "M", "")))
              .collect(Collectors.joining());
      out.append("<path d=\"").append(data).append("\" ").append(style).append("/>\n");
    }
  }

  @Override
  public void stroke(List<List<double[]>> lines, int colour, double width, float[] dashes) {
    String pattern =
        IntStream.range(0, dashes.length)
            .mapToObj(i -> number(dashes[i]))
            .collect(Collectors.joining(" "));
    path(
        lines,
        "fill=\"none\" stroke=\""
            + colour(colour)
            + "\" stroke-width=\""
            + number(width)
            + "\" stroke-linejoin=\"round\""
            + (pattern.isEmpty()
                ? " stroke-linecap=\"round\""
                : " stroke-dasharray=\"" + pattern + "\""));
  }

  @Override
  public void fill(List<List<double[]>> polygons, int colour) {
    path(
        polygons,
        "fill=\""
            + colour(colour)
            + "\""
            + (colour == Palette.PAPER ? "" : " style=\"mix-blend-mode:multiply\""));
  }

  @Override
  public void dot(double x, double y, double radius, int colour) {
    out.append("<circle cx=\"")
        .append(number(x))
        .append("\" cy=\"")
        .append(number(y))
        .append("\" r=\"")
        .append(number(radius))
        .append("\" fill=\"")
        .append(colour(colour))
        .append("\"/>\n");
  }

  @Override
  public void text(String text, double x, double y, double size, double anchor, boolean upright) {
    if (!text.isEmpty()) {
      out.append("<text x=\"")
          .append(number(x))
          .append("\" y=\"")
          .append(number(y))
          .append("\" font-size=\"")
          .append(number(size))
          .append('"');
      out.append(
          anchor == 0 ? "" : anchor == 1 ? " text-anchor=\"end\"" : " text-anchor=\"middle\"");
      out.append(upright ? " transform=\"rotate(-90 " + number(x) + " " + number(y) + ")\"" : "")
          .append('>')
          .append(Markup.escape(text))
          .append("</text>\n");
    }
  }

  @Override
  public void image(BufferedImage image, Frame frame) {
    image(image, frame, "");
  }

  @Override
  public void pixels(BufferedImage image, Frame frame) {
    // Drawing programs read the attribute, and browsers the style.
    image(image, frame, " image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\"");
  }

  private void image(BufferedImage image, Frame frame, String style) {
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    try {
      Png.encode(image, png);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    out.append("<image ")
        .append(box(frame))
        .append(style)
        .append(" preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,")
        .append(Base64.getEncoder().encodeToString(png.toByteArray()))
        .append("\"/>\n");
  }

  @Override
  public void clipped(Frame frame, Runnable drawing) {
    String id = prefix + "-" + clips++;
    out.append("<clipPath id=\"")
        .append(id)
        .append("\"><rect ")
        .append(box(frame))
        .append("/></clipPath>\n<g clip-path=\"url(#")
        .append(id)
        .append(")\">\n");
    drawing.run();
    out.append("</g>\n");
  }
}
