package org.ecotone.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.IntUnaryOperator;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.runtime.Failure;

/** Draws a figure as PNG, with Java 2D and no display. */
public final class Png implements Canvas {
  /** Pixels to a point: about 300 to the inch at a journal's column width. */
  private static final double ZOOM = 2;

  private final Graphics2D graphics;

  private Png(Graphics2D graphics) {
    this.graphics = graphics;
  }

  public static void write(Figure figure, OutputStream out) throws IOException {
    Painter painter = new Painter(figure);
    BufferedImage image =
        new BufferedImage(
            (int) (ZOOM * painter.width()),
            (int) (ZOOM * painter.height()),
            BufferedImage.TYPE_INT_RGB);
    try {
      Graphics2D graphics = image.createGraphics();
      graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      graphics.setRenderingHint(
          RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
      graphics.setRenderingHint(
          RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
      graphics.setRenderingHint(
          RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
      graphics.scale(ZOOM, ZOOM);
      painter.paint(new Png(graphics));
    } catch (LinkageError | InternalError e) {
      throw Failure.invalid(
          null,
          "This Java has no fonts, which a PNG needs.",
          "Install some (Debian: apt install fontconfig fonts-dejavu-core), or write SVG.");
    }
    encode(image, out);
  }

  /** In memory: ImageIO would otherwise make a temporary file. */
  static void encode(BufferedImage image, OutputStream out) throws IOException {
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      ImageIO.write(image, "png", stream);
    }
  }

  private static Path2D path(List<List<double[]>> lines) {
    Path2D path = new Path2D.Double();
    for (List<double[]> line : lines) {
      path.moveTo(line.get(0)[0], line.get(0)[1]);
      line.stream().skip(1).forEach(point -> path.lineTo(point[0], point[1]));
    }
    return path;
  }

  @Override
  public void stroke(List<List<double[]>> lines, int colour, double width, float[] dashes) {
    graphics.setColor(new Color(colour));
    graphics.setStroke(
        new BasicStroke(
            (float) width,
            dashes.length == 0 ? BasicStroke.CAP_ROUND : BasicStroke.CAP_BUTT,
            BasicStroke.JOIN_ROUND,
            1,
            dashes.length == 0 ? null : dashes,
            0));
    graphics.draw(path(lines));
  }

  /** A tint is laid on as a stronger, see-through colour, so that overlapping areas all show. */
  @Override
  public void fill(List<List<double[]>> polygons, int colour) {
    IntUnaryOperator stronger = shift -> Math.max(0, 255 - 3 * (255 - (colour >> shift & 255)));
    graphics.setColor(
        colour == Palette.PAPER
            ? Color.WHITE
            : new Color(
                stronger.applyAsInt(16), stronger.applyAsInt(8), stronger.applyAsInt(0), 85));
    graphics.fill(path(polygons));
  }

  @Override
  public void dot(double x, double y, double radius, int colour) {
    graphics.setColor(new Color(colour));
    graphics.fill(new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius));
  }

  @Override
  public void text(String text, double x, double y, double size, double anchor, boolean upright) {
    AffineTransform before = graphics.getTransform();
    graphics.setColor(new Color(Palette.INK));
    graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 1).deriveFont(0.95f * (float) size));
    double width = graphics.getFontMetrics().getStringBounds(text, graphics).getWidth();
    graphics.translate(x, y);
    graphics.rotate(upright ? -Math.PI / 2 : 0);
    graphics.drawString(text, (float) (-anchor * width), 0);
    graphics.setTransform(before);
  }

  @Override
  public void image(BufferedImage image, Frame frame) {
    graphics.drawImage(
        image,
        new AffineTransform(
            frame.width() / image.getWidth(),
            0,
            0,
            frame.height() / image.getHeight(),
            frame.left(),
            frame.top()),
        null);
  }

  @Override
  public void pixels(BufferedImage image, Frame frame) {
    graphics.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_NEAREST_NEIGHBOR);
    image(image, frame);
    graphics.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
  }

  @Override
  public void clipped(Frame frame, Runnable drawing) {
    graphics.setClip(
        new Rectangle2D.Double(frame.left(), frame.top(), frame.width(), frame.height()));
    drawing.run();
    graphics.setClip(null);
  }
}
