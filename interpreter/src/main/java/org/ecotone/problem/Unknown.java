package org.ecotone.problem;

import org.ecotone.problem.symbolic.Hashes;
import org.ecotone.problem.symbolic.Symbol;
import org.jspecify.annotations.Nullable;

/**
 * A field or a scalar to solve for. A primary unknown, one with no {@code detail}, is a quantity
 * that evolves and is never negative; the others follow from the primary ones at each instant.
 */
public record Unknown(String owner, int member, String detail) implements Symbol {

  public static Unknown primary(String owner, int member) {
    return new Unknown(owner, member, "");
  }

  public boolean isPrimary() {
    return detail.isEmpty();
  }

  /** The unknown that a symbol is, or is the gradient of. */
  public static @Nullable Unknown behind(Symbol symbol) {
    return symbol instanceof Gradient gradient
        ? gradient.of()
        : symbol instanceof Unknown unknown ? unknown : null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Unknown that
        && member == that.member
        && owner.equals(that.owner)
        && detail.equals(that.detail);
  }

  @Override
  public int hashCode() {
    return Hashes.spread(Hashes.combine(owner.hashCode(), detail.hashCode()), member);
  }

  @Override
  public String toString() {
    String name = member == Site.ALONE ? owner : owner + "[" + member + "]";
    return isPrimary() ? name : owner.isEmpty() ? detail + name : name + "." + detail;
  }
}
