package org.ecotone.data;

import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import org.ecotone.geometry.Raster;
import org.junit.jupiter.api.Test;

/** A grid that is read again finds what was solved with it, and takes no more memory. */
class RasterSharingTest {
  private static Raster read(int west, String cells) {
    return AsciiGrid.parse(
        "g.asc",
        "ncols 2\nnrows 1\nxllcorner "
            + west
            + "\nyllcorner 0\ncellsize 1\nNODATA_value -9\n"
            + cells);
  }

  @Test
  void equalGridsAreOneObject() {
    Raster first = read(0, "1 -9");
    assertSame(first, read(0, "1 -9"));
    assertNotEquals(first, read(0, "2 -9"));
    assertNotEquals(first, read(1, "1 -9"));
  }
}
