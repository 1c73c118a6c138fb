package org.ecotone.language.model;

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
          case NUMBER -> other == SPECIES || other == FORAGERS;
          case TRUTH -> other == ZONE;
          case SHAPE -> other == ZONE || other == PATCH;
          case TEXT, LIST, POINT, TABLE, SPECIES, FORAGERS, PATCH, ZONE, ANY -> false;
        };
  }

  @Override
  public String toString() {
    return phrase;
  }
}
