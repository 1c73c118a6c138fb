package org.ecotone.numerics.cells;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.ecotone.numerics.linear.PaddedGrid;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Hashes;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Parallel;
import org.ecotone.runtime.Request;
import org.jspecify.annotations.Nullable;

/** The part of a mesh where a condition on place holds. Its area and its edge are exact. */
public final class CellRegion implements FaceValues.Openings {
  /**
   * How far inside a wall its maps are read, as a share of the cell: above rounding, below any
   * sliver that counts.
   */
  private static final double INWARD = 1e-6;

  /** A point of the edge may miss the chords of an arc by up to this share of the mesh's width. */
  private static final double ON_EDGE = 1e-6;

  private static final Cache.Kind<CellRegion> REGIONS =
      new Cache.Kind<>(region -> region.mesh.bytes());

  final CellMesh mesh;

  /** By cell, whether it is regular and inside. */
  final boolean[] whole;

  /** The irregular cells that have some piece inside. */
  private final Map<Integer, PartialCell> partial = new TreeMap<>();

  private final Term condition;

  private final Term given;

  private CellRegion(CellMesh mesh, Term given) {
    this.mesh = mesh;
    this.given = given;
    condition =
        Term.choose(
            mesh.shape() instanceof Shape.Box ? Term.ONE : mesh.shape().contains(),
            given,
            Term.ZERO);
    PaddedGrid grid = mesh.grid;
    whole = new boolean[grid.size()];
    PointFormulas formulas = new PointFormulas(mesh, List.of(condition));
    grid.forBands(
        (from, to) -> {
          PointFormulas.Reader reader = formulas.new Reader();
          for (int row = from; row < to; row++) {
            for (int column = 1, cell = grid.index(1, row);
                column <= grid.columns();
                column++, cell++) {
              if (!mesh.isIrregular(cell)) {
                double truth = reader.atCentre(cell, column, row)[0];
                whole[cell] = truth == 1;
                if (Double.isNaN(truth)) {
                  PointFormulas.requireData(condition, mesh.centre(cell));
                }
              }
            }
          }
        });
    int[] cells = mesh.irregularCells().toArray();
    List<Optional<PartialCell>> parts =
        Parallel.map(cells.length, k -> part(mesh.cut(cells[k]), formulas.new Reader()));
    for (int k = 0; k < cells.length; k++) {
      int cell = cells[k];
      parts.get(k).ifPresent(part -> partial.put(cell, part));
    }
  }

  private Optional<PartialCell> part(CutCell cut, PointFormulas.Reader reader) {
    BitSet inside = new BitSet();
    for (int k = 0; k < cut.pieces.size(); k++) {
      double[] point = cut.pieces.get(k).centroid();
      double truth = reader.at(point[0], point[1], point)[0];
      inside.set(k, truth == 1);
      if (Double.isNaN(truth)) {
        PointFormulas.requireData(condition, point);
      }
    }
    return inside.isEmpty() ? Optional.empty() : Optional.of(new PartialCell(cut, inside));
  }

  /** Where the condition holds within the mesh's shape. */
  public static CellRegion of(CellMesh mesh, Term condition) {
    return Request.cached(REGIONS, List.of(mesh, condition), () -> new CellRegion(mesh, condition));
  }

  /** As it was given. */
  Term condition() {
    return given;
  }

  @Override
  public CellMesh mesh() {
    return mesh;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof CellRegion that && mesh.equals(that.mesh) && given.equals(that.given));
  }

  @Override
  public int hashCode() {
    return Hashes.combine(mesh.hashCode(), given.hashCode());
  }

  /** Whether the condition holds at a point of the mesh. */
  boolean holds(double[] point) {
    int cell = mesh.cellAt(point);
    PartialCell part = partial(cell);
    return part == null ? whole[cell] : part.holds(point[0], point[1]);
  }

  /** The point, if the region holds it; or one just within, if it lies on the edge. */
  Optional<double[]> inside(double[] point) {
    if (holds(point)) {
      return Optional.of(point);
    }
    double reach = ON_EDGE * Math.max(mesh.lattice.length(0), mesh.lattice.length(1));
    for (int way = 0; way < 9; way++) {
      double[] moved = {point[0] + (way % 3 - 1) * reach, point[1] + (way / 3 - 1) * reach, 0};
      if (holds(moved) && Cellwise.valueIfAny(condition, moved) == 1) {
        return Cellwise.valueIfAny(given, point) == 1 ? Optional.of(moved) : Optional.empty();
      }
    }
    return Optional.empty();
  }

  @Nullable PartialCell partial(int cell) {
    return mesh.isIrregular(cell) ? partial.get(cell) : null;
  }

  /** In the order of the cells. */
  Map<Integer, PartialCell> partials() {
    return partial;
  }

  boolean covers(int cell) {
    return whole[cell] || partial(cell) != null;
  }

  double area(int cell) {
    PartialCell part = partial(cell);
    return part != null ? part.area : whole[cell] ? mesh.width(cell, 0) * mesh.width(cell, 1) : 0;
  }

  public double area() {
    double sum = partial.values().stream().mapToDouble(part -> part.area).sum();
    for (int row = 1; row <= mesh.grid.rows(); row++) {
      double length = 0;
      for (int column = 1, cell = mesh.grid.index(1, row);
          column <= mesh.grid.columns();
          column++, cell++) {
        length += whole[cell] ? mesh.widths[0][column] : 0;
      }
      sum += length * mesh.widths[1][row];
    }
    return sum;
  }

  /** The integral of a smooth formula of place along the edge, by Gauss's two-point rule. */
  public double alongEdge(Term formula) {
    PointFormulas.Reader reader = new PointFormulas(mesh, List.of(formula)).new Reader();
    double offset = 1 / (2 * Math.sqrt(3));
    return walls().stream()
        .mapToDouble(
            wall -> {
              double dx = offset * wall.length() * wall.normalY();
              double dy = -offset * wall.length() * wall.normalX();
              return wall.length()
                  / 2
                  * (reader.nearLast(wall.x() + dx, wall.y() + dy)[0]
                      + reader.nearLast(wall.x() - dx, wall.y() - dy)[0]);
            })
        .sum();
  }

  private PartialCell.Stretches side(int cell, int axis, boolean high) {
    PartialCell part = partial(cell);
    return part != null ? part.side(axis, high) : wholeSide(cell, axis);
  }

  private PartialCell.Stretches wholeSide(int cell, int axis) {
    return whole[cell]
        ? new PartialCell.Stretches(List.of(mesh.span(cell, 1 - axis)))
        : PartialCell.Stretches.NONE;
  }

  @Override
  public double aperture(int cell, int axis) {
    int next = cell + mesh.grid.step(axis);
    if (whole[cell] && whole[next]) {
      return mesh.width(cell, 1 - axis);
    }
    PartialCell low = partial(cell);
    PartialCell high = partial(next);
    double width = mesh.width(cell, 1 - axis);
    if (low == null && high == null) {
      return 0;
    }
    double open =
        (low == null ? wholeSide(cell, axis) : low.openSide(axis, true))
            .overlap(high == null ? wholeSide(next, axis) : high.openSide(axis, false));
    return open > CutCell.NEGLIGIBLE * width ? open : 0;
  }

  /** The whole edge, in the order of the cells. */
  List<Wall> walls() {
    List<Wall> walls = new ArrayList<>();
    int s = mesh.grid.stride();
    for (int cell = s; cell < whole.length - s; cell++) {
      if (whole[cell]
          ? !(whole[cell - 1] && whole[cell + 1] && whole[cell - s] && whole[cell + s])
          : partial(cell) != null) {
        addWalls(cell, walls);
      }
    }
    return walls;
  }

  /**
   * The edge, with each wall under the cell whose value it bounds. Where a gap parts a cell, that
   * value is the larger part's, and a lesser part's walls go to the neighbour that it opens on
   * most.
   */
  List<Wall> wallsByValue() {
    List<Wall> walls = new ArrayList<>();
    for (Wall wall : walls()) {
      PartialCell part = partial(wall.cell());
      double[] inner = part == null || part.isConnected() ? null : within(wall);
      List<PartialCell.Stretches> sides =
          part == null || inner == null ? List.of() : part.sidesOfLesserPart(inner[0], inner[1]);
      if (sides.isEmpty()) {
        walls.add(wall);
      } else {
        host(wall.cell(), sides)
            .ifPresent(
                cell ->
                    walls.add(
                        new Wall(
                            cell,
                            wall.x(),
                            wall.y(),
                            wall.length(),
                            wall.normalX(),
                            wall.normalY())));
      }
    }
    walls.sort(Comparator.comparingInt(Wall::cell));
    return walls;
  }

  private OptionalInt host(int cell, List<PartialCell.Stretches> sides) {
    OptionalInt host = OptionalInt.empty();
    double widest = 0;
    for (int side = 0; side < sides.size(); side++) {
      int axis = side / 2;
      boolean high = side % 2 == 1;
      int other = cell + (high ? 1 : -1) * mesh.grid.step(axis);
      PartialCell beyond = partial(other);
      double open =
          sides
              .get(side)
              .overlap(beyond == null ? wholeSide(other, axis) : beyond.openSide(axis, !high));
      if (open > Math.max(widest, CutCell.NEGLIGIBLE * mesh.width(cell, 1 - axis))) {
        widest = open;
        host = OptionalInt.of(other);
      }
    }
    return host;
  }

  /** Whether a cell's centre lies in the part whose value the cell has. */
  boolean holdsCentre(int cell) {
    PartialCell part = partial(cell);
    double[] centre = mesh.centre(cell);
    return part == null ? whole[cell] : part.joinsAt(centre[0], centre[1]);
  }

  private void addWalls(int cell, List<Wall> walls) {
    PartialCell part = partial(cell);
    if (part != null) {
      walls.addAll(part.walls(cell));
    }
    for (int axis = 0; axis < 2; axis++) {
      for (boolean high : new boolean[] {false, true}) {
        int beyond = cell + (high ? 1 : -1) * mesh.grid.step(axis);
        if (!whole[beyond]) {
          double at = high ? mesh.span(cell, axis).high() : mesh.span(cell, axis).low();
          for (Range stretch :
              side(cell, axis, high)
                  .without(
                      side(beyond, axis, !high), CutCell.NEGLIGIBLE * mesh.width(cell, 1 - axis))) {
            walls.add(Wall.across(cell, axis, high, at, stretch));
          }
        }
      }
    }
  }

  /** A point just inside a wall. */
  double[] within(Wall wall) {
    double depth = INWARD * Math.min(mesh.width(wall.cell(), 0), mesh.width(wall.cell(), 1));
    double[] point = {wall.x() - depth * wall.normalX(), wall.y() - depth * wall.normalY(), 0};
    PartialCell part = partial(mesh.cellAt(point));
    // A piece's middle is on the right side of an arc too, which a point by its chord may not be.
    return part != null && part.holds(point[0], point[1])
        ? part.cut.pieces.get(part.cut.locate(point[0], point[1])).centroid()
        : point;
  }
}
