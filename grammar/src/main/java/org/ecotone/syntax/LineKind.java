package org.ecotone.syntax;

/** What a line of a block can be, by its first word. */
public sealed interface LineKind permits SpeciesLine, ForagerLine {
  String word();

  /** Whether its word, met out of place, can only have been meant to start a line of a block. */
  boolean isDistinctive();
}
