package org.ecotone.command.plot;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.runtime.Parallel;
import org.ecotone.runtime.Request;

/**
 * A region as the pixels of a map show it. Its lines are found from those alone, so their number is
 * bounded however many islands the region has.
 */
final class PixelMask {
  /** More straight pieces of border than this would bury the map, and swell its file. */
  private static final int MAX_PIECES = 3000;

  /** The pixels from one line of hatching to the next. */
  private static final int HATCH = 10;

  private final Lattice pixels;
  private final BitSet[] rows;

  /** {@code region} gives, for a height, the test of points at that height. */
  PixelMask(Lattice pixels, DoubleFunction<Predicate<double[]>> region) {
    this.pixels = pixels;
    rows =
        Parallel.map(
                pixels.count(1),
                row -> {
                  Request.check();
                  double y = pixels.middle(1, row);
                  Predicate<double[]> holds = region.apply(y);
                  BitSet inside = new BitSet();
                  for (int i = 0; i < pixels.count(0); i++) {
                    inside.set(i, holds.test(new double[] {pixels.middle(0, i), y, 0}));
                  }
                  return inside;
                })
            .toArray(BitSet[]::new);
  }

  private boolean has(int column, int row) {
    return row >= 0 && row < rows.length && column >= 0 && rows[row].get(column);
  }

  /** The edges of its pixels, unless they are too many. */
  Optional<Polyline> border() {
    Pieces pieces = new Pieces();
    for (int line = 0; line <= pixels.count(1) && pieces.count <= MAX_PIECES; line++) {
      int row = line;
      double y = pixels.line(1, row);
      runs(
          pixels.count(0),
          i -> has(i, row) != has(i, row - 1),
          (from, to) -> pieces.add(pixels.line(0, from), y, pixels.line(0, to), y));
    }
    for (int line = 0; line <= pixels.count(0) && pieces.count <= MAX_PIECES; line++) {
      int column = line;
      double x = pixels.line(0, column);
      runs(
          pixels.count(1),
          j -> has(column, j) != has(column - 1, j),
          (from, to) -> pieces.add(x, pixels.line(1, from), x, pixels.line(1, to)));
    }
    return pieces.count <= MAX_PIECES ? Optional.of(pieces.line()) : Optional.empty();
  }

  /**
   * Diagonal lines across it. Those of successive {@code turn}s cross, or lie between each other.
   */
  Polyline hatching(int turn) {
    Pieces pieces = new Pieces();
    int height = pixels.count(1);
    boolean rising = turn % 2 == 0;
    for (int first = -height + turn / 2 * HATCH / 2; first < pixels.count(0); first += HATCH) {
      int start = first;
      runs(
          height,
          k -> has(start + k, rising ? k : height - 1 - k),
          (from, to) ->
              pieces.add(
                  pixels.line(0, start + from),
                  pixels.line(1, rising ? from : height - from),
                  pixels.line(0, start + to),
                  pixels.line(1, rising ? to : height - to)));
    }
    return pieces.line();
  }

  /** Hands over the first index of each unbroken run that passes the test, and the one after it. */
  private static void runs(int count, IntPredicate test, BiConsumer<Integer, Integer> run) {
    int start = 0;
    for (int i = 0; i <= count; i++) {
      if (i == count || !test.test(i)) {
        if (i > start) {
          run.accept(start, i);
        }
        start = i + 1;
      }
    }
  }

  private static final class Pieces {
    private final DoubleStream.Builder x = DoubleStream.builder();
    private final DoubleStream.Builder y = DoubleStream.builder();
    private int count;

    void add(double x1, double y1, double x2, double y2) {
      x.add(x1).add(x2).add(Double.NaN);
      y.add(y1).add(y2).add(Double.NaN);
      count++;
    }

    Polyline line() {
      return new Polyline(x.build().toArray(), y.build().toArray());
    }
  }
}
