package org.ecotone.trust;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.ecotone.api.Answer;

/** How an answer compares with its reference, from best to worst. */
enum Outcome {
  /** Within the tolerance, and within its own stated error. */
  COVERED,
  /** Within the tolerance, but further from the truth than it claims. */
  OUTSIDE,
  /** An error or a time-out in place of an answer. */
  REFUSED,
  /** Beyond the tolerance. */
  WRONG;

  private static final int ULPS = 8;

  static Outcome of(Question question, Answer answer, double tolerance) {
    if (question instanceof Question.Quantity number) {
      return of(answer, number.truth(), number.scale(), tolerance);
    }
    if (question instanceof Question.Quantities list) {
      if (answer.kind() != Answer.Kind.LIST || answer.items().size() != list.truths().size()) {
        return WRONG;
      }
      return IntStream.range(0, list.truths().size())
          .mapToObj(i -> of(answer.items().get(i), list.truths().get(i), list.scale(), tolerance))
          .max(Comparator.naturalOrder())
          .orElse(COVERED);
    }
    boolean truth = ((Question.Condition) question).truth();
    return answer.kind() == Answer.Kind.TRUTH && answer.isTrue() == truth ? COVERED : WRONG;
  }

  private static Outcome of(Answer answer, Estimate truth, double scale, double tolerance) {
    return answer.kind() == Answer.Kind.NUMBER
        ? of(answer.value(), answer.error(), truth, scale, tolerance)
        : WRONG;
  }

  static Outcome of(double value, double error, Estimate truth, double scale, double tolerance) {
    double miss = Math.abs(value - truth.value()) - truth.bound() - ULPS * Math.ulp(truth.value());
    double allowed = tolerance * (value == 0 ? scale : Math.abs(truth.value()));
    if (!(miss <= allowed)) {
      return WRONG;
    }
    return miss <= error ? COVERED : OUTSIDE;
  }
}
