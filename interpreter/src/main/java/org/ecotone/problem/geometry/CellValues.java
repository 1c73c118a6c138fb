package org.ecotone.problem.geometry;

import java.util.Arrays;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Failure;
import org.jspecify.annotations.Nullable;

/**
 * The numbers in a rectangle of cells, row by row, in the narrowest type that holds them all
 * exactly. NaN marks a cell without data.
 */
public final class CellValues {
  /** So many cells take 200 MB as doubles, and ten times that to solve on. */
  public static final int MAX_CELLS = 25_000_000;

  private static final int NO_BYTE = 0xFF;
  private static final short NO_SHORT = Short.MIN_VALUE;

  private final int columns;
  private final int rows;
  private final Store store;
  private final Range range;
  private final boolean hasGaps;
  private final int hash;

  private CellValues(Builder from) {
    columns = from.columns;
    rows = from.rows;
    store = from.store;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    boolean gaps = false;
    for (int i = columns * rows - 1; i >= 0; i--) {
      double value = store.get(i);
      low = value < low ? value : low;
      high = value > high ? value : high;
      gaps |= Double.isNaN(value);
    }
    range = low <= high ? new Range(low, high) : Range.ALL;
    hasGaps = gaps;
    hash = store.hashCode();
  }

  /** Refuses more cells than the limit. {@code subject} starts the sentence that says so. */
  public static void requireRoom(String subject, double columns, double rows, String hint) {
    if (columns * rows > MAX_CELLS) {
      throw Failure.limit(
          null,
          subject
              + " has "
              + (long) columns
              + " by "
              + (long) rows
              + " cells, which is more than the limit of "
              + MAX_CELLS
              + ".",
          hint);
    }
  }

  public double get(int column, int row) {
    return store.get(row * columns + column);
  }

  double get(int index) {
    return store.get(index);
  }

  /** The least and greatest values. */
  Range range() {
    return range;
  }

  boolean hasGaps() {
    return hasGaps;
  }

  public long bytes() {
    return (long) store.width * columns * rows;
  }

  /** Where the window reaches beyond these cells, it has no data. */
  public CellValues crop(CellWindow window) {
    return window.equals(new CellWindow(0, 0, columns, rows)) ? this : copy(window).build();
  }

  Builder copy(CellWindow window) {
    Builder copy = new Builder(window.columns(), window.rows());
    CellWindow held = window.widened(0, new CellWindow(0, 0, columns, rows));
    for (int row = held.row(); row < held.end(1); row++) {
      for (int column = held.column(); column < held.end(0); column++) {
        copy.set(column - window.column(), row - window.row(), get(column, row));
      }
    }
    return copy;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof CellValues that
            && hash == that.hash
            && columns == that.columns
            && store.equals(that.store));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  /** Cells that start without data. It must not be used after {@link #build}. */
  public static final class Builder {
    private final int columns;
    private final int rows;
    private Store store;

    public Builder(int columns, int rows) {
      this.columns = columns;
      this.rows = rows;
      store = new Store(Byte.BYTES, columns * rows);
      Arrays.fill(store.bytes, (byte) NO_BYTE);
    }

    public void set(int column, int row, double value) {
      while (!store.put(row * columns + column, value)) {
        Store wider = new Store(2 * store.width, columns * rows);
        for (int i = columns * rows - 1; i >= 0; i--) {
          wider.put(i, store.get(i));
        }
        store = wider;
      }
    }

    public CellValues build() {
      return new CellValues(this);
    }
  }

  /** Only the array of its width is filled. A switch is quicker here than a virtual call. */
  private static final class Store {
    final int width;
    final byte[] bytes;
    final short[] shorts;
    final float[] floats;
    final double[] doubles;

    Store(int width, int count) {
      this.width = width;
      bytes = new byte[width == Byte.BYTES ? count : 0];
      shorts = new short[width == Short.BYTES ? count : 0];
      floats = new float[width == Float.BYTES ? count : 0];
      doubles = new double[width == Double.BYTES ? count : 0];
    }

    double get(int i) {
      return switch (width) {
        case Byte.BYTES -> bytes[i] == (byte) NO_BYTE ? Double.NaN : Byte.toUnsignedInt(bytes[i]);
        case Short.BYTES -> shorts[i] == NO_SHORT ? Double.NaN : shorts[i];
        case Float.BYTES -> floats[i];
        default -> doubles[i];
      };
    }

    /** False, with nothing stored, if the value needs a wider type. */
    boolean put(int i, double value) {
      boolean gap = Double.isNaN(value);
      int whole = (int) value;
      if (width == Byte.BYTES && (gap || (whole == value && whole >= 0 && whole < NO_BYTE))) {
        bytes[i] = (byte) (gap ? NO_BYTE : whole);
      } else if (width == Short.BYTES && (gap || ((short) whole == value && whole != NO_SHORT))) {
        shorts[i] = gap ? NO_SHORT : (short) whole;
      } else if (width == Float.BYTES && (gap || (float) value == value)) {
        floats[i] = (float) value + 0f;
      } else if (width == Double.BYTES) {
        doubles[i] = value + 0.0;
      } else {
        return false;
      }
      return true;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Store that
          && Arrays.equals(bytes, that.bytes)
          && Arrays.equals(shorts, that.shorts)
          && Arrays.equals(floats, that.floats)
          && Arrays.equals(doubles, that.doubles);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(bytes)
          + Arrays.hashCode(shorts)
          + Arrays.hashCode(floats)
          + Arrays.hashCode(doubles);
    }
  }
}
