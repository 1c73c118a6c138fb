package org.ecotone.language.model;

import org.ecotone.syntax.ForagerLine;
import org.ecotone.syntax.LineKind;
import org.ecotone.syntax.SpeciesLine;

/** What may follow the first word of a line of a block. */
enum LineSyntax {
  /** Nothing. */
  FLAG,
  /** A number. */
  NUMBER,
  /** A number that is added to those of the other lines of its kind. */
  SUMMAND,
  /** A number, and perhaps {@code as} and a law. */
  WITH_LAW,
  /** A number for each axis. */
  VELOCITY,
  /** A number, {@code toward} and a signal. */
  TOWARD,
  /** A boundary rule, and perhaps {@code at} and {@code where}. */
  EDGE;

  static LineSyntax of(LineKind kind) {
    if (kind instanceof SpeciesLine line) {
      return switch (line) {
        case DIFFUSION -> WITH_LAW;
        case GROWTH, MORTALITY -> SUMMAND;
        case BOUNDARY -> EDGE;
        case INITIAL, PREFERENCE -> NUMBER;
        case DRIFT -> VELOCITY;
        case TAXIS -> TOWARD;
      };
    }
    return switch ((ForagerLine) kind) {
      case TOTAL, AIRBORNE, IMMIGRATION, EMIGRATION -> NUMBER;
      case FAST -> FLAG;
    };
  }

  boolean isRepeatable() {
    return switch (this) {
      case SUMMAND, TOWARD, EDGE -> true;
      case FLAG, NUMBER, WITH_LAW, VELOCITY -> false;
    };
  }
}
