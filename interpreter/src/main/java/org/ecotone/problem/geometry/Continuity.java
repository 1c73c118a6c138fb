package org.ecotone.problem.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * Tells a formula that only bends where its conditions change from one that jumps there. The test
 * is our own: it compares the two sides at a few points of each border, and so proves nothing
 * between them.
 */
public final class Continuity {
  /** The two sides are compared this share of the shape's size away from a border. */
  private static final double ASIDE = 1e-10;

  /** A slope steep enough to differ by this share over that distance is as good as a jump. */
  private static final double ALIKE = 1e-6;

  /** Irregular shares of the way along a border, at which it is crossed. */
  private static final double[] SHARES = {0.071, 0.23, 0.41, 0.53, 0.67, 0.83, 0.97};

  private record Crossing(double[] point, double[] normal) {}

  private Continuity() {}

  /** Whether a formula has no jump in the shape. In doubt it has. */
  public static boolean holds(Term formula, Shape shape) {
    Term plain = Cellwise.unwrap(formula);
    if (plain.mentions(symbol -> symbol instanceof PiecewiseConstant)) {
      return false;
    }
    Shape.Box box = shape.bounds().orElseThrow();
    List<Crossing> crossings = new ArrayList<>();
    for (Symbol symbol : formula.symbols()) {
      for (Term.Node step :
          symbol instanceof Cellwise cell ? Breakpoints.steps(cell.step()) : Set.<Term.Node>of()) {
        if (!addCrossings(step, box, crossings)) {
          return false;
        }
      }
    }
    double size = ASIDE * box.longestSide();
    ToDoubleFunction<double[]> value =
        point ->
            plain.evaluate(
                symbol -> Cellwise.isPlace(symbol) ? Cellwise.valueAt(symbol, point) : 1);
    double scale = 0;
    for (double share : SHARES) {
      scale = Math.max(scale, Math.abs(value.applyAsDouble(diagonal(box, share))));
    }
    for (Crossing crossing : crossings) {
      double[] before = new double[3];
      double[] after = new double[3];
      Arrays.setAll(before, d -> crossing.point()[d] - size * crossing.normal()[d]);
      Arrays.setAll(after, d -> crossing.point()[d] + size * crossing.normal()[d]);
      double one = value.applyAsDouble(before);
      if (Cellwise.valueAt(shape.contains(), before) == 1
          && Cellwise.valueAt(shape.contains(), after) == 1
          && !(Math.abs(value.applyAsDouble(after) - one)
              <= ALIKE * Math.max(scale, Math.abs(one)))) {
        return false;
      }
    }
    return true;
  }

  private static double[] diagonal(Shape.Box box, double share) {
    double[] point = new double[3];
    for (int d = 0; d < box.dimension(); d++) {
      point[d] = box.low().get(d) + share * box.length(d);
    }
    return point;
  }

  private static boolean addCrossings(Term.Node step, Shape.Box box, List<Crossing> crossings) {
    if (step.symbols().size() == 1
        && step.symbols().iterator().next() instanceof Axis axis
        && axis.index() < box.dimension()) {
      int d = axis.index();
      double[] breakpoints =
          Breakpoints.along(axis, List.of(step), box.low().get(d), box.high().get(d));
      double[] normal = new double[3];
      normal[d] = 1;
      for (int i = 1; i + 1 < breakpoints.length; i++) {
        for (double share : SHARES) {
          double[] point = diagonal(box, share);
          point[d] = breakpoints[i];
          crossings.add(new Crossing(point, normal));
        }
      }
      return true;
    }
    Optional<List<Border>> borders = box.dimension() == 2 ? Border.of(step, box) : Optional.empty();
    for (Border border : borders.orElse(List.of())) {
      Arrays.stream(SHARES).forEach(share -> crossings.add(across(border, share)));
    }
    return borders.isPresent();
  }

  private static Crossing across(Border border, double share) {
    if (border instanceof Border.Circle circle) {
      double angle = circle.start() + share * circle.sweep();
      double[] normal = {Math.cos(angle), Math.sin(angle), 0};
      return new Crossing(
          new double[] {
            circle.x() + circle.radius() * normal[0], circle.y() + circle.radius() * normal[1], 0
          },
          normal);
    }
    Border.Segment line = (Border.Segment) border;
    double dx = line.x2() - line.x1();
    double dy = line.y2() - line.y1();
    double length = Math.hypot(dx, dy);
    return new Crossing(
        new double[] {line.x1() + share * dx, line.y1() + share * dy, 0},
        new double[] {dy / length, -dx / length, 0});
  }
}
