package org.ecotone.language.data;

import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.function.Supplier;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;
import org.ecotone.runtime.Supervision;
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
    Cache cache = new Cache();
    Supplier<Raster> reading =
        () -> Request.run(cache, 1, new Supervision(), () -> read(0, "1 -9"));
    Raster first = reading.get();
    assertSame(first, reading.get());
    assertNotEquals(first, read(0, "2 -9"));
    assertNotEquals(first, read(1, "1 -9"));
  }
}
