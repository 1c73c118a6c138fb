package org.ecotone.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.io.ParseException;

/** GeoPackages: their layers, and that reading one changes nothing. */
class GeoPackageTest {
  static final String TRIANGLE = "POLYGON ((5e5 0, 500004 0, 5e5 3, 5e5 0))";
  static final String PAIR =
      "MULTIPOLYGON (((5e5 10, 500002 10, 5e5 12, 5e5 10)), ((5e5 20, 500002 20, 5e5 21, 5e5 20)))";
  private static final String ALL = "area(outline(\"p.gpkg\"))";

  private MapFolder maps;

  @BeforeEach
  void writeParks(@TempDir Path folder) throws SQLException, ParseException {
    maps = new MapFolder(folder);
    maps.layer("p.gpkg", "parks", TRIANGLE, PAIR, "POINT (5e5 0)");
  }

  @Test
  void featuresAreCountedInOrderAndNotByTheirKeys() throws IOException {
    assertEquals(9, maps.ask(ALL));
    assertEquals(3, maps.ask("area(outline(\"p.gpkg\", 2))"));
    assertEquals(6, maps.ask("area(outline(\"p.gpkg:PARKS\", \"fid\", 10))"));
    assertEquals(3, maps.ask("length(attributes(\"p.gpkg\").name)"));
    maps.assertRefused("area(outline(\"p.gpkg\", \"f3\"))", "holds points");
  }

  @Test
  void severalLayersAreListed() throws IOException, SQLException, ParseException {
    maps.layer("p.gpkg", "lakes", PAIR);
    maps.assertRefused(ALL, "lakes, parks");
    maps.assertRefused("area(outline(\"p.gpkg:ponds\"))", "no layer `ponds`");
    assertEquals(3, maps.ask("area(outline(\"p.gpkg:lakes\"))"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"o'er the hill", "parks; DROP TABLE parks --", "a:b", "select", "Forêt"})
  void aLayersNameStaysText(String layer) throws IOException, SQLException, ParseException {
    maps.layer("p.gpkg", layer, PAIR);
    assertEquals(3, maps.ask("area(outline(\"p.gpkg:" + layer + "\", \"f1\"))"));
    maps.assertRefused("area(outline(\"p.gpkg:x' OR '1' = '1\"))", "has no layer");
  }

  @Test
  void soDoesOneWithQuotesInAFileWithAnOddName() throws IOException, SQLException, ParseException {
    maps.layer("q.gpkg", "the \"old\" wood", PAIR);
    maps.write("50% #1 & é.gpkg", maps.read("q.gpkg"));
    assertEquals(3, maps.ask("area(outline(\"50% #1 & é.gpkg\"))"));
  }

  @Test
  void nothingIsWrittenEvenInWalMode() throws IOException, SQLException {
    maps.sql("p.gpkg", "PRAGMA journal_mode = WAL");
    byte[] before = maps.read("p.gpkg");
    assertEquals(9, maps.ask(ALL));
    maps.assertRefused("area(outline(\"absent.gpkg\"))", "no such file");
    assertArrayEquals(before, maps.read("p.gpkg"));
    try (Stream<Path> files = Files.list(maps.folder)) {
      assertEquals(
          Set.of("m.eco", "p.gpkg"),
          files.map(file -> String.valueOf(file.getFileName())).collect(Collectors.toSet()));
    }
  }

  @Test
  void changesThatAreNotYetInTheFileAreNotPassedOver() throws IOException {
    maps.write("p.gpkg-wal", "pending");
    maps.assertRefused(ALL, "p.gpkg-wal", "Close it in your GIS");
  }

  @Test
  void aViewIsNotRun() throws SQLException {
    maps.sql("p.gpkg", "ALTER TABLE parks RENAME TO old; CREATE VIEW parks AS SELECT * FROM old");
    maps.assertRefused(ALL, "is a view");
  }

  @Test
  void aBadFileIsNamedForWhatItIs() throws IOException, SQLException {
    maps.sql("p.gpkg", "UPDATE gpkg_spatial_ref_sys SET organization_coordsys_id = 99999");
    maps.assertRefused(ALL, "EPSG:99999");
    maps.write("p.gpkg", Arrays.copyOf(maps.read("p.gpkg"), 5000));
    maps.assertRefused(ALL, "cut off");
    maps.write("p.gpkg", "<html>Not found</html>");
    maps.assertRefused(ALL, "is not a GeoPackage");
  }
}
