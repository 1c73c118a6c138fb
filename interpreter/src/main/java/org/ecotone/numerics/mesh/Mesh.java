package org.ecotone.numerics.mesh;

import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Side;
import org.jspecify.annotations.Nullable;

/**
 * Cells of one degree that cover a shape, or the part of it that symmetry leaves. Weights count the
 * whole shape. Points always have three coordinates. Meshes are immutable.
 */
public interface Mesh extends Tessellation {
  /** What lies beyond a face on the shape's edge. */
  int WALL = -1;

  /** What lies beyond a face on a plane or centre of symmetry. */
  int MIRROR = -2;

  /** The guess of a search that has found no cell yet. */
  int NO_CELL = -1;

  /**
   * A problem that needs more cells than this from the start gets elements of about half the
   * degree. Its geometry has paid for small cells already, and the full degree would be slow.
   */
  int MANY_CELLS = 1200;

  int degree();

  /** The degree that was asked for, which names the resolution even where a lower one is used. */
  int nominalDegree();

  int nodesPerCell();

  int facesPerCell();

  int[] nodes(int cell);

  /** Whether no other cell has this local node. */
  boolean isInner(int local);

  /** The cell across a face, or {@link #WALL} or {@link #MIRROR}. */
  int neighbour(int cell, int face);

  /** The side that a face looks towards, if it lies along an axis. */
  Optional<Side> side(int cell, int face);

  Quadrature interior(int cell);

  /** The same rule, which need not give derivatives. */
  default Quadrature measure(int cell) {
    return interior(cell);
  }

  Quadrature face(int cell, int face);

  /** The cell's nodes as points to evaluate at; the weights are of no use. */
  Quadrature atNodes(int cell);

  /** A local node's coordinates in the reference cell. */
  double[] reference(int local);

  double[] position(int cell, double[] reference);

  /**
   * A point near the middle of a cell, at which its conditions are judged. It is off every line of
   * symmetry, where a condition such as {@code x == 0} might hold that fails in the rest of the
   * cell.
   */
  double[] centre(int cell);

  /** The middle itself, for messages. */
  double[] middle(int cell);

  /** The nearest point of the reference cell. */
  double[] clamp(double[] reference);

  /** The cell that holds a point, or the nearest one. */
  default int cellAt(double[] point) {
    return cellAt(point, NO_CELL);
  }

  /** The same for a run of nearby points, trying the cell of the last one first. */
  int cellAt(double[] point, int guess);

  double[] referenceOf(int cell, double[] point);

  /** The polynomial with these nodal values, as a function of the reference point. */
  ToDoubleFunction<double[]> interpolant(double[] nodal);

  /** The number of ways in which a cell can be halved. */
  int directions();

  double width(int cell, int direction);

  /** The length against which widths in a direction are small or large. */
  double extent(int direction);

  /** How well the polynomial with these nodal values resolves a function. */
  Tail tail(double[] nodal, int direction);

  /** How much rougher than a resolution's threshold a function may be on this mesh. */
  default double slack() {
    return 1;
  }

  /** Halves the marked cells; gives this mesh if there is nothing to halve. */
  Mesh split(Marker marker);

  /** Halves the cells that are much wider than a neighbour, until none is. */
  Mesh balanced();

  Mesh withDegree(int degree);

  /** In the plane, the lines that this mesh was made to follow. */
  Set<Border> borders();

  /** A mesh of this degree that resolves what both do. */
  Mesh covering(Mesh other);

  /**
   * This mesh with the same nodes in the same order, moved to fit a first mesh of a slightly
   * changed problem, if it can be.
   */
  Optional<Mesh> carriedTo(Mesh plan);

  @Override
  default double spacing(double[] point, int axis) {
    return width(cellAt(point), Math.min(axis, directions() - 1)) / degree();
  }

  /** Says which cells to halve. */
  interface Marker {
    boolean marks(int cell, int direction);
  }

  /** The size of the two highest Legendre modes, and its ratio to that of the two before. */
  record Tail(double size, double decay) {
    /**
     * Modes are taken in pairs, since symmetry may remove every other one. Below this degree, two
     * pairs would include the constant.
     */
    static final int PAIRED_FROM = 4;

    /**
     * {@code mode} gives the size of the modes so many degrees below the top. At low degree only
     * one is of each kind.
     */
    static Tail of(IntToDoubleFunction mode, int degree) {
      boolean single = degree < PAIRED_FROM;
      double highest = Math.max(mode.applyAsDouble(0), single ? 0 : mode.applyAsDouble(1));
      double before =
          single ? mode.applyAsDouble(1) : Math.max(mode.applyAsDouble(2), mode.applyAsDouble(3));
      return new Tail(highest, highest < before ? highest / before : 1);
    }
  }

  /**
   * A class of perturbations.
   *
   * @param odd has bit d set if they change sign across the mirror of axis d
   * @param angular on a disk or a ball, they go round it with −Δ = {@code angular}/r²
   * @param movesScalars whether the scalars take part; an odd perturbation leaves every integral
   *     unchanged
   */
  record Mode(int odd, double angular, boolean movesScalars) {
    public static final Mode SYMMETRIC = new Mode(0, 0);

    /** Symmetric perturbations of the fields alone, with every scalar held still. */
    public static final Mode SCALARS_HELD = new Mode(0, 0, false);

    public Mode(int odd, double angular) {
      this(odd, angular, odd == 0);
    }

    /** The mode with so many lobes round a disk or a ball. It vanishes at the centre. */
    public static Mode round(int lobes, int dimension) {
      return new Mode(1, lobes * (lobes + dimension - 2.0));
    }

    public boolean breaksSymmetry() {
      return odd != 0;
    }

    public boolean isOddAcross(int axis) {
      return (odd >> axis & 1) == 1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Mode that
          && odd == that.odd
          && Double.compare(angular, that.angular) == 0
          && movesScalars == that.movesScalars;
    }

    @Override
    public int hashCode() {
      return Integer.hashCode(odd) ^ Double.hashCode(angular);
    }
  }
}
