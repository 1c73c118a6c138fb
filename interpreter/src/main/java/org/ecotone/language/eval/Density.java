package org.ecotone.language.eval;

import org.ecotone.problem.symbolic.Hashes;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.syntax.Declaration;
import org.jspecify.annotations.Nullable;

/**
 * A population's density, or a zone's condition, as a symbol of a formula.
 *
 * @param member the member of a family, or {@link Site#ALONE} for all of them
 * @param context says which state is meant, and which coordinates are bound; it has no lexical
 *     names
 */
public record Density(Declaration.Named declaration, int member, Context context)
    implements Symbol {

  /**
   * As a context's moment, says that the size of the flux is meant in place of the density.
   *
   * @param state the moment that it is read at, if that is not the settled one
   */
  public record Flux(Context.@Nullable Moment state) implements Context.Moment {}

  public boolean isFlux() {
    return context.moment() instanceof Flux;
  }

  /** As it is written. */
  public String name() {
    return isFlux() ? "flux(" + declaration.name().id() + ")" : declaration.name().id();
  }

  /** Whether it is part of an equation rather than of an answer. */
  boolean isInEquation() {
    return context.home() != null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Density that
        && member == that.member
        && name().equals(that.name())
        && context.equals(that.context);
  }

  @Override
  public int hashCode() {
    return Hashes.combine(name().hashCode(), member);
  }

  @Override
  public String toString() {
    return name();
  }
}
