package org.ecotone.query;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.attractor.Attractor;
import org.ecotone.runtime.Failure;

/**
 * What {@code community} finds.
 *
 * @param boundary the states in which some species are missing
 * @param together the state of all species, if the initial densities lead to one
 * @param unsettled why they lead to no state at all, if they do not
 */
public record Survey(
    List<State> boundary,
    Optional<State> together,
    Optional<Failure> unsettled,
    Permanence permanence) {

  public List<String> species() {
    return permanence.species();
  }

  /** Empty if the criteria cannot decide. */
  public Optional<Boolean> permanent() {
    return permanence.verdict();
  }

  /** What sort of state it is. */
  public enum Kind {
    STABLE_STEADY,
    UNSTABLE_STEADY,
    CYCLE,
    IRREGULAR;

    static Kind of(Attractor attractor) {
      return switch (attractor.kind()) {
        case STEADY -> STABLE_STEADY;
        case CYCLE -> CYCLE;
        case IRREGULAR -> IRREGULAR;
      };
    }
  }

  /** {@code means} is empty unless the state is steady; the rates are of the missing species. */
  public record State(
      List<String> members, Kind kind, Map<String, Num> means, Map<String, Num> invasionRates) {}
}
