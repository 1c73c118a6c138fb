package org.ecotone.language.eval;

import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.syntax.Span;

/**
 * In an equation, the integral of a formula over one member of a patch, or with {@link Site#ALONE}
 * over all.
 */
public record Integral(Term integrand, String patch, int member, Span span) implements Symbol {}
