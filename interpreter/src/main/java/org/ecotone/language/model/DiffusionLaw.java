package org.ecotone.language.model;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** How a diffusivity D that varies enters the equation of a density u. */
public enum DiffusionLaw {
  /** ∇·(D∇u). */
  FICKIAN,
  /** Δ(Du): movement depends on the place of departure (Turchin 1998). */
  ECOLOGICAL,
  /** DΔu. */
  NONDIVERGENT;

  public static Optional<DiffusionLaw> named(String word) {
    return Arrays.stream(values()).filter(law -> law.word().equals(word)).findFirst();
  }

  /** What follows {@code as} on a {@code diffusion} line. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
