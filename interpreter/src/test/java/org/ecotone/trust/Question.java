package org.ecotone.trust;

import java.util.List;

/** An expression of the language, with what it should come to. */
sealed interface Question {
  String text();

  /** A number. The scale is its natural size, against which an answer of 0 is judged. */
  record Quantity(String text, Estimate truth, double scale) implements Question {}

  /** A list of numbers, in order. */
  record Quantities(String text, List<Estimate> truths, double scale) implements Question {}

  /** A condition. */
  record Condition(String text, boolean truth) implements Question {}
}
