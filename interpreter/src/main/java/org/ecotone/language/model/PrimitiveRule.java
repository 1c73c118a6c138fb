package org.ecotone.language.model;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The boundary rules that all others are defined by. Each takes the amount that it prescribes. */
public enum PrimitiveRule {
  VALUE("the density"),
  OUTFLOW("the outward flux"),
  SLOPE("the outward derivative");

  private final String prescribed;

  PrimitiveRule(String prescribed) {
    this.prescribed = prescribed;
  }

  public static Optional<PrimitiveRule> named(String word) {
    return Arrays.stream(values()).filter(rule -> rule.word().equals(word)).findFirst();
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** What its argument is, for messages. */
  String prescribed() {
    return prescribed;
  }
}
