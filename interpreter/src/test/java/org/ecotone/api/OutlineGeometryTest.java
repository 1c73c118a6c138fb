package org.ecotone.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of a file's rings: joins, repairs, unions, and their sizes on the ellipsoid. */
class OutlineGeometryTest {
  private static final String AREA = "area(outline(\"o.geojson\"))";
  private static final String PERIMETER = "perimeter(outline(\"o.geojson\"))";
  private static final double SEMI_MAJOR = 6_378_137;
  private static final double ECCENTRICITY = 0.0818191908426215;

  private MapFolder maps;

  @BeforeEach
  void makeFolder(@TempDir Path folder) {
    maps = new MapFolder(folder);
  }

  /** Polygons are parted by semicolons, and each is x and y in turn. */
  private void write(String system, String polygons) throws IOException {
    maps.write(
        "o.geojson",
        Arrays.stream(polygons.split(";", -1))
            .map(ring -> ring.strip().replaceAll("(\\S+) (\\S+)", "[$1,$2]").replace(' ', ','))
            .collect(
                Collectors.joining(
                    "]], [[",
                    "{\"type\": \"MultiPolygon\", \"crs\": \""
                        + system
                        + "\", \"coordinates\": [[[",
                    "]]]}")));
  }

  /** The area from the equator to a parallel, for each radian of longitude. */
  private static double zone(double latitude) {
    double s = ECCENTRICITY * Math.sin(Math.toRadians(latitude));
    double minorSquared = SEMI_MAJOR * SEMI_MAJOR * (1 - ECCENTRICITY * ECCENTRICITY);
    return minorSquared / (2 * ECCENTRICITY) * (s / (1 - s * s) + Math.log((1 + s) / (1 - s)) / 2);
  }

  private static double parallel(double latitude, double degrees) {
    double s = ECCENTRICITY * Math.sin(Math.toRadians(latitude));
    double radius = SEMI_MAJOR * Math.cos(Math.toRadians(latitude)) / Math.sqrt(1 - s * s);
    return radius * Math.toRadians(degrees);
  }

  /** The meridian is 1,106,511 m long from 10° to 20°, as it is tabulated. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "-5 10 5 10 5 20 -5 20",
        "175 10 -175 10 -175 20 175 20",
        "175 10 185 10 185 20 175 20",
        "355 10 5 10 5 20 355 20",
        "175 10 180 10 180 20 175 20; -180 10 -175 10 -175 20 -180 20",
        "175 10 179.9999999 10 179.9999999 20 175 20; -180 10 -175 10 -175 20 -180 20",
        "355 10 360 10 360 20 355 20; 0 10 5 10 5 20 0 20"
      })
  void aBlockIsTheSameAcrossEitherEndOfTheLongitudes(String polygons) throws IOException {
    write("EPSG:4326", polygons);
    assertEquals(1, maps.ask(AREA) / (Math.toRadians(10) * (zone(20) - zone(10))), 1e-9);
    assertEquals(parallel(10, 10) + parallel(20, 10) + 2 * 1_106_511.4, maps.ask(PERIMETER), 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-70, 60})
  void aCapHasNoCutAndMayCoverMostOfTheEarth(double north) throws IOException {
    write("EPSG:4326", "-180 -90 180 -90 180 N 0 N -180 N".replace("N", String.valueOf(north)));
    assertEquals(1, maps.ask(AREA) / (2 * Math.PI * (zone(north) - zone(-90))), 1e-8);
    assertEquals(1, maps.ask(PERIMETER) / parallel(north, 360), 1e-8);
  }

  @Test
  void neighboursAreUnitedThoughRoundingLeftACrack() throws IOException {
    write("EPSG:32633", "5e5 0 500300 0 500300 100; 5e5 0 500100 33.34 500300 100 5e5 100");
    assertEquals(800, maps.ask(PERIMETER), 1e-6);
  }

  @Test
  void onlyASlightCrossingIsRepaired() throws IOException {
    write("EPSG:32633", "5e5 0 500100 0 500100 101 500101 100 5e5 100");
    assertEquals(10_000.5, maps.ask(AREA), 1e-6);
    maps.assertWarned("crosses itself at (500100, 100). It is repaired");
    write("EPSG:32633", "5e5 0 500100 0 500100 110 500110 100 5e5 100");
    maps.assertRefused(AREA, "crosses itself at (500100, 100)", "mend it in a GIS");
  }

  @Test
  void aCrossingIsPlacedAsItsFileHasIt() throws IOException {
    write("EPSG:4326", "170 0 171 0 171 1; -171 0 -170 1 -170 0 -171 1");
    maps.assertRefused(AREA, "at (-170.5, 0.5)");
  }

  /** A regular polygon with so many sides, about (500000, 0), and its parts in closed form. */
  @Test
  void whatDetailedOutlinesMakeTogetherNeedsNoMesh() throws IOException {
    int sides = 40_000;
    StringBuilder ring = new StringBuilder();
    for (int k = 0; k < sides; k++) {
      double angle = 2 * Math.PI * k / sides;
      ring.append(5e5 + 1000 * Math.cos(angle)).append(' ');
      ring.append(1000 * Math.sin(angle)).append(' ');
    }
    write("EPSG:32633", ring.toString());
    double area = sides * 5e5 * Math.sin(2 * Math.PI / sides);
    double edge = sides * 2000 * Math.sin(Math.PI / sides);
    String model = "patch p = outline(\"o.geojson\"); zone east = x > 5e5";
    String sizes =
        "[area(east), perimeter(east), area(p and not shift(disk(10), 5e5, 0)),"
            + " area(p or shift(square(2000), 5e5, 0)), area(buffer(p, 50) and not p)]";
    assertArrayEquals(
        new double[] {
          area / 2,
          edge / 2 + 2000,
          area - 100 * Math.PI,
          0.75 * area + 4e6,
          50 * edge + 2500 * Math.PI
        },
        maps.answer(model, sizes).items().stream().mapToDouble(Answer::value).toArray(),
        1e-3);
  }

  /** Values: unions of dense strips and disks from PROJ's geodesics, measured by GeographicLib. */
  @Test
  void aSharpCapeFarNorthHasABuffer() throws IOException {
    write("EPSG:4326", "19.9 78 20.1 78 20 80");
    assertEquals(1, maps.ask("area(buffer(outline(\"o.geojson\"), 1e5))") / 7.70309784e10, 1e-6);
    assertEquals(1, maps.ask("perimeter(buffer(outline(\"o.geojson\"), 1e5))") / 1079511.94, 1e-6);
  }
}
