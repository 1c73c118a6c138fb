package org.ecotone.figure;

import java.awt.image.BufferedImage;
import java.util.List;

/** A surface to draw on, in points from its top left corner. */
interface Canvas {
  /** A rectangle of the surface. */
  record Frame(double left, double top, double width, double height) {
    double right() {
      return left + width;
    }

    double bottom() {
      return top + height;
    }

    List<double[]> corners() {
      return List.of(
          new double[] {left, top},
          new double[] {right(), top},
          new double[] {right(), bottom()},
          new double[] {left, bottom()},
          new double[] {left, top});
    }
  }

  void stroke(List<List<double[]>> lines, int colour, double width, float[] dashes);

  void fill(List<List<double[]>> polygons, int colour);

  void dot(double x, double y, double radius, int colour);

  /**
   * {@code anchor} is the share of the text that lies before the point; {@code upright} turns it to
   * read upwards.
   */
  void text(String text, double x, double y, double size, double anchor, boolean upright);

  void image(BufferedImage image, Frame frame);

  /** An image whose pixels keep their sharp edges at any size. */
  void pixels(BufferedImage image, Frame frame);

  /** Draws only inside a frame. */
  void clipped(Frame frame, Runnable drawing);
}
