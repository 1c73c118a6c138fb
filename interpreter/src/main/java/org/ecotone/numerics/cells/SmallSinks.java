package org.ecotone.numerics.cells;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/**
 * Stretches of edge with a fixed value that are far smaller than their cells, such as a trap or a
 * gate. They draw in proportion to the logarithm of their size, where a plain wall would draw in
 * proportion to the size itself, and so little that halving the cells would not show the error.
 */
final class SmallSinks {
  /**
   * A cell's value is that at this share of its diagonal from a small hole in it. It is a quarter
   * of exp(−γ), with Euler's γ (Peaceman 1978).
   */
  private static final double EQUIVALENT_RADIUS = 0.140_364_870_9;

  /** A sink is small while a circle of its length has up to this share of that radius. */
  private static final double SMALL = 0.7;

  /** Walls are closed if their normals cancel to this share. */
  private static final double CLOSED = 0.05;

  /** At this share of its length from the cell's value, a sink draws more than it truly does. */
  private static final double TOO_NEAR = 0.01;

  private final CellRegion region;
  private final CellMesh mesh;
  private final Map<Integer, List<Wall>> shortWalls = new HashMap<>();
  private final BitSet longWalls = new BitSet();

  SmallSinks(CellRegion region) {
    this.region = region;
    mesh = region.mesh;
  }

  /** Notes the walls of a cell that have a fixed value. */
  void add(int cell, List<Wall> fixed) {
    if (!isSmall(cell, fixed)) {
      longWalls.set(cell);
    } else if (!fixed.isEmpty()) {
      shortWalls.put(cell, fixed);
    }
  }

  private double equivalentRadius(int cell) {
    return EQUIVALENT_RADIUS * Math.hypot(mesh.width(cell, 0), mesh.width(cell, 1));
  }

  private boolean isSmall(int cell, List<Wall> walls) {
    return along(walls, wall -> 1) < 2 * Math.PI * SMALL * equivalentRadius(cell);
  }

  private static double along(List<Wall> walls, ToDoubleFunction<Wall> value) {
    return walls.stream().mapToDouble(wall -> wall.length() * value.applyAsDouble(wall)).sum();
  }

  /**
   * The depth that makes a cell's walls draw as they should, if they belong to a small sink. Where
   * that is not known, levels err in turn to either side, so that their difference shows it.
   */
  OptionalDouble depth(int cell) {
    List<Wall> walls = shortWalls.containsKey(cell) ? sinkAt(cell) : List.of();
    if (walls.isEmpty()) {
      return OptionalDouble.empty();
    }
    boolean odd = mesh.level() % 2 == 1;
    double length = along(walls, wall -> 1);
    if (!isOneHole(walls, length)) {
      return odd ? OptionalDouble.of(TOO_NEAR * length) : OptionalDouble.empty();
    }
    // A hole draws as a disk between those of its area and its perimeter.
    Wall first = walls.get(0);
    double area =
        along(walls, w -> (first.x() - w.x()) * w.normalX() + (first.y() - w.y()) * w.normalY())
            / 2;
    double radius = odd ? length / (2 * Math.PI) : Math.sqrt(Math.abs(area) / Math.PI);
    double spread = along(walls, wall -> logDistance(cell, wall.cell())) / length;
    return OptionalDouble.of(
        length / (2 * Math.PI) * (Math.log(equivalentRadius(cell) / radius) + spread));
  }

  /** The walls of a cell and of all that adjoin it; none if together they are not small. */
  private List<Wall> sinkAt(int cell) {
    List<Integer> cells = new ArrayList<>(List.of(cell));
    List<Wall> walls = new ArrayList<>();
    for (int k = 0; k < cells.size(); k++) {
      walls.addAll(shortWalls.getOrDefault(cells.get(k), List.of()));
      if (longWalls.get(cells.get(k)) || !isSmall(cell, walls)) {
        return List.of();
      }
      for (int near = 0; near < 9; near++) {
        int other = cells.get(k) + (near / 3 - 1) * mesh.grid.stride() + near % 3 - 1;
        if ((longWalls.get(other) || shortWalls.containsKey(other)) && !cells.contains(other)) {
          cells.add(other);
        }
      }
    }
    return walls;
  }

  private boolean isOneHole(List<Wall> walls, double length) {
    Wall first = walls.get(0);
    return Math.hypot(along(walls, Wall::normalX), along(walls, Wall::normalY)) < CLOSED * length
        && walls.stream()
            .allMatch(
                wall ->
                    Math.hypot(wall.x() - first.x(), wall.y() - first.y()) <= length / 2
                        && region.area(wall.cell())
                            > mesh.width(wall.cell(), 0) * mesh.width(wall.cell(), 1) / 2
                        && isLike(wall.cell(), first.cell()));
  }

  private boolean isLike(int cell, int other) {
    return Math.abs(mesh.width(cell, 0) / mesh.width(other, 0) - 1) < CLOSED
        && Math.abs(mesh.width(cell, 1) / mesh.width(other, 1) - 1) < CLOSED;
  }

  /**
   * The logarithm of the distance at which one cell feels a sink in the next, over the equivalent
   * radius. It is π times the resistance between them in an endless grid.
   */
  private double logDistance(int cell, int other) {
    boolean across = mesh.position(cell, 0) != mesh.position(other, 0);
    boolean up = mesh.position(cell, 1) != mesh.position(other, 1);
    if (across == up) {
      return across ? 2 : 0;
    }
    double aspect = mesh.width(cell, across ? 0 : 1) / mesh.width(cell, across ? 1 : 0);
    return 2 * aspect * Math.atan(1 / aspect);
  }
}
