package org.ecotone.query;

import java.util.List;
import java.util.Optional;
import org.ecotone.runtime.Failure;

/** What decides the verdict on permanence, or prevents one. */
public sealed interface PermanenceReason {
  /** Empty if the criteria cannot decide. */
  default Optional<Boolean> verdict() {
    return Optional.empty();
  }

  <T> T accept(Visitor<T> visitor);

  /** One method for each reason, so that a new one does not compile until it is worded. */
  interface Visitor<T> {
    T uninvadable(Uninvadable reason);

    T attractingCycle(AttractingCycle reason);

    T acyclic(Acyclic reason);

    T repellingCycle(RepellingCycle reason);

    T undecidedCycle(UndecidedCycle reason);

    T neutralRate(NeutralRate reason);

    T statesMissed(StatesMissed reason);

    T coexistenceMissed(CoexistenceMissed reason);

    T unsolved(Unsolved reason);

    T mayBeUnbounded(MayBeUnbounded reason);
  }

  /** Every missing species declines at a boundary state. */
  record Uninvadable(SpeciesSet members, boolean attracting) implements PermanenceReason {
    @Override
    public Optional<Boolean> verdict() {
      return Optional.of(false);
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.uninvadable(this);
    }
  }

  /** A heteroclinic cycle through states with these members attracts. */
  record AttractingCycle(List<SpeciesSet> states) implements PermanenceReason {
    @Override
    public Optional<Boolean> verdict() {
      return Optional.of(false);
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.attractingCycle(this);
    }
  }

  /** Every boundary state can be invaded, and the invasion graph has no cycle. */
  record Acyclic() implements PermanenceReason {
    @Override
    public Optional<Boolean> verdict() {
      return Optional.of(true);
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.acyclic(this);
    }
  }

  /** The graph has a cycle, but these weights of the species give an average Lyapunov function. */
  record RepellingCycle(List<Double> weights) implements PermanenceReason {
    @Override
    public Optional<Boolean> verdict() {
      return Optional.of(true);
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.repellingCycle(this);
    }
  }

  /** The graph has a cycle, and no weights decide either way. */
  record UndecidedCycle() implements PermanenceReason {
    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.undecidedCycle(this);
    }
  }

  /** At a boundary state the greatest invasion rate is within its error of zero. */
  record NeutralRate(SpeciesSet members) implements PermanenceReason {
    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.neutralRate(this);
    }
  }

  /** A subcommunity is irregular, or has several attractors and what parts them is unknown. */
  record StatesMissed(SpeciesSet members) implements PermanenceReason {
    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.statesMissed(this);
    }
  }

  /** No smaller attractor resists a subcommunity, yet none was found with all its members. */
  record CoexistenceMissed(SpeciesSet members) implements PermanenceReason {
    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.coexistenceMissed(this);
    }
  }

  /** The search of a subcommunity failed. */
  record Unsolved(SpeciesSet members, Failure failure) implements PermanenceReason {
    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.unsolved(this);
    }
  }

  /** The boundary repels, but there are mutualists and the whole reaches no long-run state. */
  record MayBeUnbounded(Failure failure) implements PermanenceReason {
    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.mayBeUnbounded(this);
    }
  }
}
