package org.ecotone.query;

import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.search.Estimate;

/** Converts between the language's numbers and those of the searches. */
final class Estimates {
  private Estimates() {}

  static Estimate of(Num number) {
    return new Estimate(number.value(), number.error(), number.scale());
  }

  static Num toNum(Estimate estimate) {
    return new Num(estimate.value(), estimate.error(), estimate.scale());
  }
}
