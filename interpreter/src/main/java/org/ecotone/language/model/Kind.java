package org.ecotone.language.model;

import java.util.Collection;

/** The kinds of value, as far as they can be told without evaluating. */
public enum Kind {
  NUMBER("a number"),
  TRUTH("true or false"),
  TEXT("a string"),
  LIST("a list"),
  POINT("a point"),
  SHAPE("a shape"),
  TABLE("a table"),
  SPECIES("a species"),
  FORAGERS("a strain of foragers"),
  PATCH("a patch"),
  ZONE("a zone"),
  /** A number or a list, as arithmetic takes, and gives where its operands do not tell which. */
  NUMERIC("a number"),
  /** The same for a condition. */
  LOGICAL("true or false"),
  ANY("a value");

  private final String phrase;

  Kind(String phrase) {
    this.phrase = phrase;
  }

  /** Whether a value of the other kind will do where this kind is wanted. */
  boolean accepts(Kind other) {
    return this == ANY
        || other == ANY
        || this == other
        || switch (this) {
          case NUMBER -> other == SPECIES || other == FORAGERS || other == NUMERIC;
          case TRUTH -> other == ZONE || other == LOGICAL;
          case LIST -> other == NUMERIC || other == LOGICAL;
          case NUMERIC -> other == LIST || NUMBER.accepts(other);
          case LOGICAL -> other == LIST || TRUTH.accepts(other);
          case SHAPE -> other == ZONE || other == PATCH;
          case TEXT, POINT, TABLE, SPECIES, FORAGERS, PATCH, ZONE, ANY -> false;
        };
  }

  /** The kind of an operation on each element, given that it is this one for single values. */
  Kind forEachOf(Collection<Kind> operands) {
    if (operands.contains(LIST)) {
      return LIST;
    }
    boolean open =
        operands.contains(ANY) || operands.contains(NUMERIC) || operands.contains(LOGICAL);
    return !open ? this : this == TRUTH ? LOGICAL : NUMERIC;
  }

  @Override
  public String toString() {
    return phrase;
  }
}
