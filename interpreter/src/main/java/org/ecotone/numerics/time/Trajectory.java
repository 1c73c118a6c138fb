package org.ecotone.numerics.time;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.ecotone.numerics.discrete.Coarsening;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Reachability;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Sampler;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TailResolution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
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

  /**
   * At a moving kink, each digit costs far more cells and steps. So each resolution tightens the
   * thresholds by this much less than usual, and gains one digit in place of one and a half.
   */
  private static final double AT_KINKS = 5;

  /**
   * The narrowest cell at a sharp edge, as a share of the width occupied; it halves with each
   * resolution. The edge is never smooth, but it moves by conserving what is behind it, which needs
   * no finer cells.
   */
  private static final double EDGE_CELL = 0.02;

  /** Once rounding has grown to this, the mesh's far larger errors may be to blame for a fault. */
  private static final double ASTRAY = 1e-11;

  /** Cells are merged again each time their number has grown by this factor. */
  private static final double REGROWTH = 1.3;

  /** Past this many stored numbers, every second checkpoint is dropped. */
  private static final long MAX_STORED = 8_000_000;

  /** The state before step {@code index}. */
  private record Checkpoint(
      int index, Rosenbrock method, double[] state, UnderflowScaling.Magnified magnified) {}

  private final AdaptiveIntegrator integrator;
  private final Meshes firstMeshes;
  private final Resolution resolution;
  private final double onset;
  private final Set<Unknown> zeros;
  private final List<Double> times = new ArrayList<>();
  private final TreeMap<Integer, Checkpoint> checkpoints = new TreeMap<>();
  private final Set<Integer> permanent = new HashSet<>();
  private final PathRecord path = new PathRecord();
  private final UnderflowScaling underflow = new UnderflowScaling();
  private final ErrorPropagation rounding;
  private @Nullable Trajectory coarser;
  private final boolean kinked;
  private double crowded;
  private int stride = 1;
  private final AtomicLong stored = new AtomicLong();
  private @Nullable Checkpoint cursor;
  private @Nullable Failure end;

  /**
   * Meshes are refined from the time {@code onset} on; a layer that has died out by then needs no
   * cells.
   */
  public Trajectory(
      AdaptiveIntegrator integrator, Resolution resolution, double onset, Set<Unknown> zeros) {
    this.integrator = integrator;
    this.firstMeshes = integrator.system().meshes();
    this.resolution = resolution;
    this.onset = onset;
    this.zeros = zeros;
    this.kinked = isKinked(integrator.system().problem());
    this.crowded = REGROWTH * firstMeshes.cellCount();
    rounding = ErrorPropagation.ofRounding(integrator.state().length);
    if (onset != integrator.time()) {
      integrator.follow(rounding);
    }
    integrator.allowGrowth();
    record(true);
  }

  /** From the initial values, good from about the time {@code earliest} on. */
  public static Trajectory fromStart(
      Problem whole, Resolution resolution, double earliest, @Nullable Trajectory below) {
    Problem confined = Reachability.confine(whole);
    Set<Unknown> zeros = confined.empty();
    Problem problem = confined.without(zeros);
    // Corners must be graded further at each resolution, so triangles go on from the one below.
    Meshes first =
        below != null && below.firstMeshes.hasTriangles()
            ? below.firstMeshes.at(resolution, problem, Solution.EMPTY)
            : Meshes.plan(problem, Solution.EMPTY, resolution, true, 4 * earliest);
    Meshes meshes =
        InitialCondition.resolving(
            problem,
            InitialCondition.aroundJumps(problem, first, resolution),
            Solution.EMPTY,
            resolution);
    meshes =
        isKinked(problem)
            ? InitialCondition.aroundEdges(problem, meshes, resolution).balanced()
            : meshes;
    DiscreteSystem system = new DiscreteSystem(problem, meshes, Solution.EMPTY);
    system = Double.isFinite(earliest) ? TailResolution.resolvingStart(system) : system;
    if (Double.isFinite(earliest) && meshes.hasTriangles()) {
      system = scouted(system, resolution, earliest / 4);
    }
    AdaptiveIntegrator integrator =
        new AdaptiveIntegrator(
            system,
            InitialCondition.state(system),
            0,
            resolution.timeTolerance()
                * Math.max(meshes.hasTriangles() ? ON_TRIANGLES : 1, slack(problem, resolution)));
    // Only diffusion makes early errors fade, and it may vanish with the density.
    boolean smoothing = problem.fields().stream().noneMatch(Equation.Field::isDegenerate);
    if (Double.isFinite(earliest) && smoothing) {
      integrator.forgiveUntil(earliest / 4);
    }
    Trajectory trajectory =
        new Trajectory(integrator, resolution, smoothing ? earliest / 4 : Double.MIN_NORMAL, zeros);
    trajectory.coarser = below;
    return trajectory;
  }

  private static boolean isKinked(Problem problem) {
    return problem.fields().stream().anyMatch(Equation.Field::hasMovingKinks);
  }

  private static double slack(Problem problem, Resolution resolution) {
    return isKinked(problem) ? Math.pow(AT_KINKS, resolution.level()) : 1;
  }

  /** Whether errors fall slowly and unevenly from one resolution to the next. */
  public boolean isKinked() {
    return kinked;
  }

  /** Fits the meshes to the present state and the next step; true if they changed. */
  private boolean adapt() {
    double slack = kinked ? Math.pow(AT_KINKS, resolution.level()) : 1;
    DiscreteSystem system = integrator.system();
    boolean changed = false;
    if (system.dimension() > 0 && integrator.time() >= onset && integrator.steps() % 2 == 0) {
      Meshes meshes = system.meshes();
      if (meshes.cellCount() > crowded) {
        Meshes fewer =
            integrator.withFeatures(
                Coarsening.of(
                    system, integrator.state(), firstMeshes, slack * resolution.roughness(1)));
        meshes = Math.sqrt(REGROWTH) * fewer.cellCount() < meshes.cellCount() ? fewer : meshes;
        crowded = REGROWTH * meshes.cellCount();
      }
      meshes =
          meshes.equals(system.meshes())
              ? meshes.refined(
                  system.problem(),
                  system.solution(integrator.state()),
                  resolution,
                  slack,
                  EDGE_CELL * Math.pow(0.5, resolution.level()))
              : meshes;
      changed = integrator.remesh(kinked ? meshes.balanced() : meshes);
    }
    return integrator.anticipate(true) || changed;
  }

  /** The relative error that rounding has grown to by a time that has been reached. */
  public synchronized double roundingAt(double time) {
    return path.rounding(time);
  }

  /**
   * Whether the resolution below took much the same path up to this time. Two that end alike by
   * different paths, as when noise fills empty land sooner on one, prove nothing.
   */
  public synchronized boolean followsCoarser(double time) {
    return coarser == null
        || (path.isSure(time) && path.agrees(coarser.pathBeyond(time), onset, time));
  }

  private synchronized PathRecord.Samples pathBeyond(double time) {
    while (integrator.time() < time) {
      extend();
    }
    return path.samples();
  }

  /**
   * The system on the meshes that it will need at the time {@code onset}, found by a rough first
   * run. Unlike a layer's, a corner's error before then would last.
   */
  private static DiscreteSystem scouted(
      DiscreteSystem system, Resolution resolution, double onset) {
    AdaptiveIntegrator scout =
        new AdaptiveIntegrator(system, InitialCondition.state(system), 0, SCOUTING);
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
    }
    return scout.system();
  }

  public synchronized Solution at(double time) {
    while (integrator.time() < time) {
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
    cursor = new Checkpoint(index, from.method(), state, from.magnified());
    double rest = time - times.get(index);
    DiscreteSystem system = from.method().system();
    if (time == 0 && onset > 0) {
      return InitialCondition.asGiven(system, state).withZeros(zeros);
    }
    state =
        rest > 100 * Math.ulp(time)
            ? from.method().step(state, times.get(index), rest).state()
            : state;
    return system
        .solution(from.magnified().restored(system, state))
        .plus(system.background())
        .withZeros(zeros);
  }

  private void extend() {
    if (end == null && integrator.steps() > MAX_STEPS) {
      end =
          Failure.limit(
              null,
              "Following the populations takes more than "
                  + MAX_STEPS
                  + " steps by t = "
                  + Digits.brief(integrator.time())
                  + ".",
              "Ask about an earlier time, or use `average`.");
    }
    if (end != null) {
      throw end;
    }
    double before = integrator.time();
    try {
      double[] last = integrator.state();
      if (before >= onset || integrator.system().dimension() == 0) {
        rounding.reckonSteps(resolution.meshError(integrator.system().dimension()));
      }
      integrator.advance(Double.POSITIVE_INFINITY);
      boolean changed = underflow.adjust(integrator, last);
      changed |= adapt();
      if (integrator.steps() % 64 == 0) {
        Sampler.checkGuards(integrator.system(), integrator.state(), integrator.time());
      }

      record(changed || integrator.tookJump());
    } catch (Failure failure) {
      end =
          failure.kind() == Failure.Kind.NO_ANSWER
                  && rounding.worst() > ASTRAY
                  && !integrator.hasGrown(1 / ASTRAY)
                  && integrator.system().dimension() > 0
              ? astray()
              : failure;
      integrator.rewind(before);
      throw end;
    } finally {
      // A cancellation may fall between a step and its record.
      if (end == null && integrator.time() > times.get(times.size() - 1)) {
        record(true);
      }
    }
  }

  private Failure astray() {
    return Failure.noAnswer(
        null,
        "The populations cannot be followed past t = "
            + Digits.significant(integrator.time(), 3)
            + ": they linger by an unstable state, which magnifies every error.",
        "If that state is a level density, write the model in terms of the difference from it.");
  }

  private void record(boolean keep) {
    int index = times.size();
    times.add(integrator.time());
    path.add(integrator, rounding);
    if (keep) {
      permanent.add(index);
    }
    if (keep || index % stride == 0) {
      checkpoints.put(
          index,
          new Checkpoint(index, integrator.method(), integrator.state(), underflow.magnified()));
      stored.addAndGet(integrator.state().length);
    }
    if (stored.get() > MAX_STORED) {
      stride *= 2;
      checkpoints.keySet().removeIf(i -> i % stride != 0 && !permanent.contains(i));
      stored.set(stored.get() / 2);
    }
  }

  /** The fastest rate of the system at the start. */
  public synchronized double rate() {
    Checkpoint first = requireNonNull(checkpoints.get(0));
    return TimeScales.of(first.method().system(), first.state(), times.get(0)).rate();
  }

  /** The times at which steps ended, up to the first at or after one that has been reached. */
  public synchronized double[] stepsUntil(double time) {
    int found = Collections.binarySearch(times, time);
    return times.stream()
        .limit(found >= 0 ? found + 1 : -found)
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  /** About how much memory it holds. */
  public long bytes() {
    return Double.BYTES * stored.get();
  }
}
