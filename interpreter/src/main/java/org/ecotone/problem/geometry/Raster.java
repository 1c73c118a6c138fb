package org.ecotone.problem.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Supplier;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Digits;
import org.jspecify.annotations.Nullable;

/**
 * A grid of values, constant in each cell. Row 0 is the southern one, and NaN marks a cell without
 * data.
 */
public final class Raster implements PiecewiseConstant {
  /**
   * A point this share of a cell off the grid still counts as on it, since headers round their
   * numbers.
   */
  private static final double SLACK = 1e-3;

  /** Equal rasters are one object, so the keys that hold them are compared without reading them. */
  private static final Cache.Kind<Raster> IN_USE = new Cache.Kind<>(Raster::bytes);

  private final String name;
  private final double[][] rows;
  private final double[] origin;
  private final double[] cell;
  private final int hash;

  private Raster(String name, double[][] rows, double[] origin, double[] cell) {
    this.name = name;
    this.rows = rows;
    this.origin = origin;
    this.cell = cell;
    this.hash = Arrays.deepHashCode(new Object[] {name, rows, origin, cell});
  }

  /** The arrays must not be changed afterwards. */
  public static Raster of(String name, double[][] rows, double[] origin, double[] cell) {
    Raster fresh = new Raster(name, rows, origin, cell);
    return Request.cached(IN_USE, List.of(fresh), () -> fresh);
  }

  public long bytes() {
    return (long) Double.BYTES * rows.length * rows[0].length;
  }

  public Shape.Box bounds() {
    return new Shape.Box(
        List.of(origin[0], origin[1]), List.of(line(0, rows[0].length), line(1, rows.length)));
  }

  /** Moved so that {@code centre} is at zero, then stretched along each axis. */
  public Raster projected(double[] centre, double[] factors) {
    return of(
        name,
        rows,
        new double[] {(origin[0] - centre[0]) * factors[0], (origin[1] - centre[1]) * factors[1]},
        new double[] {cell[0] * factors[0], cell[1] * factors[1]});
  }

  @Override
  public List<Lattice> lattices(Shape.Box window) {
    return List.of(
        Lattice.of(
            Lattice.even(origin[0], cell[0], count(0)),
            Lattice.even(origin[1], cell[1], count(1))));
  }

  private double line(int axis, int index) {
    return origin[axis] + index * cell[axis];
  }

  private int count(int axis) {
    return axis == 0 ? rows[0].length : rows.length;
  }

  private int index(int axis, double coordinate) {
    return (int)
        Math.max(
            0, Math.min(count(axis) - 1, Math.floor((coordinate - origin[axis]) / cell[axis])));
  }

  @Override
  public double at(double[] point) {
    Supplier<String> where =
        () -> "x = " + Digits.brief(point[0]) + ", y = " + Digits.brief(point[1]);
    for (int axis = 0; axis < 2; axis++) {
      if (!(point[axis] >= origin[axis] - SLACK * cell[axis]
          && point[axis] <= line(axis, count(axis)) + SLACK * cell[axis])) {
        throw Failure.invalid(
            null,
            "The point " + where.get() + " is off the grid `" + name + "`.",
            "The grid covers x from "
                + Digits.brief(origin[0])
                + " to "
                + Digits.brief(line(0, count(0)))
                + " and y from "
                + Digits.brief(origin[1])
                + " to "
                + Digits.brief(line(1, count(1)))
                + ".");
      }
    }
    int row = index(1, point[1]);
    int column = index(0, point[0]);
    if (Double.isNaN(rows[row][column])) {
      throw Failure.invalid(
          null,
          "The grid `"
              + name
              + "` has NODATA at "
              + where.get()
              + ": row "
              + (rows.length - row)
              + ", column "
              + (column + 1)
              + ".",
          "Fill the cell, or leave it out of the patch.");
    }
    return rows[row][column];
  }

  @Override
  public Range range() {
    DoubleSummaryStatistics values =
        Arrays.stream(rows)
            .flatMapToDouble(Arrays::stream)
            .filter(value -> !Double.isNaN(value))
            .summaryStatistics();
    return new Range(values.getMin(), values.getMax());
  }

  /** The grid's edge, and the lines between cells that differ. */
  @Override
  public List<Border> borders(Shape.Box window) {
    List<Border> borders = new ArrayList<>();
    for (int axis = 0; axis < 2; axis++) {
      int other = 1 - axis;
      int last =
          window.dimension() > other ? index(other, window.high().get(other)) : index(other, 0);
      for (int k = 0; k <= count(axis) && axis < window.dimension(); k++) {
        double at = line(axis, k);
        boolean within =
            at > window.low().get(axis) + SLACK * cell[axis]
                && at < window.high().get(axis) - SLACK * cell[axis];
        int start = window.dimension() > other ? index(other, window.low().get(other)) : last;
        for (int i = start; within && i <= last + 1; i++) {
          if (i > last || !differs(axis, k, i)) {
            if (i > start) {
              borders.add(
                  axis == 0
                      ? new Border.Segment(at, line(1, start), at, line(1, i))
                      : new Border.Segment(line(0, start), at, line(0, i), at));
            }
            start = i + 1;
          }
        }
      }
    }
    return borders;
  }

  private boolean differs(int axis, int line, int along) {
    return line == 0
        || line == count(axis)
        || (axis == 0
                ? Double.compare(rows[along][line - 1], rows[along][line])
                : Double.compare(rows[line - 1][along], rows[line][along]))
            != 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Raster that
            && hash == that.hash
            && name.equals(that.name)
            && Arrays.equals(origin, that.origin)
            && Arrays.equals(cell, that.cell)
            && Arrays.deepEquals(rows, that.rows));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return "raster(\"" + name + "\")";
  }
}
