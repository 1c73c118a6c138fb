package org.ecotone.numerics.attractor;

import java.util.OptionalDouble;
import java.util.Set;
import org.ecotone.numerics.nonlinear.Newton;
import org.ecotone.problem.Unknown;

/** What a stretch of time has come to. */
sealed interface TransientEvent {
  /** An answer to each kind of event. */
  interface Handler<R> {
    R arrived(Newton.Root root);

    R vanishing(Set<Unknown> unknowns);

    R stationary(Set<Unknown> gone, double noise);

    R repeating(double period);

    R aperiodic(OptionalDouble typicalPeriod);
  }

  <R> R passTo(Handler<R> handler);

  /** Newton's method finished the approach. */
  record Arrived(Newton.Root root) implements TransientEvent {
    @Override
    public <R> R passTo(Handler<R> handler) {
      return handler.arrived(root);
    }
  }

  /** These unknowns are so small, and falling, that they can be left out for now. */
  record Vanishing(Set<Unknown> unknowns) implements TransientEvent {
    @Override
    public <R> R passTo(Handler<R> handler) {
      return handler.vanishing(unknowns);
    }
  }

  /**
   * Nothing changes by more than the share {@code noise} any more, apart from the unknowns that are
   * {@code gone}, though the state may not be an isolated one.
   */
  record Stationary(Set<Unknown> gone, double noise) implements TransientEvent {
    /** A state that moves by less than this share while its age doubles is at rest. */
    static final double UNMOVED = 1e-11;

    static final Stationary AT_REST = new Stationary(Set.of(), UNMOVED);

    @Override
    public <R> R passTo(Handler<R> handler) {
      return handler.stationary(gone, noise);
    }
  }

  /** The state nearly repeats after this time. */
  record Repeating(double period) implements TransientEvent {
    @Override
    public <R> R passTo(Handler<R> handler) {
      return handler.repeating(period);
    }
  }

  /** Nothing else happened within the budget. If there were peaks, this is a time between them. */
  record Aperiodic(OptionalDouble typicalPeriod) implements TransientEvent {
    @Override
    public <R> R passTo(Handler<R> handler) {
      return handler.aperiodic(typicalPeriod);
    }
  }
}
