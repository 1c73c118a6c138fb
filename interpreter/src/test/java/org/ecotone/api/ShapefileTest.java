package org.ecotone.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.ecotone.api.MapFolder.POLYGON;
import static org.ecotone.api.MapFolder.square;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ecotone.api.MapFolder.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Shapefiles, zipped or not, and the picking of features. */
class ShapefileTest {
  private static final String ALL = "area(outline(\"p.shp\"))";
  private static final List<String> ENDINGS = List.of("shp", "shx", "dbf", "prj");

  /** Their areas are 65, 400, none and 900. The first has its island and its hole first. */
  private static final Row[] PARKS = {
    new Row("Lake", "7", square(4, 4, 1), square(2, 2, 6), square(0, 0, 10)),
    new Row("Wood", "2.5", square(100, 0, 20)),
    new Row("Lost", "1"),
    new Row("Wood", "7", square(200, 0, 30))
  };

  private MapFolder maps;

  @BeforeEach
  void writeParks(@TempDir Path folder) throws IOException {
    maps = new MapFolder(folder);
    maps.shapefile("p", POLYGON, UTF_8, PARKS);
    // Far from its meridian, the zone would not be the frame.
    maps.write("p.prj", MapFolder.UTM.replace("500000", "0"));
  }

  private void zip(String... stems) throws IOException {
    Map<String, String> members = new HashMap<>();
    for (String stem : stems) {
      ENDINGS.forEach(ending -> members.put(stem + "." + ending, "p." + ending));
    }
    maps.zip("p.zip", members);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"lake\" | 65",
        "\"Wood\" | 1300",
        "2 | 400",
        "4 | 900",
        "\"CODE\", 7 | 965",
        "\"code\", 2.5 | 400",
        "\"code\", \"2.5\" | 400",
        "\"name\", \"Lake\" | 65"
      })
  void featuresArePicked(String pick, double area) throws IOException {
    assertEquals(area, maps.ask("area(outline(\"p.shp\", " + pick + "))"), 1e-9);
  }

  @Test
  void severalMatchesOfANameAreListed() throws IOException {
    maps.ask("area(outline(\"p.shp\", \"Wood\"))");
    maps.assertWarned("2 (Wood), 4 (Wood)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"Wod\" | Did you mean `Wood`?",
        "5 | which has 4",
        "0 | counted from 1",
        "3 | holds no polygon",
        "\"size\", 1 | NAME, code",
        "\"code\", 3 | 7, 2.5, 1"
      })
  void aWrongPickSaysWhatThereIs(String pick, String words) {
    maps.assertRefused("area(outline(\"p.shp\", " + pick + "))", words);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, UTF-8, Cœur",
    "65001, UTF-8, Łąka",
    "'', windows-1252, Cœur",
    "ANSI 1250, windows-1250, Łąka",
    "88595, ISO-8859-5, Луг",
    "OEM 866, IBM866, Луг"
  })
  void textFollowsTheCodePage(String cpg, String charset, String name) throws IOException {
    maps.shapefile("q", POLYGON, Charset.forName(charset), new Row(name, "1", square(5e5, 0, 2)));
    if (!cpg.isEmpty()) {
      maps.write("q.CPG", cpg + "\r\n");
    }
    assertEquals(4, maps.ask("area(outline(\"q.shp\", \"" + name + "\"))"));
    assertTrue(maps.answer("", "attributes(\"q.shp\").name[1] == \"" + name + "\"").isTrue());
  }

  @ParameterizedTest
  @ValueSource(ints = {15, 25})
  void heightsAndMeasuresAreIgnored(int type) throws IOException {
    maps.shapefile("q", type, UTF_8, PARKS);
    maps.write("p.shp", maps.read("q.shp"));
    maps.delete("p.shx");
    assertEquals(1365, maps.ask(ALL), 1e-9);
  }

  @Test
  void aDeletedRowIsNoFeature() throws IOException {
    byte[] table = maps.read("p.dbf");
    table[97] = '*';
    maps.write("p.dbf", table);
    assertEquals(400, maps.ask("area(outline(\"p.shp\", 1))"), 1e-9);
    assertEquals(2.5, maps.ask("attributes(\"p.shp\").code[1]"));
  }

  @ParameterizedTest
  @CsvSource({"1, holds points", "8, holds points", "3, holds lines"})
  void onlyPolygonsHaveAnOutline(int type, String words) throws IOException {
    maps.shapefile("p", type, UTF_8, PARKS);
    maps.assertRefused(ALL, words, "needs polygons");
    assertEquals(17.5, maps.ask("sum(attributes(\"p.shp\").code)"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"shp", "dbf", "prj"})
  void aFileThatIsCutOffIsNamed(String ending) throws IOException {
    byte[] whole = maps.read("p." + ending);
    maps.write("p." + ending, Arrays.copyOf(whole, whole.length - 20));
    maps.assertRefused(ALL, "p." + ending, "cut off");
  }

  @Test
  void aMissingSiblingIsNamed() throws IOException {
    maps.delete("p.prj");
    assertEquals(1365, maps.ask(ALL), 1e-9);
    maps.assertWarned("has no .prj file");
    maps.delete("p.dbf");
    maps.assertRefused(ALL, "has no .dbf file");
  }

  @Test
  void withNoSystemItIsInDegreesOnlyBesideAnOutlineThatIs() throws IOException {
    maps.shapefile("q", POLYGON, UTF_8, new Row("", "", square(10, 50, 0.5)));
    maps.delete("q.prj");
    maps.write(
        "d.geojson",
        "{\"type\": \"Polygon\", \"coordinates\": [[[10, 50], [10.5, 50], [10.5, 50.5], [10, 50.5]]]}");
    assertEquals(0.25, maps.ask("area(outline(\"q.shp\"))"));
    maps.assertWarned("If they are degrees");
    String model = "patch p = outline(\"d.geojson\")";
    assertEquals(1, maps.answer(model, "area(outline(\"q.shp\"))/area(p)").value(), 1e-9);
    maps.assertWarned("taken to be degrees");
  }

  @Test
  void anUnknownSystemOrEncodingIsRefused() throws IOException {
    maps.write(
        "p.prj", MapFolder.UTM.replace("Transverse_Mercator", "Waterman").replace("32633", "1"));
    maps.assertRefused(ALL, "p.prj", "Waterman");
    maps.write("p.cpg", "runes");
    maps.assertRefused(ALL, "p.cpg", "encoding");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parks", "data/2024/parks", "data\\parks", "../parks"})
  void aZipIsReadWhereverItsShapefileLies(String stem) throws IOException {
    zip(stem, "__MACOSX/._parks");
    assertEquals(1365, maps.ask("area(outline(\"p.zip\"))"), 1e-9);
  }

  @Test
  void aZipOfSeveralListsThemAndOneCanBeNamed() throws IOException {
    zip("gis/east", "gis/west");
    maps.assertRefused("area(outline(\"p.zip\"))", "east, west", "\"p.zip:east\"");
    assertEquals(400, maps.ask("area(outline(\"p.zip:west\", 2))"), 1e-9);
  }

  @ParameterizedTest
  @CsvSource({"2000000000, limit of 250 MB", "100, cannot be unzipped"})
  void aZipIsHeldToTheSizesThatItDeclares(int size, String words) throws IOException {
    zip("parks");
    ByteBuffer zip = ByteBuffer.wrap(maps.read("p.zip")).order(ByteOrder.LITTLE_ENDIAN);
    int directory = zip.getInt(zip.limit() - 6);
    maps.write("p.zip", zip.putInt(directory + 24, size).array());
    maps.assertRefused("area(outline(\"p.zip\"))", words);
  }

  @Test
  void tooManyVerticesAreRefusedBeforeTheyAreRead() throws IOException {
    maps.shapefile("q", POLYGON, UTF_8, PARKS[1]);
    int points = 5_000_001;
    int record = 48 + 16 * points;
    try (RandomAccessFile file =
        new RandomAccessFile(maps.folder.resolve("q.shp").toFile(), "rw")) {
      file.setLength(108 + record);
      for (int[] edit :
          new int[][] {
            {24, (108 + record) / 2}, {104, record / 2}, {148, Integer.reverseBytes(points)}
          }) {
        file.seek(edit[0]);
        file.writeInt(edit[1]);
      }
    }
    maps.assertRefused("area(outline(\"q.shp\"))", "limit of 5000000 vertices");
  }

  private String fingerprint() throws IOException {
    String model = "param n = 1; patch p = outline(\"p.shp\", n)";
    return ((Table) maps.run(model, "table area(p) for n in 1..2").get(0)).fingerprint();
  }

  @ParameterizedTest
  @ValueSource(strings = {"shp", "shx", "dbf", "prj", "cpg"})
  void aSweepsFingerprintCoversEachSibling(String ending) throws IOException {
    maps.write("p.cpg", "UTF-8");
    String before = fingerprint();
    assertEquals(before, fingerprint());
    byte[] old = maps.read("p." + ending);
    byte[] longer = Arrays.copyOf(old, old.length + 1);
    longer[old.length] = ' ';
    maps.write("p." + ending, longer);
    assertNotEquals(before, fingerprint());
  }
}
