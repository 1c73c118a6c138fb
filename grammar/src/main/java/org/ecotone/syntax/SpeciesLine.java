package org.ecotone.syntax;

import java.util.Locale;

/** The lines of a species, in the order in which messages list them and the compiler reads them. */
public enum SpeciesLine implements LineKind {
  DIFFUSION,
  GROWTH,
  MORTALITY,
  BOUNDARY,
  INITIAL,
  DRIFT,
  TAXIS,
  PREFERENCE;

  private final String word = name().toLowerCase(Locale.ROOT);

  @Override
  public String word() {
    return word;
  }

  /** {@code boundary} also starts a declaration. */
  @Override
  public boolean isDistinctive() {
    return this != BOUNDARY;
  }
}
