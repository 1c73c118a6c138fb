package org.ecotone.numerics.cells;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ecotone.numerics.linear.PaddedGrid;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.Tessellation;
import org.ecotone.problem.failure.GridFailure;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Hashes;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Parallel;
import org.ecotone.runtime.Request;
import org.jspecify.annotations.Nullable;

/**
 * The cells of the grids under a site, each divided into 2^level parts each way. A cell is known by
 * its index in a {@link PaddedGrid}. Most are regular: nothing jumps in them, and their centre
 * stands for them. The others are held as pieces.
 */
public final class CellMesh implements Tessellation {
  /** Beyond the one division that an error needs, more unknowns than this would take minutes. */
  public static final int MAX_UNKNOWNS = 6_000_000;

  /** With this many chords a circle's perimeter is right to 1e-7, far below a solution's error. */
  private static final int CHORDS = 1 << 12;

  /** With this many it is right to 4e-10, for an area or a length that is itself the answer. */
  private static final int MEASURING_CHORDS = 1 << 16;

  /** A trapezoid with its place in a list. */
  private static final long PIECE_BYTES = 80;

  private static final Cache.Kind<CellMesh> MESHES = new Cache.Kind<>(CellMesh::bytes);
  private static final Cache.Kind<Lattice> LINES = Cache.Kind.small();

  final Lattice lattice;
  final PaddedGrid grid;

  /** By axis and padded index, the width and the middle of the cells. The frame has no width. */
  final double[][] widths = new double[2][];

  final double[][] middles = new double[2][];
  final NarrowFeatures features;
  private final CellPlan plan;
  private final int level;
  private final int chords;
  private final Map<Integer, CutCell> cuts = new HashMap<>();
  private final BitSet irregular;
  private final BitSet touched;
  private final long pieces;

  private CellMesh(CellPlan plan, int level, int chords) {
    this.plan = plan;
    this.level = level;
    this.chords = chords;
    lattice = CellLines.divided(undivided(plan), 1 << level);
    grid = new PaddedGrid(lattice.count(0), lattice.count(1));
    for (int axis = 0; axis < 2; axis++) {
      widths[axis] = new double[lattice.count(axis) + 2];
      middles[axis] = new double[lattice.count(axis) + 2];
      for (int k = 0; k < lattice.count(axis); k++) {
        widths[axis][k + 1] = lattice.width(axis, k);
        middles[axis][k + 1] = lattice.middle(axis, k);
      }
    }
    BorderTracer tracer = new BorderTracer(lattice, grid, plan.borders(), chords);
    touched = tracer.touched;
    features = new NarrowFeatures(plan.features(), lattice, grid);
    irregular = features.cells();
    tracer.crossing.keySet().forEach(irregular::set);
    int[] indices = irregular.stream().toArray();
    List<CutCell> built =
        Parallel.map(
            indices.length,
            k ->
                new CutCell(
                    span(indices[k], 0),
                    span(indices[k], 1),
                    tracer.crossing.getOrDefault(indices[k], List.of())));
    for (int k = 0; k < indices.length; k++) {
      cuts.put(indices[k], built.get(k));
    }
    pieces = built.stream().mapToLong(cut -> cut.pieces.size()).sum();
  }

  private static Lattice undivided(CellPlan plan) {
    return Request.cached(LINES, List.of(plan), () -> CellLines.of(plan));
  }

  /** The number of cells that a level would have, without building it. */
  public static long count(CellPlan plan, int level) {
    return undivided(plan).cells() << (2 * level);
  }

  public static CellMesh of(CellPlan plan, int level) {
    return of(plan, level, CHORDS);
  }

  /** The undivided cells, for formulas of place alone. */
  public static CellMesh forMeasuring(CellPlan plan) {
    return of(plan, 0, MEASURING_CHORDS);
  }

  private static CellMesh of(CellPlan plan, int level, int chords) {
    if (level > 1 && count(plan, level) > MAX_UNKNOWNS) {
      throw new GridFailure.TooFine(count(plan, level), MAX_UNKNOWNS).failure();
    }
    return Request.cached(
        MESHES, List.of(plan, level, chords), () -> new CellMesh(plan, level, chords));
  }

  /** The cells of another plan at this level, if they have the same unknowns. */
  public Optional<CellMesh> carriedTo(CellPlan other) {
    if (plan.and(other).equals(plan) && plan.shape().equals(other.shape())) {
      return Optional.of(this);
    }
    boolean alike =
        plan.shape().equals(other.shape())
            && plan.steps().equals(other.steps())
            && undivided(plan).equals(undivided(other));
    return alike ? Optional.of(of(other, level)) : Optional.empty();
  }

  /** The last level at which so many fields stay within the limit of unknowns; never below 1. */
  public int lastLevel(int fields) {
    int last = 1;
    while (Math.max(1, fields) * count(plan, last + 1) <= MAX_UNKNOWNS) {
      last++;
    }
    return last;
  }

  /** The width of a typical cell. */
  public double typicalWidth() {
    return Math.sqrt(lattice.length(0) * lattice.length(1) / lattice.cells());
  }

  public CellPlan plan() {
    return plan;
  }

  public int level() {
    return level;
  }

  /** The column of a cell along axis 0, or its row along axis 1. */
  int position(int cell, int axis) {
    return axis == 0 ? grid.column(cell) : grid.row(cell);
  }

  double width(int cell, int axis) {
    return widths[axis][position(cell, axis)];
  }

  Range span(int cell, int axis) {
    int k = position(cell, axis);
    return new Range(lattice.line(axis, k - 1), lattice.line(axis, k));
  }

  double[] centre(int cell) {
    return new double[] {middles[0][grid.column(cell)], middles[1][grid.row(cell)], 0};
  }

  /** The cell that holds a point, or the nearest. */
  int cellAt(double[] point) {
    return grid.index(lattice.index(0, point[0]) + 1, lattice.index(1, point[1]) + 1);
  }

  boolean isIrregular(int cell) {
    return irregular.get(cell);
  }

  /** Whether every cell is regular, so that errors fall evenly from level to level. */
  boolean isRegular() {
    return irregular.isEmpty();
  }

  IntStream irregularCells() {
    return irregular.stream();
  }

  /** The pieces of an irregular cell. */
  CutCell cut(int cell) {
    return requireNonNull(cuts.get(cell));
  }

  /** Whether a border may lie between this cell's centre and that of the one to its left. */
  boolean followsBorder(int cell) {
    return touched.get(cell) || touched.get(cell - 1);
  }

  long bytes() {
    return PIECE_BYTES * pieces + grid.size();
  }

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public Shape shape() {
    return plan.shape();
  }

  @Override
  public int cellCount() {
    return grid.columns() * grid.rows();
  }

  @Override
  public int nodeCount() {
    return cellCount();
  }

  @Override
  public double spacing(double[] point, int axis) {
    return width(cellAt(point), axis);
  }

  @Override
  public List<Mesh.Mode> hiddenModes() {
    return List.of();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof CellMesh that
            && level == that.level
            && chords == that.chords
            && plan.equals(that.plan));
  }

  @Override
  public int hashCode() {
    return Hashes.combine(plan.hashCode(), level);
  }
}
