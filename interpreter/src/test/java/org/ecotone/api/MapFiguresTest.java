package org.ecotone.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The figures of models that have map files. */
class MapFiguresTest {
  private static final String Q = "let q = raster(\"q.asc\")\n";

  @TempDir Path folder;

  private void grid(int side, String values) throws IOException {
    Files.writeString(
        folder.resolve("q.asc"),
        "ncols "
            + side
            + "\nnrows "
            + side
            + "\nxllcorner 640000\nyllcorner 5770000\ncellsize "
            + 4000 / side
            + "\nNODATA_value 0\n"
            + values);
    Files.writeString(folder.resolve("q.prj"), "EPSG:32633");
  }

  private Figure figure(String model) throws IOException {
    List<Result> results = Ecotone.load(Files.writeString(folder.resolve("m.eco"), model)).run();
    return (Figure) results.get(results.size() - 1);
  }

  private String outlined(String ring) throws IOException {
    Files.writeString(
        folder.resolve("p.geojson"), "{\"type\": \"Polygon\", \"coordinates\": [" + ring + "]}");
    return figure("patch p = outline(\"p.geojson\"); plot y").svg("f");
  }

  private static List<MatchResult> found(String pattern, String svg) {
    return Pattern.compile(pattern).matcher(svg).results().toList();
  }

  private static void assertSays(String svg, String... texts) {
    List<String> all = found(">([^<]+)</text>", svg).stream().map(match -> match.group(1)).toList();
    assertTrue(all.containsAll(List.of(texts)), all::toString);
  }

  /** Where a text is anchored along an axis. */
  private static double position(String svg, String text, String axis) {
    return Double.parseDouble(
        found("<text[^>]* " + axis + "=\"([0-9.]+)\"[^>]*>" + text + "<", svg).get(0).group(1));
  }

  private static List<BufferedImage> images(String svg) throws IOException {
    List<BufferedImage> images = new ArrayList<>();
    for (MatchResult match : found("base64,([^\"]+)", svg)) {
      images.add(
          ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(match.group(1)))));
    }
    return images;
  }

  @Test
  void aMapOfClassesHasItsCoordinatesItsScaleAndItsLegend() throws IOException {
    grid(2, "41 21\n82 0");
    Figure figure = figure(Q + "patch land = cells(q); zone wood = cells(q == 41); plot q");
    String[] texts = {
      "Easting (m)",
      "642000",
      "5772000",
      "1 km",
      "WGS 84 / UTM zone 33N (EPSG:32633)",
      "q = 21",
      "q = 41",
      "q = 82",
      "wood"
    };
    assertSays(figure.svg("f"), texts);
    String text = figure.text(80, false);
    assertTrue(List.of(texts).stream().allMatch(text::contains), text);
    assertTrue(ImageIO.read(new ByteArrayInputStream(figure.png())).getWidth() > 500);
  }

  @Test
  void eachCellHasTheColourOfItsClassAndNorthIsUp() throws IOException {
    grid(2, "41 21\n82 0");
    List<BufferedImage> images = images(figure(Q + "plot q").svg("f"));
    List<Integer> keys = images.subList(0, 3).stream().map(key -> key.getRGB(0, 0)).toList();
    BufferedImage map = images.get(3);
    int quarter = map.getWidth() / 4;
    assertEquals(3, keys.stream().distinct().count());
    assertEquals(
        List.of(keys.get(1), keys.get(0), keys.get(2), 0xFFFFFFFF),
        List.of(
            map.getRGB(quarter, quarter),
            map.getRGB(3 * quarter, quarter),
            map.getRGB(quarter, 3 * quarter),
            map.getRGB(3 * quarter, 3 * quarter)));
  }

  @Test
  void amountsGetARampAndAConditionTwoClasses() throws IOException {
    grid(2, "0.5 1\n2 3");
    assertFalse(figure(Q + "plot q").svg("f").contains("q = "));
    assertSays(figure(Q + "plot q == 2").svg("f"), "q == 2", "not (q == 2)");
  }

  @Test
  void theScaleBarIsTrueOnTheGround() throws IOException {
    String svg = outlined("[[10, 59.9], [10.4, 59.9], [10.4, 60.1], [10, 60.1], [10, 59.9]]");
    assertSays(svg, "Longitude", "Latitude", "60°N", "5 km");
    // A degree of longitude at 60° is 55.800 km. The label stands 7 points after the bar.
    double pointsPerKm =
        (position(svg, "10.3°E", "x") - position(svg, "10.1°E", "x")) / (0.2 * 55.8);
    double bar = position(svg, "5 km", "x") - 7 - position(svg, "WGS 84, Mercator", "x");
    assertEquals(5 * pointsPerKm, bar, 0.3);
  }

  @Test
  void aScaleThatVariesSaysWhereItHolds() throws IOException {
    String svg = outlined("[[170, -60], [-170, -60], [-170, -40], [170, -40], [170, -60]]");
    assertSays(svg, "170°E", "180°", "170°W", "50°S", "200 km at 51°S");
  }

  @Test
  void anIntricateZoneIsHatchedAndLeftOutOfATerminal() throws IOException {
    grid(
        200,
        new Random(1)
            .ints(40_000, 1, 3)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(" ")));
    Figure figure = figure(Q + "patch land = cells(q); zone wood = cells(q == 2); plot q");
    assertSays(figure.svg("f"), "wood");
    assertTrue(figure.svg("f").length() < 400_000);
    assertTrue(figure.text(80, false).contains("wood: too intricate to show here"));
  }
}
