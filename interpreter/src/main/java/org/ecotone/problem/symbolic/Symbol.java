package org.ecotone.problem.symbolic;

/** Anything that a formula can be a function of. Implementations are values. */
public interface Symbol {
  default Term term() {
    return new Term.Var(this);
  }
}
