package org.ecotone.runtime;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Counts the steps of a piece of work. */
public final class Meter implements AutoCloseable {
  /** The number of steps may be a guess, so running work never shows as complete. */
  private static final double NEARLY_DONE = 0.99;

  private final long steps;
  private final Consumer<Meter> closing;
  private final AtomicLong done = new AtomicLong();

  Meter(long steps, Consumer<Meter> closing) {
    this.steps = steps;
    this.closing = closing;
  }

  public void advance() {
    done.incrementAndGet();
  }

  double share() {
    return Math.min(NEARLY_DONE, (double) done.get() / Math.max(1, steps));
  }

  @Override
  public void close() {
    closing.accept(this);
  }
}
