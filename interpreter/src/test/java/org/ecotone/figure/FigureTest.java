package org.ecotone.figure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

/** Axes, and one figure on each canvas. */
class FigureTest {
  private static final Scale UNIT = new Scale("a < b", 0, 1, false);
  private static final Figure DIAGONAL =
      new Figure(
          "Title",
          List.of(
              new Figure.Panel(
                  "",
                  UNIT,
                  UNIT,
                  false,
                  List.of(
                      new Figure.Curve(
                          "line", 0, false, new double[] {0, 1}, new double[] {0, 1})))));

  @Test
  void ticksAreRoundAndInsideTheRange() {
    assertEquals(List.of(0.0, 0.2, 0.4, 0.6, 0.8, 1.0), UNIT.ticks(5));
    assertEquals(List.of(0.01, 0.1, 1.0, 10.0, 100.0), new Scale("", 0.005, 200, true).ticks(5));
  }

  @Test
  void aLogarithmicAxisPutsTheGeometricMeanInTheMiddle() {
    Scale axis = new Scale("", 1, 100, true);
    assertEquals(0.5, axis.share(10), 1e-15);
    assertEquals(10, axis.at(0.5), 1e-14);
  }

  @Test
  void theSvgHasRealTextThatIsEscaped() {
    String svg = Svg.of(DIAGONAL, "f");
    assertTrue(svg.contains(">a &lt; b<") && svg.contains(">Title<"));
    assertFalse(svg.contains("a < b"));
  }

  @Test
  void thePngDecodesAndIsNotBlank() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Png.write(DIAGONAL, bytes);
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(bytes.toByteArray()));
    int[] column = image.getRGB(image.getWidth() / 2, 0, 1, image.getHeight(), null, 0, 1);
    assertTrue(
        Arrays.stream(column).anyMatch(rgb -> (rgb & 0xFF) != (rgb >> 16 & 0xFF)),
        "a coloured line crosses the middle");
  }

  @Test
  void theTerminalFigureKeepsToItsWidth() {
    assertTrue(
        TerminalPlot.draw(DIAGONAL, 60, false).lines().allMatch(line -> line.length() <= 60));
  }
}
