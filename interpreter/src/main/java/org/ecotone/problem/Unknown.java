package org.ecotone.problem;

import org.ecotone.problem.symbolic.Hashes;
import org.ecotone.problem.symbolic.Symbol;
import org.jspecify.annotations.Nullable;

/**
 * A field or a scalar to solve for. The owner is a name for messages, empty unless it {@link
 * #hasOwner}.
 */
public record Unknown(String owner, int member, Role role) implements Symbol {

  public static Unknown primary(String owner, int member) {
    return new Unknown(owner, member, Role.Plain.PRIMARY);
  }

  public static Unknown unowned(int member, Role role) {
    return new Unknown("", member, role);
  }

  public boolean hasOwner() {
    return !owner.isEmpty();
  }

  /** The unknown of the same owner and member in another role. */
  public Unknown as(Role other) {
    return new Unknown(owner, member, other);
  }

  public boolean isPrimary() {
    return role == Role.Plain.PRIMARY;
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
        && role.equals(that.role);
  }

  @Override
  public int hashCode() {
    return Hashes.spread(Hashes.combine(owner.hashCode(), role.label().hashCode()), member);
  }

  @Override
  public String toString() {
    String name = member == Site.ALONE ? owner : owner + "[" + member + "]";
    return isPrimary() ? name : hasOwner() ? name + "." + role.label() : role.label() + name;
  }
}
