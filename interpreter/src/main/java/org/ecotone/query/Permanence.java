package org.ecotone.query;

import java.util.List;
import java.util.Optional;
import org.ecotone.language.eval.Value;

/** The verdict on a community. The reason knows the species by their positions in the list. */
public record Permanence(List<String> species, PermanenceReason reason) {
  /** Empty if the criteria cannot decide. */
  Optional<Boolean> verdict() {
    return reason.verdict();
  }

  /** The verdict as the value of {@code permanent()}, which fails if there is none. */
  Value answer() {
    return Value.Truth.of(verdict().orElseThrow(() -> PermanenceWording.undecided(this)));
  }
}
