package org.ecotone.numerics.time;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Solution;

/**
 * The stored states of a trajectory, from which any other is found by replaying steps. Every state
 * is kept until memory runs short, and then every second one, and so on. A state that a replay
 * would not give, as after a change of mesh, is always kept. Only {@link #bytes} is safe between
 * threads.
 */
final class Checkpoints {
  /** Past this many stored numbers, which fill 64 MB, every second checkpoint is dropped. */
  private static final long MAX_STORED = 8_000_000;

  /** A time within this many ulps of a step's end is that end, rounded in another way. */
  private static final double SAME_TIME_ULPS = 100;

  /** A state as it is stored, with the method that steps on from it. */
  record Checkpoint(Rosenbrock method, double[] state, UnderflowScaling.Exponents exponents) {
    DiscreteSystem system() {
      return method.system();
    }

    /** The state at its true size, with the system's background. */
    Solution solution() {
      return system().solution(exponents.unscaled(system(), state)).plus(system().background());
    }

    private Checkpoint with(double[] later) {
      return new Checkpoint(method, later, exponents);
    }
  }

  private final RecordedSteps steps;

  /** By the number of steps that lead to it. */
  private final TreeMap<Integer, Checkpoint> kept = new TreeMap<>();

  private final BitSet permanent = new BitSet();
  private final AtomicLong stored = new AtomicLong();
  private int stride = 1;

  /** The last state that was looked up, so that reading times in order replays each step once. */
  private Checkpoint cursor;

  private int cursorIndex;

  Checkpoints(double time, Checkpoint first) {
    steps = RecordedSteps.from(time);
    cursor = first;
    permanent.set(0);
    store(first);
  }

  int steps() {
    return steps.count();
  }

  double lastTime() {
    return steps.time(steps.count());
  }

  /** The start and the ends of the steps, up to the first at or after this time. */
  double[] timesThrough(double time) {
    return steps.nodesThrough(time);
  }

  /** Adds the end of a step, which may be dropped since a replay gives it again. */
  void add(double time, Checkpoint end) {
    steps.add(time);
    store(end);
  }

  /** Adds the end of a step after which the state or the system was changed. */
  void addPermanent(double time, Checkpoint end) {
    permanent.set(steps.count() + 1);
    add(time, end);
  }

  private void store(Checkpoint last) {
    if (isKept(steps.count())) {
      kept.put(steps.count(), last);
      stored.addAndGet(last.state().length);
    }
    if (stored.get() > MAX_STORED) {
      stride *= 2;
      kept.keySet().removeIf(index -> !isKept(index));
      stored.set(stored.get() / 2);
    }
  }

  private boolean isKept(int index) {
    return permanent.get(index) || index % stride == 0;
  }

  /**
   * The state at a time up to the last. Between steps, it is a shorter step from the one before.
   */
  Checkpoint at(double time) {
    int index = steps.floor(time);
    Checkpoint before = after(index);
    double start = steps.time(index);
    return time - start > SAME_TIME_ULPS * Math.ulp(time)
        ? before.with(before.method().step(before.state(), start, time - start).state())
        : before;
  }

  private Checkpoint after(int index) {
    Map.Entry<Integer, Checkpoint> nearest = requireNonNull(kept.floorEntry(index));
    boolean resumes = cursorIndex <= index && cursorIndex > nearest.getKey();
    Checkpoint from = resumes ? cursor : nearest.getValue();
    int first = resumes ? cursorIndex : nearest.getKey();
    cursor = from.with(steps.replay(from.method(), from.state(), first, index));
    cursorIndex = index;
    return cursor;
  }

  /** About how much memory the states fill. */
  long bytes() {
    return Double.BYTES * stored.get();
  }
}
