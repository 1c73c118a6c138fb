package org.ecotone.problem.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.ecotone.runtime.Request;

/** The edges between those cells of a grid that differ, as lines in the frame. */
final class CellEdges {
  /** The share of a cell by which a chord may stray from the curved edge that it stands for. */
  private static final double CHORD_TOLERANCE = 1e-4;

  /** An edge that needs more chords than this is at a singular point of its projection. */
  private static final int MAX_CHORDS = 64;

  /**
   * Adjoining edges on one line of the lattice, which lies across {@code axis}.
   *
   * @param falls whether the value is greater on the low side of the line
   */
  private record Run(int axis, int line, int from, int to, boolean falls) {}

  private final Placement placement;
  private final Lattice lattice;
  private final IntToDoubleFunction values;
  private final double beyond;
  private final int chordsPerEdge;

  /** {@code values} takes a cell's index, and {@code beyond} is the value off the grid. */
  CellEdges(Placement placement, IntToDoubleFunction values, double beyond) {
    this.placement = placement;
    this.lattice = placement.lattice();
    this.values = values;
    this.beyond = beyond;
    chordsPerEdge = placement.isAligned() ? 1 : chordsPerEdge();
  }

  /** A chord strays from its arc as the square of its length. */
  private int chordsPerEdge() {
    double worst = 0;
    for (int axis = 0; axis < 2; axis++) {
      for (int line : List.of(0, lattice.count(axis))) {
        int middle = lattice.count(1 - axis) / 2;
        List<Border.Segment> halves = chords(new Run(axis, line, middle, middle + 1, true), 2);
        Border.Segment a = halves.get(0);
        Border.Segment b = halves.get(1);
        double dx = b.x2() - a.x1();
        double dy = b.y2() - a.y1();
        double sag =
            Math.abs(dx * (a.y2() - a.y1()) - dy * (a.x2() - a.x1())) / (dx * dx + dy * dy);
        worst = sag > worst ? sag : worst;
      }
    }
    return (int) Math.min(MAX_CHORDS, 1 + Math.sqrt(worst / CHORD_TOLERANCE));
  }

  List<Border> all() {
    List<Border> borders = new ArrayList<>();
    forEachRun(placement.whole(), run -> add(run, borders));
    return borders;
  }

  /** Those that enter a box by more than the rounding of a header. */
  List<Border> within(Shape.Box window) {
    List<Border> borders = new ArrayList<>();
    forEachRun(
        placement.covering(window),
        run -> {
          if (!placement.isAligned() || enters(run, window)) {
            add(run, borders);
          }
        });
    return borders;
  }

  private boolean enters(Run run, Shape.Box window) {
    int axis = run.axis();
    double at = lattice.line(axis, run.line());
    double slack = Placement.SLACK * lattice.width(axis, Math.max(0, run.line() - 1));
    return axis < window.dimension()
        && at > window.low().get(axis) + slack
        && at < window.high().get(axis) - slack;
  }

  /** Curved runs are cut at each corner, so that those which meet there share the point exactly. */
  private void add(Run run, List<Border> borders) {
    int step = placement.isAligned() ? run.to() - run.from() : 1;
    for (int i = run.from(); i < run.to(); i += step) {
      borders.addAll(
          chords(new Run(run.axis(), run.line(), i, i + step, run.falls()), chordsPerEdge));
    }
  }

  /** The true length of the edges. */
  double length() {
    Metric metric = placement.metric();
    double[] sum = {0};
    forEachRun(
        placement.whole(),
        run -> sum[0] += along(run, s -> metric.length(s.x1(), s.y1(), s.x2(), s.y2())));
    return sum[0];
  }

  /** The true area of the cells that have the greater of two values, by Green's theorem. */
  double area() {
    Metric metric = placement.metric();
    double base = placement.toFrame(lattice.line(0, 0), lattice.line(1, 0))[0];
    double[] sum = {0};
    forEachRun(
        placement.whole(),
        run ->
            sum[0] +=
                (run.falls() == (run.axis() == 0) ? 1 : -1)
                    * along(run, s -> metric.sweptArea(base, s.x1(), s.y1(), s.x2(), s.y2())));
    return Math.abs(sum[0]);
  }

  /** On a curve, the sums over two sets of chords are extrapolated (Richardson). */
  private double along(Run run, ToDoubleFunction<Border.Segment> measure) {
    if (placement.isAligned()) {
      return measure.applyAsDouble(chords(run, 1).get(0));
    }
    double coarse = 0;
    double fine = 0;
    List<Border.Segment> halves = chords(run, 2 * chordsPerEdge * (run.to() - run.from()));
    for (int i = 0; i < halves.size(); i += 2) {
      Border.Segment a = halves.get(i);
      Border.Segment b = halves.get(i + 1);
      fine += measure.applyAsDouble(a) + measure.applyAsDouble(b);
      coarse += measure.applyAsDouble(new Border.Segment(a.x1(), a.y1(), b.x2(), b.y2()));
    }
    return fine + (fine - coarse) / 3;
  }

  private List<Border.Segment> chords(Run run, int count) {
    double at = lattice.line(run.axis(), run.line());
    double from = lattice.line(1 - run.axis(), run.from());
    double to = lattice.line(1 - run.axis(), run.to());
    List<Border.Segment> chords = new ArrayList<>(count);
    double[] last = point(run.axis(), at, from);
    for (int i = 1; i <= count; i++) {
      double[] next = point(run.axis(), at, i == count ? to : from + (to - from) * i / count);
      chords.add(new Border.Segment(last[0], last[1], next[0], next[1]));
      last = next;
    }
    return chords;
  }

  private double[] point(int axis, double at, double along) {
    return axis == 0 ? placement.toFrame(at, along) : placement.toFrame(along, at);
  }

  private void forEachRun(CellWindow window, Consumer<Run> visitor) {
    for (int axis = 0; axis < 2; axis++) {
      int end = window.end(1 - axis);
      for (int line = window.first(axis); line <= window.end(axis); line++) {
        Request.check();
        int start = window.first(1 - axis);
        int order = order(axis, line, start);
        for (int i = start + 1; i <= end; i++) {
          int next = i < end ? order(axis, line, i) : 0;
          if (next != order) {
            if (order != 0) {
              visitor.accept(new Run(axis, line, start, i, order > 0));
            }
            start = i;
            order = next;
          }
        }
      }
    }
  }

  /** The sign of the value before a line less that after it. */
  private int order(int axis, int line, int along) {
    return Double.compare(value(axis, line - 1, along), value(axis, line, along));
  }

  private double value(int axis, int index, int along) {
    if (index < 0 || index == lattice.count(axis)) {
      return beyond;
    }
    int columns = lattice.count(0);
    return values.applyAsDouble(axis == 0 ? along * columns + index : index * columns + along);
  }
}
