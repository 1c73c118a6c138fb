package org.ecotone.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Which files choose a model's frame. The park straddles the central meridian of UTM zone 33, so
 * its mean x is 500 km in that frame, and 0 on the ellipsoid.
 */
class OneFrameTest {
  private static final String PARK = "patch p = outline(\"park.geojson\")\n";
  private static final String PLOT_IN_PARK =
      "area(outline(\"plot.geojson\") and outline(\"park.geojson\"))";
  private static final double IN_UTM = 500_000;

  /** A square kilometre of that zone's map, where its scale is 0.9996. */
  private static final double PLOT_ON_GROUND = 1e6 / (0.9996 * 0.9996);

  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;

  private static String box(String system, double... sides) {
    return "{\"type\": \"Polygon\", \"crs\": \"%5$s\", \"coordinates\": [[[%1$s, %2$s], [%3$s, %2$s], [%3$s, %4$s], [%1$s, %4$s]]]}"
        .formatted(sides[0], sides[1], sides[2], sides[3], system);
  }

  @BeforeEach
  void writeFiles() throws IOException {
    write("park.geojson", box("EPSG:4326", 14.9, 52, 15.1, 52.1));
    write("far.geojson", box("EPSG:4326", 60, 52, 60.1, 52.1));
    write("plot.geojson", box("EPSG:32633", 499_500, 5_765_000, 500_500, 5_766_000));
    write("files.csv", "site,file\nA,plot.geojson\n");
    write("other.eco", "let plot = outline(\"plot.geojson\")");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Session session(String model) throws IOException {
    return Ecotone.load(write("m.eco", model)).session(warning -> warnings.add(warning.message()));
  }

  /** A path that is typed starts from the current folder, and not from the model's. */
  private String typed(String text) {
    return text.replace("outline(\"", "outline(\"" + folder.toString().replace('\\', '/') + "/");
  }

  private double ask(Session session, String expression) {
    List<Result> results = new ArrayList<>();
    session.run(session.expressions(typed(expression)).get(0), results::add);
    return ((NamedAnswer) results.get(0)).answer().value();
  }

  private boolean warned(String words) {
    return warnings.stream().anyMatch(warning -> warning.contains(words));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "let q = outline(\"plot.geojson\")",
        "param f = \"plot.geojson\"; let q = outline(f)",
        "let fs = [\"park.geojson\", \"plot.geojson\"]; patch q[i in 1..2] = outline(fs[i])",
        "let size(f) = area(outline(f)); let a = size(\"plot.geojson\")",
        "let pick(i) = if i > 0 then \"plot.geojson\" else \"none.shp\"; let q = outline(pick(1))",
        "let q = outline(csv(\"files.csv\").file[1])",
        "use \"other.eco\""
      })
  void aDeclaredFileCountsHoweverItIsNamed(String declaration) throws IOException {
    assertEquals(IN_UTM, ask(session(PARK + declaration), "mean(x in p)"), 0.5);
    assertEquals(List.of(), warnings);
  }

  @Test
  void aCommandOfTheFileCountsAndSaysSo() throws IOException {
    Session session = session(PARK + "show area(outline(\"plot.geojson\"))");
    assertEquals(IN_UTM, ask(session, "mean(x)"), 0.5);
    assertTrue(warned("only a command names"), warnings::toString);
    assertTrue(session.explain().contains("UTM zone 33N (EPSG:32633)"));
  }

  @Test
  void aFileAtThePromptMovesNothing() throws IOException {
    Session session = session(PARK);
    assertEquals(PLOT_ON_GROUND, ask(session, PLOT_IN_PARK), 1);
    assertEquals(0, ask(session, "mean(x)"), 0.01);
    assertEquals(List.of(), warnings);
  }

  @Test
  void aFileAtThePromptThatIsOutOfScaleIsWarnedOf() throws IOException {
    ask(session("patch p = outline(\"plot.geojson\")"), "area(outline(\"far.geojson\"))");
    assertTrue(warned("out of scale"), warnings::toString);
  }

  @Test
  void withoutMapsEachCommandHasItsOwnFrame() throws IOException {
    Session session = session("");
    double alone = ask(session, "area(outline(\"park.geojson\"))");
    assertEquals(1e6, ask(session, PLOT_IN_PARK), 1e-3);
    assertEquals(alone, ask(session, "area(outline(\"park.geojson\"))"));
  }

  @Test
  void aShapeThatIsSetHoldsItsFrame() throws IOException {
    Session session = session("param s = square(1)");
    session.set(typed("s = outline(\"park.geojson\")"));
    assertEquals(PLOT_ON_GROUND, ask(session, "area(s and outline(\"plot.geojson\"))"), 1);
    Session next = session.declare(typed("patch q = outline(\"plot.geojson\")"));
    assertEquals(PLOT_ON_GROUND, ask(next, "area(s and q)"), 1);
  }

  @Test
  void aDeclarationThatMovesTheFrameIsWarnedOf() throws IOException {
    Session session = session(PARK);
    assertEquals(0, ask(session, "mean(x)"), 0.01);
    session = session.declare("let k = 2");
    assertEquals(List.of(), warnings);
    assertEquals(0, ask(session, "mean(x)"), 0.01);
    assertEquals(
        IN_UTM, ask(session.declare(typed("let q = outline(\"plot.geojson\")")), "mean(x)"), 0.5);
    assertTrue(warned("frame is now"), warnings::toString);
  }

  @Test
  void aSiblingInAnyCaseIsAnInputAndIsNoticedWhenItAppears() throws IOException {
    write("g.asc", "ncols 1\nnrows 1\nxllcorner 480000\nyllcorner 5750000\ncellsize 40000\n7");
    Session session = session(PARK + "let g = raster(\"g.asc\")");
    assertEquals(0, ask(session, "mean(x)"), 0.01);
    Path sibling = write("G.PRJ", CoordinateSystem.ofEpsg(32_633).wkt());
    assertEquals(IN_UTM, ask(session, "mean(x)"), 0.5);
    assertTrue(session.inputs().contains(sibling));
  }

  @Test
  void explainShowsTheEquationAsItWasWritten() throws IOException {
    String text =
        session(
                PARK
                    + "species u { diffusion 3; drift (0, 2); growth u*(1 - total(u)); boundary leaky(5) }")
            .explain();
    assertTrue(text.contains("WGS 84 ellipsoid, on Mercator's map centred at 52.05"), text);
    assertTrue(text.contains("∂u/∂t") && text.contains("J·n = 5"), text);
    assertFalse(text.contains("exp"), text);
  }
}
