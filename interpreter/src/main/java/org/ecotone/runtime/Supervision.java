package org.ecotone.runtime;

import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What other threads may do with running requests: cancel them, and read their progress. */
public final class Supervision {
  private final AtomicReference<@Nullable Meter> outermost = new AtomicReference<>();
  private volatile @Nullable String reason;

  /** Makes the work throw {@link Cancelled} soon, with this sentence. */
  public void cancel(String sentence) {
    reason = sentence;
  }

  public void resume() {
    reason = null;
  }

  /** Throws if the work has been cancelled. */
  public void check() {
    String sentence = reason;
    if (sentence != null) {
      throw new Cancelled(sentence);
    }
  }

  Meter meter(long steps) {
    Meter meter = new Meter(steps, closed -> outermost.compareAndSet(closed, null));
    outermost.compareAndSet(null, meter);
    return meter;
  }

  /** The share that is done of the outermost counted work, if any is counted. */
  public OptionalDouble progress() {
    Meter meter = outermost.get();
    return meter == null ? OptionalDouble.empty() : OptionalDouble.of(meter.share());
  }
}
