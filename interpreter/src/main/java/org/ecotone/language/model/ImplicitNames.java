package org.ecotone.language.model;

import java.util.List;

/** The names that have a meaning without being declared. */
public final class ImplicitNames {
  /** Known in a response. */
  public static final String PREY = "prey";

  /** Known in a response. */
  public static final String PREDATOR = "predator";

  /** Known in a boundary rule. */
  public static final String DENSITY = "density";

  /** Those that a response or a rule hands on to the ones that it calls. */
  public static final List<String> INHERITED = List.of(PREY, PREDATOR, DENSITY);

  private ImplicitNames() {}

  public static boolean isPi(String name) {
    return name.equals("pi") || name.equals("π");
  }
}
