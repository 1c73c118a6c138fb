package org.ecotone.language.eval;

import java.util.Objects;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/**
 * In an equation, the integral of a formula over one member of a patch, or with {@link Site#ALONE}
 * over all.
 */
public record Integral(Term integrand, String patch, int member, Span span) implements Symbol {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Integral that
        && integrand.equals(that.integrand)
        && patch.equals(that.patch)
        && member == that.member
        && span.equals(that.span);
  }

  @Override
  public int hashCode() {
    return Objects.hash(integrand, patch, member, span);
  }
}
