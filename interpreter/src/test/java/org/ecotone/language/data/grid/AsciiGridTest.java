package org.ecotone.language.data.grid;

import static org.ecotone.language.data.grid.GridFiles.ascii;
import static org.ecotone.language.data.grid.GridFiles.box;
import static org.ecotone.language.data.grid.GridFiles.point;
import static org.ecotone.language.data.grid.GridFiles.read;
import static org.ecotone.language.data.grid.GridFiles.write;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AsciiGridTest {
  @Test
  void aGridKnowsItsMarkerHoweverItWasRounded(@TempDir Path folder) {
    Raster grid =
        read(
            write(
                folder.resolve("g.asc"),
                "ncols 2 nrows 1 xllcenter 1 yllcenter 1 cellsize 2 nodata_value -3.4028234e38 5 -3.40282e38"));
    assertEquals(box(0, 0, 4, 2), grid.bounds());
    assertEquals(Range.at(5), grid.range());
  }

  @Test
  void aGridHasBordersOnlyBetweenCellsThatDiffer(@TempDir Path folder) {
    Raster grid = read(ascii(folder.resolve("g.asc"), 0, 0, 1, "1 2", "1 2"));
    assertEquals(List.of(new Border.Segment(1, 0, 1, 2)), grid.borders(grid.bounds()));
    assertEquals(2, grid.at(point(2, 2)));
    assertThrows(Failure.class, () -> grid.at(point(2.1, 1)));
  }

  /** A grid that is written again finds what was solved with it, and takes no more memory. */
  @Test
  void equalGridsAreOneObject(@TempDir Path folder) {
    Cache cache = new Cache();
    Path file = folder.resolve("g.asc");
    Raster first = GridFiles.inRequest(cache, () -> read(ascii(file, 0, 0, 1, "1 -9")));
    assertSame(first, GridFiles.inRequest(cache, () -> read(ascii(file, 0, 0, 1, "1.0 -9"))));
    assertNotEquals(first, read(ascii(file, 0, 0, 1, "2 -9")));
    assertNotEquals(first, read(ascii(file, 1, 0, 1, "1 -9")));
  }

  @Test
  void valuesSurviveEachWideningOfTheirStore(@TempDir Path folder) {
    Raster grid =
        read(ascii(folder.resolve("g.asc"), 0, 0, 1, "254 nan 255 -32768 inf 0.5 -9 0.1 -Inf"));
    double nan = Double.NaN;
    double[] expected = {254, nan, 255, -32768, 1 / 0.0, 0.5, nan, 0.1, -1 / 0.0};
    for (int i = 0; i < expected.length; i++) {
      assertEquals(expected[i], grid.valueIfAny(point(i + 0.5, 0.5)));
    }
  }

  @Test
  void anEmptyProjectionIsPointedOut(@TempDir Path folder) {
    write(folder.resolve("g.prj"), "\n");
    DataFile file = DataFile.of(ascii(folder.resolve("g.asc"), 0, 0, 1, "1"));
    List<String> warnings = new ArrayList<>();
    Grids.raster(file, List.of(), Frame.LOCAL, warnings::add);
    assertEquals(List.of("`g.prj` is empty, so `g.asc` has no coordinate system."), warnings);
  }

  @Test
  void numbersAreRoundedCorrectly() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      BigDecimal exact =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(63), random.nextInt(22));
      Words words = new Words(i % 2 == 0 ? exact.toPlainString() : exact.toString());
      assertTrue(words.readNumber());
      assertEquals(Double.parseDouble(exact.toString()), words.number(), 0);
    }
    for (int i = 0; i < 20_000; i++) {
      // Near the middle between two doubles, where the last of many digits decides.
      double low = Math.scalb(1 + random.nextDouble(), random.nextInt(70) - 15);
      String text =
          new BigDecimal(low)
              .add(new BigDecimal(Math.ulp(low) / 2))
              .round(new MathContext(16 + random.nextInt(12)))
              .toPlainString();
      Words words = new Words(text);
      assertTrue(words.readNumber());
      assertEquals(Double.parseDouble(text), words.number(), text);
    }
    for (String word :
        List.of("-", "-.", ".", "1f", "0x1p3", "1.2.3", "1e", "1e+0x", "e+01", "--1")) {
      assertFalse(new Words(word).readNumber(), word);
    }
  }
}
