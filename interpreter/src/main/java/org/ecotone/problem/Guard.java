package org.ecotone.problem;

import java.util.Objects;
import java.util.function.UnaryOperator;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/**
 * A quantity that must stay in bounds wherever its equation holds, and what to say if it does not.
 */
public record Guard(Term term, boolean strict, String subject, Span span) {

  public boolean admits(double value) {
    return strict ? value > 0 && Double.isFinite(value) : value >= 0;
  }

  /** {@code where} is empty, or reads " at x = 1". */
  public Failure violation(double value, String where) {
    return Failure.invalid(
        span,
        subject
            + " is "
            + Digits.brief(value)
            + where
            + ", but must be "
            + (strict ? "positive." : "zero or more."),
        "");
  }

  /** Throws if the term is a number out of bounds; true if it is one within them. */
  public boolean checkConstant() {
    if (term instanceof Term.Const constant && !admits(constant.value())) {
      throw violation(constant.value(), "");
    }
    return term instanceof Term.Const;
  }

  Guard map(UnaryOperator<Term> change) {
    return new Guard(change.apply(term), strict, subject, span);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Guard that
        && term.equals(that.term)
        && strict == that.strict
        && subject.equals(that.subject)
        && span.equals(that.span);
  }

  @Override
  public int hashCode() {
    return Objects.hash(term, strict, subject, span);
  }
}
