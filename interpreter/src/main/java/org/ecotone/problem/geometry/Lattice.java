package org.ecotone.problem.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a grid whose cells are rectangles along the axes, not always of one size. Axis 0 is
 * x and axis 1 is y, and indices rise with the coordinate.
 */
public final class Lattice {
  private final double[][] lines;
  private final double[] cellsPerUnit;
  private final boolean exact;
  private final int hash;

  private Lattice(double[] xs, double[] ys, boolean exact) {
    lines = new double[][] {xs, ys};
    cellsPerUnit = new double[] {count(0) / length(0), count(1) / length(1)};
    this.exact = exact;
    hash = Arrays.deepHashCode(lines);
  }

  /** Both arrays ascend, hold at least two lines, and must not be changed afterwards. */
  public static Lattice of(double[] xs, double[] ys) {
    return new Lattice(xs, ys, true);
  }

  /** Stands in for a grid whose own lines are turned or curved, with its extent and spacing. */
  public static Lattice resembling(double[] xs, double[] ys) {
    return new Lattice(xs, ys, false);
  }

  /** The lines of {@code count} cells of one size. */
  public static double[] even(double first, double step, int count) {
    return IntStream.rangeClosed(0, count).mapToDouble(i -> first + i * step).toArray();
  }

  /** Whether the values that it belongs to change only on these lines. */
  public boolean isExact() {
    return exact;
  }

  /** The number of cells along an axis. */
  public int count(int axis) {
    return lines[axis].length - 1;
  }

  public long cells() {
    return (long) count(0) * count(1);
  }

  public double line(int axis, int index) {
    return lines[axis][index];
  }

  public double[] lines(int axis) {
    return lines[axis].clone();
  }

  public double width(int axis, int index) {
    return lines[axis][index + 1] - lines[axis][index];
  }

  public double middle(int axis, int index) {
    return (lines[axis][index] + lines[axis][index + 1]) / 2;
  }

  public double length(int axis) {
    return lines[axis][count(axis)] - lines[axis][0];
  }

  /** The cell that holds a coordinate, or the nearest one. A line belongs to the cell above it. */
  public int index(int axis, double coordinate) {
    double[] along = lines[axis];
    int last = along.length - 2;
    int guess = Math.max(0, Math.min(last, (int) ((coordinate - along[0]) * cellsPerUnit[axis])));
    if (along[guess] <= coordinate && coordinate < along[guess + 1]) {
      return guess;
    }
    int found = Arrays.binarySearch(along, coordinate);
    return Math.max(0, Math.min(last, found >= 0 ? found : -found - 2));
  }

  public Shape.Box bounds() {
    return new Shape.Box(
        List.of(lines[0][0], lines[1][0]), List.of(lines[0][count(0)], lines[1][count(1)]));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Lattice that
            && hash == that.hash
            && exact == that.exact
            && Arrays.deepEquals(lines, that.lines));
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
