package org.ecotone.numerics.attractor;

import java.util.OptionalDouble;

/** What is known of an attractor's rightmost eigenvalue, among the unknowns that are present. */
public sealed interface Stability {
  Stability UNMEASURED = new Unmeasured();
  Stability NEUTRAL = new Neutral();

  /** The real part of that eigenvalue, if it was measured. */
  OptionalDouble abscissa();

  /** No eigenvalue was taken, as for a cycle or a state with nothing present. */
  record Unmeasured() implements Stability {
    @Override
    public OptionalDouble abscissa() {
      return OptionalDouble.empty();
    }
  }

  /** Some perturbation neither grows nor decays, as far as can be told. */
  record Neutral() implements Stability {
    @Override
    public OptionalDouble abscissa() {
      return OptionalDouble.of(0);
    }
  }

  /** Every perturbation decays, and the slowest has this negative rate of growth. */
  record Decaying(double growth) implements Stability {
    @Override
    public OptionalDouble abscissa() {
      return OptionalDouble.of(growth);
    }
  }

  /** The stability of two uncoupled states together: the weaker of those that were measured. */
  static Stability weaker(Stability one, Stability other) {
    OptionalDouble first = one.abscissa();
    OptionalDouble second = other.abscissa();
    return first.isEmpty() || (second.isPresent() && second.getAsDouble() > first.getAsDouble())
        ? other
        : one;
  }
}
