package org.ecotone.problem.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Request;

/**
 * Finds the cells without data that the edge of a patch cuts. The borders of the patch's pieces say
 * which cells may be cut, and points on both sides of them decide, since a border may also run
 * inside the patch.
 */
final class CutCells {
  /** Besides the points next to borders, a cell is sampled at so many along each side. */
  private static final int SAMPLES = 4;

  /** The share of a cell from a border to the points that are read beside it. */
  private static final double OFFSET = 2 * Placement.SLACK;

  /** Enough chords for a circle as wide as any grid that can be read. */
  private static final int MAX_CHORDS = 20_000;

  /** A border is halved at most so often, which reaches the rounding of its ends. */
  private static final int MAX_DEPTH = 60;

  /** A cell, with the middle of the patch's part of it in the grid's own coordinates. */
  record Cut(int column, int row, double u, double v) {}

  /** A place in columns and rows, or in shares of one cell. */
  private record Spot(double across, double up) {
    boolean isFinite() {
      return Double.isFinite(across + up);
    }
  }

  private final Placement placement;
  private final Lattice lattice;
  private final CellValues values;
  private final Term contains;
  private final double smallest;

  /** By the index of a cell, the points in it beside borders. */
  private final Map<Integer, List<Spot>> probes = new TreeMap<>();

  private CutCells(Placement placement, CellValues values, Shape patch) {
    this.placement = placement;
    this.values = values;
    lattice = placement.lattice();
    contains = patch.contains();
    Shape.Box cell = placement.typicalCell();
    smallest = Math.min(cell.length(0), cell.length(1));
  }

  /** A cell that only touches the patch from outside may be among them. */
  static List<Cut> withoutData(Placement placement, CellValues values, Shape patch) {
    CutCells search = new CutCells(placement, values, patch);
    Shape.Box box = placement.paddedBounds();
    for (Shape piece : patch.pieces()) {
      if (!(piece instanceof Cells cells && search.runsBetweenCells(cells.placement()))) {
        Border.of(piece).forEach(border -> search.follow(border, box));
      }
    }
    List<Cut> cuts = new ArrayList<>();
    search.probes.forEach((cell, spots) -> search.cut(cell, spots).ifPresent(cuts::add));
    return cuts;
  }

  /** Whether every line of another grid is one of this grid's. */
  private boolean runsBetweenCells(Placement other) {
    if (!other.sharesCoordinates(placement)) {
      return false;
    }
    for (int axis = 0; axis < 2; axis++) {
      for (double line : other.lattice().lines(axis)) {
        int cell = lattice.index(axis, line);
        if (line > lattice.line(axis, cell) && line < lattice.line(axis, cell + 1)) {
          return false;
        }
      }
    }
    return true;
  }

  private void follow(Border border, Shape.Box box) {
    Request.check();
    if (border instanceof Border.Segment segment) {
      follow(segment, box, 0);
      return;
    }
    Border.Circle circle = (Border.Circle) border;
    // So many chords stray from the circle by a quarter of the offset.
    double needed = circle.sweep() / 2 * Math.sqrt(2 * circle.radius() / (OFFSET * smallest));
    int chords = (int) Math.min(MAX_CHORDS, SAMPLES + needed);
    for (int k = 0; k < chords; k++) {
      double from = circle.start() + circle.sweep() * k / chords;
      double to = circle.start() + circle.sweep() * (k + 1) / chords;
      follow(
          new Border.Segment(
              circle.x() + circle.radius() * Math.cos(from),
              circle.y() + circle.radius() * Math.sin(from),
              circle.x() + circle.radius() * Math.cos(to),
              circle.y() + circle.radius() * Math.sin(to)),
          box,
          0);
    }
  }

  /** Halves a segment until it is no longer than a cell. */
  private void follow(Border.Segment s, Shape.Box box, int depth) {
    if (Math.max(s.x1(), s.x2()) < box.low().get(0)
        || Math.min(s.x1(), s.x2()) > box.high().get(0)
        || Math.max(s.y1(), s.y2()) < box.low().get(1)
        || Math.min(s.y1(), s.y2()) > box.high().get(1)) {
      return;
    }
    Spot a = spot(s.x1(), s.y1());
    Spot b = spot(s.x2(), s.y2());
    boolean known = a.isFinite() && b.isFinite();
    double length =
        known
            ? Math.max(Math.abs(b.across - a.across), Math.abs(b.up - a.up))
            : Math.hypot(s.x2() - s.x1(), s.y2() - s.y1()) / smallest;
    if (length > 1 && depth < MAX_DEPTH) {
      double x = (s.x1() + s.x2()) / 2;
      double y = (s.y1() + s.y2()) / 2;
      follow(new Border.Segment(s.x1(), s.y1(), x, y), box, depth + 1);
      follow(new Border.Segment(x, y, s.x2(), s.y2()), box, depth + 1);
    } else if (known && length > 0 && length <= 1) {
      mark(a, b);
    }
  }

  private Spot spot(double x, double y) {
    return new Spot(position(0, placement.own(0, x, y)), position(1, placement.own(1, x, y)));
  }

  private double position(int axis, double coordinate) {
    int cell = lattice.index(axis, coordinate);
    return cell + (coordinate - lattice.line(axis, cell)) / lattice.width(axis, cell);
  }

  private void mark(Spot a, Spot b) {
    int west = Math.max(0, (int) Math.floor(Math.min(a.across, b.across) - Placement.SLACK));
    int south = Math.max(0, (int) Math.floor(Math.min(a.up, b.up) - Placement.SLACK));
    double east = Math.min(lattice.count(0) - 1, Math.max(a.across, b.across) + Placement.SLACK);
    double north = Math.min(lattice.count(1) - 1, Math.max(a.up, b.up) + Placement.SLACK);
    for (int row = south; row <= north; row++) {
      for (int column = west; column <= east; column++) {
        if (Double.isNaN(values.get(column, row))) {
          probe(
              probes.computeIfAbsent(row * lattice.count(0) + column, cell -> new ArrayList<>()),
              new Spot(a.across - column, a.up - row),
              new Spot(b.across - column, b.up - row));
        }
      }
    }
  }

  /** Adds a point on each side of the middle of a segment's part in the unit cell. */
  private static void probe(List<Spot> spots, Spot a, Spot b) {
    double du = b.across - a.across;
    double dv = b.up - a.up;
    double from = Math.max(entry(a.across, du), entry(a.up, dv));
    double to = 1 - Math.max(entry(b.across, -du), entry(b.up, -dv));
    double middle = (from + to) / 2;
    for (int side = -1; side <= 1; side += 2) {
      double offset = side * OFFSET / Math.hypot(du, dv);
      spots.add(
          new Spot(
              inner(a.across + middle * du - offset * dv),
              inner(a.up + middle * dv + offset * du)));
    }
  }

  /** The share of a step after which a coordinate has come into [0, 1]. */
  private static double entry(double start, double step) {
    return step == 0 ? 0 : Math.max(0, Math.min(1, ((step > 0 ? 0 : 1) - start) / step));
  }

  private static double inner(double share) {
    return Math.max(Placement.SLACK, Math.min(1 - Placement.SLACK, share));
  }

  private Optional<Cut> cut(int cell, List<Spot> beside) {
    Request.check();
    int column = cell % lattice.count(0);
    int row = cell / lattice.count(0);
    List<Spot> even = new ArrayList<>();
    for (int j = 0; j < SAMPLES; j++) {
      for (int i = 0; i < SAMPLES; i++) {
        even.add(new Spot((i + 0.5) / SAMPLES, (j + 0.5) / SAMPLES));
      }
    }
    List<Spot> evenInside = inside(column, row, even);
    List<Spot> besideInside = inside(column, row, beside);
    if (evenInside.size() == even.size() && besideInside.size() == beside.size()) {
      return Optional.empty();
    }
    List<Spot> part =
        !evenInside.isEmpty() ? evenInside : !besideInside.isEmpty() ? besideInside : beside;
    return Optional.of(
        new Cut(
            column,
            row,
            own(0, column, part.stream().mapToDouble(Spot::across).average().orElseThrow()),
            own(1, row, part.stream().mapToDouble(Spot::up).average().orElseThrow())));
  }

  private List<Spot> inside(int column, int row, List<Spot> spots) {
    List<Spot> inside = new ArrayList<>();
    for (Spot spot : spots) {
      double[] point = placement.toFrame(own(0, column, spot.across), own(1, row, spot.up));
      if (Cellwise.valueIfAny(contains, new double[] {point[0], point[1], 0}) == 1) {
        inside.add(spot);
      }
    }
    return inside;
  }

  private double own(int axis, int cell, double share) {
    return lattice.line(axis, cell) + share * lattice.width(axis, cell);
  }
}
