package org.ecotone.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models and data as people save them. */
class FilesTest {
  private static final String MODEL = "# Café\nparam é = 2, µ = 0.5\nlet f = -é^2*μ/1e-3 + pi\n";
  private static final String GRID =
      "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9999\n1.5 2\n3 -9999\n";
  private static final String RING = "[[0, 0], [4, 0], [4, 3], [0, 0]]";
  private static final String METRES =
      "\"crs\": {\"type\": \"name\", \"properties\": {\"name\": \"urn:ogc:def:crs:EPSG::32633\"}}";
  private static final String OUTLINE =
      "{\"type\": \"Polygon\", " + METRES + ", \"coordinates\": [" + RING + "]}";
  private static final String TABLE = "site,length,density\nA,3,4.5\nB,1200,0.25\n";

  private static Answer ask(Path folder, String name, String contents, String question)
      throws IOException {
    Files.writeString(folder.resolve(name), contents);
    return Ecotone.load(Files.writeString(folder.resolve("m.eco"), "let answer = " + question))
        .evaluate("answer");
  }

  static Stream<byte[]> models() {
    Stream<String> texts =
        Stream.of(
            MODEL,
            "\uFEFF" + MODEL,
            MODEL.replace("\n", "\r\n"),
            MODEL.replace('\n', '\r'),
            MODEL.replace(' ', '\t'),
            MODEL.strip(),
            MODEL.replace(' ', '\u00A0'),
            MODEL.replace("-é", "-e\u0301"),
            MODEL.replace('-', '−').replace('*', '×').replace("pi", "π"),
            MODEL.replace('*', '·').replace("^", "**"),
            MODEL.replace("0.5", ".5").replace("= 2", "= 2.").replace("1e", "1E"),
            MODEL + "let g = if 1 ≤ 2 ≥ 0 then “a” else \"b\"");
    Stream<byte[]> encoded =
        Stream.of("UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "windows-1252")
            .map(charset -> MODEL.replace('μ', 'µ').getBytes(Charset.forName(charset)));
    return Stream.concat(texts.map(text -> text.getBytes(StandardCharsets.UTF_8)), encoded);
  }

  @ParameterizedTest
  @MethodSource("models")
  void aModelMeansTheSameHoweverItIsSaved(byte[] bytes, @TempDir Path folder) throws IOException {
    assertEquals(
        Math.PI - 2000,
        Ecotone.load(
                Files.write(
                    Files.createDirectory(folder.resolve("my models é")).resolve("a b.eco"), bytes))
            .evaluate("f")
            .value(),
        1e-10);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        TABLE,
        "site;length;density\r\nA;3;4,5\r\nB;1200;0,25\r\n",
        "site\tlength\tdensity\nA\t3\t4.5\nB\t1200\t0.25",
        "Survey of 2024, north\n\nsite,length,density\nA,3,4.5\n\n,,\nB,1200,0.25\n",
        "Survey;;\nsite;length;density\nA;3;4,5\nB;1.200;0,25\n",
        "\uFEFF\"site\", \" Length \" ,DENSITY,\n\"A, east\",3,4.5,\nB,\"1,200\",2.5E-1,\n",
        "sep=;\nsite;length;density\nA;3;4.5\nB;1200;0.25\n",
        "site,length,density\nA,3,4.5\nC,NA,7\nD,9,\n,1200,0.25\n",
        "\"\",\"length\",\"density\"\n\"1\",3,4.5\n\"2\",1200,0.25\n"
      })
  void aTableMeansTheSameHoweverItIsSaved(String text, @TempDir Path folder) throws IOException {
    assertEquals(
        "[[3, 1200], [4.5, 0.25]]",
        ask(folder, "d.csv", text, "[csv(\"d.csv\").length, csv(\"d.csv\").\"density\"]")
            .toString());
  }

  @Test
  void rowsLeftOutAreCountedAndDoubtfulNumbersRefused(@TempDir Path folder) throws IOException {
    assertTrue(
        ask(folder, "d.csv", "a,b\n1,2\nNA,3\n,4\n5,\n", "sum(csv(\"d.csv\").a)")
            .warnings()
            .get(0)
            .contains("2 rows of `d.csv` with a missing value are left out: lines 3, 4."));
    assertTrue(
        assertThrows(
                EcotoneException.class,
                () -> ask(folder, "d.csv", "a\tb\n1,200\t2\n", "csv(\"d.csv\").a"))
            .getMessage()
            .contains("decimal or one for thousands"));
    assertTrue(
        assertThrows(
                EcotoneException.class,
                () -> ask(folder, "d.csv", "a,b\n1,5,2,5\n", "csv(\"d.csv\").a"))
            .isBadInput());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        GRID,
        "NCOLS 2\r\nNROWS 2\r\nXLLCENTER 0.5\r\nYLLCENTER 0.5\r\nCELLSIZE 1\r\n 1,5 2\r\n 3 4",
        "nrows\t2\nncols\t2\ndx 1\ndy 1\nxllcorner 0\nyllcorner 0\nnodata_value nan\n1.5 2 3 nan"
      })
  void aGridHasItsFirstRowInTheNorth(String text, @TempDir Path folder) throws IOException {
    assertEquals(
        "[3, 1.5]",
        ask(folder, "g.asc", text, "[(raster(\"g.asc\") with x = 0.5, y = k) for k in [0.5, 1.5]]")
            .toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        OUTLINE,
        "{\"type\": \"Feature\", "
            + METRES
            + ", \"properties\": null, \"geometry\": {\"type\": \"Polygon\", \"coordinates\": [[[0, 0, 9], [4, 3, 9], [4, 0, 9]]]}}",
        "{\"type\": \"MultiPolygon\", "
            + METRES
            + ", \"coordinates\": [[[[0, 0], [3, 0], [3, 2], [0, 2]], [[1, 0.5], [2, 0.5], [2, 1.5], [1, 1.5]]], [[[7, 0], [8, 0], [8, 1], [7, 1]]]]}"
      })
  void aProjectedOutlineIsTakenAsItIs(String text, @TempDir Path folder) throws IOException {
    assertEquals(6, ask(folder, "o.geojson", text, "area(geojson(\"o.geojson\"))").value(), 1e-12);
  }

  @Test
  void aGridInDegreesLinesUpWithAnOutline(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("o.geojson"),
        "{\"type\": \"Polygon\", \"coordinates\": [[[10.005, 50], [10.02, 50], [10.02, 50.01], [10.005, 50.01]]]}");
    Files.writeString(
        folder.resolve("g.asc"),
        "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 50\ncellsize 0.01\n-9999 -9999 -9999\n1 4 -9999\n");
    Ecotone model =
        Ecotone.load(
            Files.writeString(
                folder.resolve("m.eco"),
                "patch p = geojson(\"o.geojson\"); species u { diffusion 1e4; growth raster(\"g.asc\") - u; boundary reflecting }"));
    assertEquals(3, model.evaluate("mean(u)").value(), 3e-6);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "use \"secret\"",
        "let a = csv(\"secret\").b",
        "let a = csv(\"secret.txt\").b",
        "let a = csv(\"link.csv\").b",
        "use \"link.eco\"",
        "let a = raster(\"secret.txt\") with x = 0, y = 0",
        "let a = geojson(\"secret.json\")"
      })
  void anErrorDoesNotQuoteAFileOfAnotherKind(String model, @TempDir Path folder)
      throws IOException {
    for (String name : List.of("secret", "secret.txt", "secret.json")) {
      Files.writeString(folder.resolve(name), "hunter2 is the word\nand more\n");
    }
    Files.createSymbolicLink(folder.resolve("link.csv"), folder.resolve("secret"));
    Files.createSymbolicLink(folder.resolve("link.eco"), folder.resolve("secret"));
    EcotoneException refusal =
        assertThrows(
            EcotoneException.class,
            () -> Ecotone.load(Files.writeString(folder.resolve("m.eco"), model)).evaluate("a"));
    assertTrue(
        refusal.isBadInput() && !refusal.getMessage().contains("hunter2"), refusal.getMessage());
  }

  /** More tries, and another seed, come from -Dfuzz=N in {@link Mutations#rounds}. */
  @Property(tries = 300, seed = "6", shrinking = ShrinkingMode.OFF)
  void damagedDataIsReadOrRefused(@ForAll long seed) throws IOException {
    Path folder = Files.createTempDirectory("ecotone");
    List<List<String>> kinds =
        List.of(
            List.of("d.csv", TABLE, "csv(\"d.csv\").density"),
            List.of("g.asc", GRID, "raster(\"g.asc\") with x = 0.5, y = 0.5"),
            List.of("o.geojson", OUTLINE, "area(geojson(\"o.geojson\"))"));
    for (SplittableRandom random : Mutations.rounds(seed)) {
      List<String> kind = kinds.get(random.nextInt(kinds.size()));
      String damaged = Mutations.of(kind.get(1), random);
      try {
        assertFalse(
            ask(folder, kind.get(0), damaged, kind.get(2)).toString().contains("undefined"),
            damaged);
      } catch (EcotoneException refusal) {
        assertTrue(refusal.isBadInput(), damaged + "\n" + refusal.getMessage());
      }
      Files.delete(folder.resolve(kind.get(0)));
    }
    Files.delete(folder.resolve("m.eco"));
    Files.delete(folder);
  }
}
