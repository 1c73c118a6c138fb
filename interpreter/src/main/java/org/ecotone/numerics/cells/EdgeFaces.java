package org.ecotone.numerics.cells;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.ecotone.problem.Equation;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Side;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Request;

/**
 * The faces through which a field meets its edge rules. A fixed value is imposed where the edge
 * truly lies, so that a linear field is exact (Gibou, Fedkiw, Cheng and Kang 2002). A cell whose
 * centre is beyond such an edge is pinned: it takes the edge's value, and joins no neighbour.
 */
final class EdgeFaces {
  /**
   * No centre counts as nearer to an edge than this share of its cell, so that conductances stay
   * finite.
   */
  private static final double LEAST_DEPTH = 1e-3;

  /**
   * The line of a crooked edge may pass by the centre; its depth is at least this share of its
   * distance.
   */
  private static final double CROOKED = 0.5;

  /**
   * A wall with the rule that holds on it.
   *
   * @param depth how far the cell's value lies inside it, which for a flux rule may be negative
   * @param near where maps are read for it
   */
  record Face(Wall wall, int rule, double depth, double[] near) {}

  final List<Face> faces = new ArrayList<>();

  /** By pinned cell, a face of it with a fixed value. */
  final Map<Integer, Face> pinned = new TreeMap<>();

  private final Equation.Field field;
  private final CellRegion region;
  private final CellMesh mesh;

  EdgeFaces(Equation.Field field, CellRegion region) {
    this.field = field;
    this.region = region;
    mesh = region.mesh;
    List<Wall> walls = field.isContinuous() ? region.wallsByValue() : List.of();
    List<List<Face>> byCell = new ArrayList<>();
    SmallSinks sinks = new SmallSinks(region);
    for (int from = 0, to = 0; from < walls.size(); from = to) {
      Request.check();
      int cell = walls.get(from).cell();
      while (to < walls.size() && walls.get(to).cell() == cell) {
        to++;
      }
      double[] centre = mesh.centre(cell);
      List<Face> own = walls.subList(from, to).stream().map(wall -> face(wall, centre)).toList();
      byCell.add(own);
      sinks.add(cell, own.stream().filter(this::isFixed).map(Face::wall).toList());
    }
    byCell.forEach(own -> addCell(own, sinks));
    pinned.forEach(this::addNeighbours);
  }

  private boolean isFixed(Face face) {
    return switch (field.edge().get(face.rule()).kind()) {
      case DIRICHLET -> true;
      case FLUX -> false;
    };
  }

  private void addCell(List<Face> own, SmallSinks sinks) {
    int cell = own.get(0).wall().cell();
    double[] centre = mesh.centre(cell);
    double width = Math.min(mesh.width(cell, 0), mesh.width(cell, 1));
    List<Face> fixed = own.stream().filter(this::isFixed).toList();
    OptionalDouble depth = sinks.depth(cell);
    if (depth.isPresent()) {
      own.forEach(face -> faces.add(isFixed(face) ? at(face, depth.getAsDouble()) : face));
    } else if (fixed.isEmpty()) {
      faces.addAll(own);
    } else if (region.holdsCentre(cell)) {
      double nearest =
          fixed.stream().mapToDouble(face -> face.wall().distanceTo(centre)).min().orElseThrow();
      double least = Math.max(LEAST_DEPTH * width, CROOKED * nearest);
      own.forEach(
          face -> faces.add(isFixed(face) ? at(face, Math.max(least, face.depth())) : face));
    } else {
      fixed.forEach(face -> faces.add(at(face, LEAST_DEPTH * width)));
      pinned.put(cell, fixed.get(0));
    }
  }

  private static Face at(Face face, double depth) {
    return new Face(face.wall(), face.rule(), depth, face.near());
  }

  private Face face(Wall wall, double[] centre) {
    double[] near = region.within(wall);
    double[] middle = wall.middle();
    Optional<Side> side = wall.side();
    for (int rule = field.edge().size() - 1; rule >= 0; rule--) {
      double holds =
          Cellwise.unwrap(field.edge().get(rule).where())
              .evaluate(
                  symbol ->
                      symbol instanceof Side
                          ? (side.equals(Optional.of(symbol)) ? 1 : 0)
                          : Cellwise.valueAt(symbol, symbol instanceof Axis ? middle : near));
      if (holds == 1) {
        return new Face(wall, rule, wall.depthOf(centre), near);
      }
    }
    throw new DiscretisationFailure.UncoveredEdge(
            field.span(), field.unknown(), new DiscretisationFailure.Location(field.site(), middle))
        .failure();
  }

  /**
   * Each open face of a pinned cell becomes a wall of the neighbour, moved to where the edge is.
   */
  private void addNeighbours(int cell, Face rule) {
    for (int axis = 0; axis < 2; axis++) {
      for (boolean high : new boolean[] {false, true}) {
        int other = cell + (high ? -1 : 1) * mesh.grid.step(axis);
        double aperture = region.aperture(Math.min(cell, other), axis);
        if (aperture > 0 && !pinned.containsKey(other)) {
          double depth =
              Math.max(LEAST_DEPTH * mesh.width(other, axis), clearance(other, cell, axis, high));
          double[] centre = mesh.centre(other);
          Wall wall =
              Wall.across(
                  other,
                  axis,
                  high,
                  centre[axis] + (high ? depth : -depth),
                  new Range(centre[1 - axis] - aperture / 2, centre[1 - axis] + aperture / 2));
          faces.add(new Face(wall, rule.rule(), depth, rule.near()));
        }
      }
    }
  }

  /** From a cell's centre to the edge, on the way to the centre of a pinned neighbour. */
  private double clearance(int cell, int next, int axis, boolean high) {
    PartialCell own = region.partial(cell);
    double half = mesh.width(cell, axis) / 2;
    double within =
        own == null || !region.holdsCentre(cell)
            ? half
            : own.clearance(axis, high, mesh.centre(cell)[axis]);
    if (within < half) {
      return within;
    }
    Range span = mesh.span(next, axis);
    return half
        + Math.min(
            span.width() / 2,
            requireNonNull(region.partial(next))
                .clearance(axis, high, high ? span.low() : span.high()));
  }
}
