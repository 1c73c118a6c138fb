package org.ecotone.problem.geometry;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.ecotone.problem.symbolic.Symbol;

/** The low and high ends of x, y and z. As a symbol, 1 on that side of the edge and 0 elsewhere. */
public enum Side implements Symbol {
  LEFT,
  RIGHT,
  BOTTOM,
  TOP,
  FRONT,
  BACK;

  private static final List<Side> ALL = List.of(values());

  public static Side of(int axis, boolean high) {
    return ALL.get(2 * axis + (high ? 1 : 0));
  }

  public static Optional<Side> named(String name) {
    return ALL.stream().filter(side -> side.toString().equals(name)).findFirst();
  }

  /** The sides that a shape has. */
  public static List<Side> of(Shape shape) {
    return isRound(shape) ? List.of() : ALL.subList(0, 2 * shape.dimension());
  }

  private static boolean isRound(Shape shape) {
    return switch (shape.kind()) {
      case BALL -> true;
      case MIXED, BOX, OUTLINE, CELLS -> false;
      case COMBINED, OUTSIDE -> shape.pieces().stream().allMatch(Side::isRound);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
