package org.ecotone.problem.symbolic;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The three coordinates and time. */
public enum Axis implements Symbol {
  X,
  Y,
  Z,
  T;

  public static final List<Axis> SPACE = List.of(X, Y, Z);

  /** The axis that is written so. */
  public static Optional<Axis> named(String name) {
    return switch (name) {
      case "x" -> Optional.of(X);
      case "y" -> Optional.of(Y);
      case "z" -> Optional.of(Z);
      case "t" -> Optional.of(T);
      default -> Optional.empty();
    };
  }

  public int index() {
    return this == T ? SPACE.size() : SPACE.indexOf(this);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
