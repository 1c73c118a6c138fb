package org.ecotone.syntax;

import java.util.Locale;

/** The lines of a strain of foragers, in the order in which messages list them. */
public enum ForagerLine implements LineKind {
  TOTAL,
  AIRBORNE,
  IMMIGRATION,
  EMIGRATION,
  FAST;

  private final String word = name().toLowerCase(Locale.ROOT);

  @Override
  public String word() {
    return word;
  }

  @Override
  public boolean isDistinctive() {
    return switch (this) {
      case IMMIGRATION, EMIGRATION -> true;
      case TOTAL, AIRBORNE, FAST -> false;
    };
  }
}
