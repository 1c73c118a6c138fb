package org.ecotone.language.data.grid;

import static org.ecotone.language.data.grid.GridFiles.SAMPLES;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.ecotone.problem.geometry.GridFormulas;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A damaged grid is read or refused, and nothing else is thrown. -Dfuzz=N tries N times as many.
 */
class GridFuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz", 1);
  private static final byte[] EXTREMES = {0, 1, 2, 3, 8, 12, 16, 0x7F, (byte) 0x80, (byte) 0xFF};
  private static final byte[] TYPED = "0123456789.,-+e \n<>\"/".getBytes(StandardCharsets.US_ASCII);

  /** The tags and keys of a sample are within its first so many bytes. */
  private static final int HEAD = 600;

  private final Random random = new Random(13);
  private int refused;
  @TempDir Path folder;

  private byte[] damaged(byte[] whole, byte[] usual) {
    byte[] bytes =
        Arrays.copyOf(
            whole, random.nextInt(20) == 0 ? 1 + random.nextInt(whole.length) : whole.length);
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      int at = random.nextInt(random.nextInt(4) == 0 ? bytes.length : Math.min(HEAD, bytes.length));
      bytes[at] =
          random.nextInt(3) == 0 ? (byte) random.nextInt() : usual[random.nextInt(usual.length)];
    }
    return bytes;
  }

  private void readOrRefuse(Path file) {
    try {
      GridFiles.inRequest(
          new Cache(),
          () -> {
            Raster grid = GridFiles.read(file, random.nextInt(8) == 0 ? 2 : 1);
            grid.valueIfAny(GridFiles.point(500_005, 3_999_990));
            return GridFormulas.cells(grid.term(), false).area();
          });
    } catch (Failure refusal) {
      assertNotEquals(Failure.Kind.INTERNAL, refusal.kind());
      refused++;
    }
  }

  @Test
  void damagedTiffs() throws IOException {
    List<Path> samples;
    try (Stream<Path> all = Files.list(SAMPLES)) {
      samples = all.filter(file -> file.toString().endsWith(".tif")).sorted().toList();
    }
    int trials = 1500 * ROUNDS;
    for (int trial = 0; trial < trials; trial++) {
      byte[] whole = Files.readAllBytes(samples.get(trial % samples.size()));
      readOrRefuse(Files.write(folder.resolve("g.tif"), damaged(whole, EXTREMES)));
    }
    assertTrue(refused > trials / 10 && refused < trials * 9 / 10, refused + " refused");
  }

  @Test
  void damagedTextsAndSidecars() throws IOException {
    GridFiles.ascii(folder.resolve("a.asc"), 500_000, 3_999_980, 10, "1 2.5 -9", "4e1 nan 6");
    GridFiles.write(folder.resolve("a.prj"), "Projection UTM\nZone 33\nDatum WGS84\n");
    for (String name : List.of("world.tif", "world.tfw", "baseline.tif", "baseline.tif.aux.xml")) {
      Files.copy(SAMPLES.resolve(name), folder.resolve(name));
    }
    List<String> texts = List.of("a.asc", "a.prj", "world.tfw", "baseline.tif.aux.xml");
    List<String> grids = List.of("a.asc", "a.asc", "world.tif", "baseline.tif");
    int trials = 600 * ROUNDS;
    for (int trial = 0; trial < trials; trial++) {
      Path text = folder.resolve(texts.get(trial % texts.size()));
      byte[] whole = Files.readAllBytes(text);
      Files.write(text, damaged(whole, TYPED));
      readOrRefuse(folder.resolve(grids.get(trial % grids.size())));
      Files.write(text, whole);
    }
    assertTrue(refused > trials / 10 && refused < trials * 19 / 20, refused + " refused");
  }
}
