package org.ecotone.problem.symbolic;

import java.util.List;
import java.util.Locale;

/** The three coordinates and time. */
public enum Axis implements Symbol {
  X,
  Y,
  Z,
  T;

  public static final List<Axis> SPACE = List.of(X, Y, Z);

  public int index() {
    return this == T ? 3 : SPACE.indexOf(this);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
