package org.ecotone.language.data.grid;

import static org.ecotone.language.data.grid.GridFiles.ask;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.DeflaterOutputStream;
import org.ecotone.api.EcotoneException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Grids that could not be read whole. Their tiles all point to one block, so the files are small.
 */
@Timeout(60)
class LargeGridTest {
  private static final String MODEL =
      """
      let q = raster("g.tif")
      let plot = shift(square(100), 30000, 40000)
      patch p = plot
      patch edge = shift(square(4), -1, 0)
      zone rich in p = cells(q > 1)
      patch wood = cells(q == 2) and plot
      """;

  @TempDir Path folder;

  /** A square grid of unit cells from the origin, whose columns hold 1, 2, 3, 0, 1, and so on. */
  private void write(int side, int tile) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      byte[] cells = new byte[1 << 18];
      for (int i = 0; i < cells.length; i++) {
        cells[i] = (byte) ((i + 1) % 4);
      }
      out.write(cells);
    }
    int tiles = side / tile * (side / tile);
    ByteBuffer file = ByteBuffer.allocate(1000 + packed.size() + 8 * tiles);
    file.putInt(0x4D4D002A).putInt(0);
    for (double number : new double[] {1, 1, 0, 0, 0, 0, 0, side, 0}) {
      file.putDouble(number);
    }
    int data = file.position();
    int lists = file.put(packed.toByteArray()).position();
    for (int i = 0; i < 2 * tiles; i++) {
      file.putInt(i < tiles ? data : packed.size());
    }
    Map<Integer, int[]> tags = new TreeMap<>();
    Map.of(256, side, 257, side, 258, 8, 259, 8, 322, tile, 323, tile)
        .forEach((tag, value) -> tags.put(tag, new int[] {4, 1, value}));
    tags.put(324, new int[] {4, tiles, lists});
    tags.put(325, new int[] {4, tiles, lists + 4 * tiles});
    tags.put(33_550, new int[] {12, 3, 8});
    tags.put(33_922, new int[] {12, 6, 32});
    file.putInt(4, file.position()).putShort((short) tags.size());
    tags.forEach(
        (tag, field) ->
            file.putShort(tag.shortValue())
                .putShort((short) field[0])
                .putInt(field[1])
                .putInt(field[2]));
    Files.write(folder.resolve("g.tif"), file.array());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "mean(q in p); 1.5",
        "q with x = 99002.5, y = 7; 3",
        "total(fill(q*q, 7) in edge); 84",
        "mean(lookup(q, [0, 1, 2, 3], [8, 0, 0, 0]) in p); 2",
        "area(wood); 2500",
        "perimeter(wood); 5050",
        "mean(q in wood); 2",
        "area(plot and not cells(q > 0)); 2500",
        "mean(q in rich); 2.5",
        "peak(q in p); 3"
      })
  void onlyTheWindowIsRead(String expression, double expected) throws IOException {
    write(102_400, 512);
    assertEquals(expected, ask(folder, MODEL, expression), 1e-9 * expected);
  }

  private void assertRefused(String expression, String words) {
    String message =
        assertThrows(
                EcotoneException.class, () -> ask(folder, "let q = raster(\"g.tif\")", expression))
            .getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void tooManyCellsAreRefused() throws IOException {
    write(102_400, 512);
    assertRefused("area(cells(q))", "more than the limit of 25000000");
    write(1 << 30, 1 << 29);
    assertRefused("q with x = 1, y = 1", "cells along a side");
  }

  @Test
  void tooMuchUnpackingIsRefused() throws IOException {
    write(1 << 20, 1 << 19);
    assertRefused("q with x = 1, y = 1", "would unpack to more than the limit");
  }
}
