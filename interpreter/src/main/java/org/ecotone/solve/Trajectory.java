package org.ecotone.solve;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import org.ecotone.discrete.DiscreteSystem;
import org.ecotone.discrete.Meshes;
import org.ecotone.discrete.Pace;
import org.ecotone.discrete.Resolution;
import org.ecotone.discrete.Sampler;
import org.ecotone.discrete.Solution;
import org.ecotone.discrete.Start;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.run.Control;
import org.ecotone.run.Digits;
import org.ecotone.run.Failure;
import org.jspecify.annotations.Nullable;

/**
 * A solution through time. It is extended as far as it is asked about, with steps that do not
 * depend on the times asked, and a time between steps is reached by a shorter step from the one
 * before.
 */
public final class Trajectory {
  private static final int MAX_STEPS = 2_000_000;
  private static final int MAX_SCOUTING_STEPS = 200;
  private static final double SCOUTING = 1e-3;

  /** Triangles err more at each resolution than other cells do, so their steps may too. */
  private static final double ON_TRIANGLES = 30;

  /** Past this many stored numbers, every second checkpoint is dropped. */
  private static final long MAX_STORED = 8_000_000;

  /** The state before step {@code index}. */
  private record Checkpoint(int index, Rosenbrock method, double[] state) {}

  private final March march;
  private final Meshes firstMeshes;
  private final Resolution resolution;
  private final double onset;
  private final Set<Unknown> zeros;
  private final List<Double> times = new ArrayList<>();
  private final TreeMap<Integer, Checkpoint> checkpoints = new TreeMap<>();
  private final Set<Integer> permanent = new HashSet<>();
  private int stride = 1;
  private long stored;
  private @Nullable Checkpoint cursor;
  private @Nullable Failure end;

  /**
   * Meshes are refined from the time {@code onset} on; a layer that has died out by then needs no
   * cells.
   */
  Trajectory(March march, Resolution resolution, double onset, Set<Unknown> zeros) {
    this.march = march;
    this.firstMeshes = march.system().meshes();
    this.resolution = resolution;
    this.onset = onset;
    this.zeros = zeros;
    march.allowGrowth();
    record(true);
  }

  /** From the initial values, good from about the time {@code earliest} on. */
  static Trajectory fromStart(
      Problem whole,
      Resolution resolution,
      double earliest,
      @Nullable Trajectory below,
      Control control) {
    Set<Unknown> zeros = whole.empty();
    Problem problem = whole.without(zeros);
    // Corners must be graded further at each resolution, so triangles go on from the one below.
    Meshes first =
        below != null && below.firstMeshes.hasTriangles()
            ? below.firstMeshes.at(resolution, problem, Solution.EMPTY)
            : Meshes.plan(problem, Solution.EMPTY, resolution, true, 4 * earliest);
    Meshes meshes =
        Start.resolving(
            problem, Start.aroundJumps(problem, first, resolution), Solution.EMPTY, resolution);
    DiscreteSystem system = new DiscreteSystem(problem, meshes, Solution.EMPTY, control);
    if (Double.isFinite(earliest) && meshes.hasTriangles()) {
      system = scouted(system, resolution, earliest / 4);
    }
    March march =
        new March(
            system,
            Start.state(system),
            0,
            resolution.timeTolerance() * (meshes.hasTriangles() ? ON_TRIANGLES : 1));
    if (Double.isFinite(earliest)) {
      march.forgiveUntil(earliest / 4);
    }
    return new Trajectory(march, resolution, earliest / 4, zeros);
  }

  /**
   * The system on the meshes that it will need at the time {@code onset}, found by a rough first
   * run. Unlike a layer's, a corner's error before then would last.
   */
  private static DiscreteSystem scouted(
      DiscreteSystem system, Resolution resolution, double onset) {
    March scout = new March(system, Start.state(system), 0, SCOUTING);
    scout.allowGrowth();
    scout.forgiveUntil(onset);
    try {
      while (scout.time() < onset && scout.steps() < MAX_SCOUTING_STEPS) {
        scout.advance(onset);
      }
      for (int round = 0; round < 20 && scout.refine(resolution, 1); round++) {
        scout.advance(scout.time() + onset / 8);
      }
    } catch (Failure failure) {
      // The real run meets any other fault at its exact time, if it is asked to go so far.
      if (failure.kind() == Failure.Kind.STOPPED) {
        throw failure;
      }
    }
    return scout.system();
  }

  public synchronized Solution at(double time) {
    while (march.time() < time) {
      extend();
    }
    int found = Collections.binarySearch(times, time);
    int index = Math.max(0, found >= 0 ? found : -found - 2);
    Checkpoint from = requireNonNull(checkpoints.floorEntry(index)).getValue();
    if (cursor != null && cursor.index() <= index && cursor.index() > from.index()) {
      from = cursor;
    }
    double[] state = from.state();
    for (int i = from.index(); i < index; i++) {
      state = from.method().step(state, times.get(i), times.get(i + 1) - times.get(i)).state();
    }
    cursor = new Checkpoint(index, from.method(), state);
    double rest = time - times.get(index);
    DiscreteSystem system = from.method().system();
    if (time == 0 && onset > 0) {
      return Start.asGiven(system, state).withZeros(zeros);
    }
    return system
        .solution(
            rest > 100 * Math.ulp(time)
                ? from.method().step(state, times.get(index), rest).state()
                : state)
        .plus(system.background())
        .withZeros(zeros);
  }

  private void extend() {
    if (end == null && march.steps() > MAX_STEPS) {
      end =
          Failure.limit(
              null,
              "Following the populations takes more than "
                  + MAX_STEPS
                  + " steps by t = "
                  + Digits.brief(march.time())
                  + ".",
              "Ask about an earlier time, or use `average`.");
    }
    if (end != null) {
      throw end;
    }
    double before = march.time();
    try {
      march.advance(Double.POSITIVE_INFINITY);
      boolean changed =
          march.time() >= onset && march.steps() % 2 == 0 && march.refine(resolution, 1);
      if (march.steps() % 64 == 0) {
        Sampler.checkGuards(march.system(), march.state(), march.time());
      }
      record(changed || march.tookJump());
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.STOPPED) {
        end = failure;
        march.rewind(before);
      } else if (march.time() > before) {
        record(true);
      }
      throw failure;
    }
  }

  private void record(boolean keep) {
    int index = times.size();
    times.add(march.time());
    if (keep) {
      permanent.add(index);
    }
    if (keep || index % stride == 0) {
      checkpoints.put(index, new Checkpoint(index, march.method(), march.state()));
      stored += march.state().length;
    }
    if (stored > MAX_STORED) {
      stride *= 2;
      checkpoints.keySet().removeIf(i -> i % stride != 0 && !permanent.contains(i));
      stored /= 2;
    }
  }

  /** The fastest rate of the system at the start. */
  public synchronized double rate() {
    Checkpoint first = requireNonNull(checkpoints.get(0));
    return Pace.of(first.method().system(), first.state(), times.get(0)).rate();
  }
}
