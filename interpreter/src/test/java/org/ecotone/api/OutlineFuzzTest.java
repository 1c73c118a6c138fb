package org.ecotone.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.ecotone.api.MapFolder.POLYGON;
import static org.ecotone.api.MapFolder.square;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.ecotone.api.MapFolder.Row;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.io.ParseException;

/** Damaged Shapefiles, zips and GeoPackages are read or refused. -Dfuzz=N tries N times as many. */
class OutlineFuzzTest {
  private static final int TRIES = 120;
  private static final int[] EDGE_VALUES = {
    0, 1, -1, 2, 1000, Integer.MAX_VALUE, Integer.MIN_VALUE, 0x7FF00000, 0x7FE00000, 0x10000000
  };

  private static byte[] damaged(byte[] sound, SplittableRandom random) {
    if (random.nextInt(8) == 0) {
      return Arrays.copyOf(sound, random.nextInt(sound.length));
    }
    ByteBuffer bytes = ByteBuffer.wrap(sound.clone());
    for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
      int at = random.nextInt(sound.length - Integer.BYTES);
      // Most of a database is empty space.
      for (int again = 0; again < 50 && bytes.getInt(at) == 0; again++) {
        at = random.nextInt(sound.length - Integer.BYTES);
      }
      if (random.nextBoolean()) {
        bytes.put(at, (byte) random.nextInt());
      } else {
        bytes.order(random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        bytes.putInt(at & ~3, EDGE_VALUES[random.nextInt(EDGE_VALUES.length)]);
      }
    }
    return bytes.array();
  }

  @ParameterizedTest
  @ValueSource(strings = {"p.shp", "p.shx", "p.dbf", "p.prj", "p.cpg", "p.zip", "p.gpkg"})
  void damageIsReadOrRefused(String victim, @TempDir Path folder)
      throws IOException, SQLException, ParseException {
    MapFolder maps = new MapFolder(folder);
    maps.shapefile(
        "p",
        POLYGON,
        UTF_8,
        new Row("f1", "7", square(5e5, 5e6, 10), square(500_002, 5_000_002, 6)),
        new Row("f2", "2.5", square(500_005, 5e6, 20)));
    maps.write("p.cpg", "ISO-8859-15");
    maps.zip("p.zip", Map.of("a/p.shp", "p.shp", "a/p.dbf", "p.dbf", "a/p.prj", "p.prj"));
    maps.layer("p.gpkg", "parks", GeoPackageTest.TRIANGLE, GeoPackageTest.PAIR);
    String file = victim.endsWith("zip") || victim.endsWith("gpkg") ? victim : "p.shp";
    List<String> questions =
        List.of("area(outline(F))", "perimeter(outline(F, \"f2\"))", "length(attributes(F).name)");
    byte[] sound = maps.read(victim);
    for (int seed = 0; seed < TRIES; seed++) {
      for (SplittableRandom random : Mutations.rounds(seed)) {
        maps.write(victim, damaged(sound, random));
        String question = questions.get(random.nextInt(questions.size()));
        try {
          double value = maps.ask(question.replace("F", '"' + file + '"'));
          assertTrue(value >= 0 && Double.isFinite(value), "seed " + seed + ": " + value);
        } catch (EcotoneException refusal) {
          if (!refusal.isBadInput()) {
            throw new AssertionError("seed " + seed, refusal);
          }
        }
      }
    }
  }
}
