package org.ecotone.numerics.time;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.FaultDiagnosis;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Sampler;
import org.ecotone.numerics.discrete.TailResolution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.jspecify.annotations.Nullable;

/**
 * Follows a system through time, with steps chosen so that each primary unknown keeps its own
 * relative accuracy.
 */
public final class AdaptiveIntegrator {
  private static final double MAX_GROWTH = 6;

  /** Growth by this factor counts as without bound. */
  private static final double UNBOUNDED = 1e60;

  /** Rounding hides a relative change smaller than this. */
  private static final double LEAST_CHANGE = 2e-14;

  /** An error that grows need be followed only a hundredth as exactly as the state. */
  private static final double ERROR_FOLDS = 3;

  /**
   * A step towards a threshold aims this share of the way there, since the path is not straight.
   */
  private static final double SHORT_OF = 0.98;

  /** Tails and rounding are surveyed anew after this many steps, in which they change little. */
  private static final int SURVEY_STEPS = 8;

  /**
   * An unknown that leaves zero as a high power of time has the same relative error in any step.
   * After this many rejections the step is short enough for that not to matter.
   */
  private static final int LEAVING_ZERO = 3;

  /** A step's error is expected to be at least this share of what the last one's predicts. */
  private static final double MEMORY = 0.4;

  private Rosenbrock method;
  private final ForcingEvents forcing;
  private double[] state;
  private double time;
  private double length;
  private double tolerance;
  private double longest = Double.POSITIVE_INFINITY;
  private double ceiling;
  private final double firstPeak;
  private final double firstLength;
  private int steps;

  /**
   * The last step's error over what was allowed, and its length; 0 if it says nothing of the next.
   */
  private double lastError;

  private double lastLength;
  private boolean tookJump;
  private double forgiven = Double.NEGATIVE_INFINITY;
  private UnaryOperator<double[]> lasting = UnaryOperator.identity();

  /** The relative error that rounding makes in unit time. No shorter step would lessen it. */
  private double rounding;

  /** Null unless asked for. */
  private @Nullable ErrorPropagation errors;

  private @Nullable TailResolution tails;

  /** The longest step that the growth of errors and of rare densities allows. */
  private double growthLimit = Double.POSITIVE_INFINITY;

  /** The relative change in unit time that rounding alone can make. */
  private double noise;

  public AdaptiveIntegrator(DiscreteSystem system, double[] state, double time, double tolerance) {
    this.method = new Rosenbrock(system, RosenbrockTableau.of(system.problem(), tolerance), true);
    this.forcing = new ForcingEvents(system.problem());
    this.state = state;
    this.time = time;
    this.tolerance = tolerance;
    this.firstPeak = Vectors.peak(state);
    this.ceiling = Math.min(1e250, UNBOUNDED * Math.max(1, firstPeak));
    TimeScales scales = TimeScales.of(system, state, time);
    this.noise = scales.noise();
    this.firstLength = Math.sqrt(tolerance) * (tolerance > 1e-3 ? 2 : 0.1) / scales.rate();
    this.length = Math.max(firstLength, 1e3 * Math.ulp(time));
  }

  public DiscreteSystem system() {
    return method.system();
  }

  public Rosenbrock method() {
    return method;
  }

  public double[] state() {
    return state;
  }

  public double time() {
    return time;
  }

  public int steps() {
    return steps;
  }

  public void tighten(double other) {
    if (other < tolerance) {
      tolerance = other;
      method = new Rosenbrock(system(), RosenbrockTableau.of(system().problem(), tolerance), true);
    }
  }

  public void allowRounding(double rate) {
    rounding = rate;
  }

  /** The relative size of the rounding in a step, which only the slowest motions ever feel. */
  public double rounding() {
    return Math.min(1e-2, rounding * Math.min(length, longest));
  }

  public void limitSteps(double limit) {
    longest = limit;
  }

  /** Allows the exponential growth of a question about a given time, up to overflow. */
  public void allowGrowth() {
    ceiling = 1e250;
  }

  /**
   * Until the time {@code until}, errors count only as far as they outlast so long a time. The
   * layers that a rough start makes then cost few steps.
   */
  void forgiveUntil(double until) {
    DiscreteSystem system = system();
    double shift = Math.max(1 / until, 4 * TimeScales.of(system, state, time).rate());
    LinearSolver damped =
        system.factor(new Linearisation(state, time, shift, true, Mesh.Mode.SYMMETRIC));
    forgiven = until;
    lasting =
        error -> {
          double[] left = Vectors.scaled(shift, system.mass(error));
          damped.solve(left);
          return left;
        };
  }

  /** Multiplies some unknowns, and their errors, by a factor. */
  void scale(Set<Unknown> unknowns, double factor) {
    state = state.clone();
    for (Unknown unknown : unknowns) {
      system().unit(unknown).scale(state, factor);
      if (errors != null) {
        errors.scale(system().unit(unknown), factor);
      }
    }
  }

  /** Goes on from another state of the same system. */
  public void replace(double[] other) {
    state = other;
  }

  /** Goes on in another system, which may have other meshes or fewer unknowns. */
  public void moveTo(DiscreteSystem other) {
    state = other.state(system().solution(state));
    if (errors != null) {
      errors.move(system(), other);
    }
    tails = null;
    method = new Rosenbrock(other, method.tableau(), true);
    forgiven = Double.NEGATIVE_INFINITY;
  }

  /** Refines the meshes until they resolve the present state; true if they changed. */
  public boolean refine(Resolution resolution, double slack) {
    DiscreteSystem system = system();
    return system.dimension() > 0
        && remesh(
            system.meshes().refined(system.problem(), system.solution(state), resolution, slack));
  }

  /** Goes on with other meshes; true if they differ. */
  boolean remesh(Meshes others) {
    boolean differ = !others.equals(system().meshes());
    if (differ) {
      moveTo(system().on(others));
    }
    return differ;
  }

  /**
   * Refines the meshes for what the next step may meet: moving features, and tails if asked. True
   * if they changed.
   */
  public boolean anticipate(boolean tailsToo) {
    return remesh(withFeatures(tailsToo ? tails().wanted() : system().meshes()));
  }

  /** The meshes, refined wherever a moving feature may pass in the next step. */
  Meshes withFeatures(Meshes meshes) {
    return forcing.resolving(meshes, time, time + Math.min(length, Math.min(longest, growthLimit)));
  }

  private TailResolution tails() {
    if (tails == null) {
      tails = new TailResolution(system(), state, time);
      noise = TimeScales.of(system(), state, time).noise();
    }
    return tails;
  }

  /** Starts following the growth of errors, and keeps steps short enough to see it. */
  public void follow(ErrorPropagation growth) {
    errors = growth;
  }

  /** Takes one step, ending at {@code limit} at the latest. */
  public void advance(double limit) {
    for (int rejected = 0; ; rejected++) {
      double wanted =
          forcing.safeLength(method, time, Math.min(length, Math.min(longest, growthLimit)));
      double reach = limit - time < 1.05 * wanted ? limit : time + wanted;
      double end = forcing.nextJump(time, reach);
      Rosenbrock.Step step = method.step(state, time, end - time);
      double error =
          error(
              step.state(),
              end <= forgiven ? lasting.apply(step.error()) : step.error(),
              end - time,
              rejected >= LEAVING_ZERO);
      double order = method.tableau().order();
      // An estimate that passes through zero by chance must not lengthen the next step.
      double expected =
          error <= 1 && lastLength > 0
              ? Math.max(
                  error,
                  Math.min(1, MEMORY * lastError * Math.pow((end - time) / lastLength, order)))
              : error;
      double factor =
          Double.isNaN(error)
              ? 0.1
              : Math.max(
                  0.1,
                  Math.min(rejected > 0 ? 1 : MAX_GROWTH, 0.9 * Math.pow(expected, -1 / order)));
      double share =
          Double.isNaN(error) || end - time < 1e3 * Math.ulp(end)
              ? 1
              : shareBeforeSwitch(step.state(), end);
      factor = share < 1 ? Math.max(0.1, share) : factor;
      if (error <= 1 && share == 1) {
        length =
            end - time < wanted && factor > 1
                ? Math.max(length, factor * (end - time))
                : factor * (end - time);
        lastError = error;
        lastLength = order > 4 && end == reach && end < limit ? end - time : 0;
        accept(step, end, end < reach);
        return;
      }
      length = factor * (end - time);
      if (length < 50 * Math.ulp(time) || length < 1e-40 * firstLength) {
        throw stuck(step.state());
      }
    }
  }

  /** How much of a step may be taken before it would pass over a threshold or a narrow response. */
  private double shareBeforeSwitch(double[] next, double end) {
    DiscreteSystem system = system();
    double crossing =
        system.firstCrossing(Linearisation.at(state, time), Linearisation.at(next, end));
    return crossing < 1
        ? SHORT_OF * crossing
        : forcing.skipsResponse(method, state, next) ? 0.5 : 1;
  }

  /**
   * The error over what is allowed. It must be small beside the step's own change too: long
   * implicit steps would damp a slight departure from an unstable state, at every tolerance alike.
   */
  private double error(double[] next, double[] estimate, double taken, boolean shortened) {
    DiscreteSystem system = system();
    double[] change = Vectors.sum(next, -1, state);
    double worst = Double.isFinite(Vectors.peak(next)) ? 0 : Double.NaN;
    double moved = 0;

    for (DofRange unit : system.primaries()) {
      double before = system.norm(unit, state);
      if (before > 0 || !shortened) {
        double size =
            Math.max(
                Math.max(before, system.norm(unit, next)), system.isScalar(unit) ? 1e-60 : 1e-280);
        worst = Math.max(worst, system.norm(unit, estimate) / size);
        moved = Math.max(moved, system.norm(unit, change) / size);
      }
    }
    // In space a threshold makes errors as large as the change wherever nodes cross it.
    double ofChange =
        system.dimension() > 0 && system.hasThresholds()
            ? tolerance
            : Math.sqrt(tolerance) * moved + LEAST_CHANGE + noise * taken;
    return worst / Math.max(Math.min(tolerance, ofChange), rounding());
  }

  private void accept(Rosenbrock.Step step, double end, boolean atJump) {
    DiscreteSystem system = system();
    for (DofRange unit : system.dimension() > 0 ? system.units() : List.<DofRange>of()) {
      unit.flush(step.state(), TailResolution.LEAST);
    }
    double fastest = tails().fastestChange(state, step.state(), end - time);
    if (errors != null) {
      errors.follow(method, step, state, end - time);
      fastest = errors.rate() > ERROR_FOLDS * fastest ? errors.rate() / ERROR_FOLDS : fastest;
    }
    growthLimit =
        Math.max(method.tableau().foldsPerStep(tolerance) / fastest, (end - time) / MAX_GROWTH);
    if (atJump) {
      // The rates may be quite different from here on.
      length =
          Math.min(
              length,
              Math.max(
                  1e3 * Math.ulp(end),
                  method.tableau().foldsPerStep(tolerance)
                      / TimeScales.of(system, step.state(), end + 16 * Math.ulp(end)).rate()));
    }
    tails = atJump || steps % SURVEY_STEPS == 0 ? null : tails;
    double[] before = state;
    double start = time;
    state =
        atJump
            ? InitialCondition.consistent(system, step.state(), end + 16 * Math.ulp(end))
            : step.state();
    time = end;
    tookJump = atJump;
    steps++;
    if (FaultDiagnosis.negative(system, state, time).isPresent()) {
      throw firstNegative(before, start);
    }
    if (Vectors.peak(state) > ceiling) {
      throw unbounded(end - start < 1e-9 * end);
    }
  }

  /** Narrows down when, within the last step, a density went below zero. */
  private Failure firstNegative(double[] before, double start) {
    Failure failure = FaultDiagnosis.negative(system(), state, time).orElseThrow();
    double low = start;
    double high = time;
    for (int i = 0; i < 12; i++) {
      double middle = (low + high) / 2;
      Optional<Failure> earlier =
          FaultDiagnosis.negative(
              system(), method.step(before, start, middle - start).state(), middle);
      failure = earlier.orElse(failure);
      high = earlier.isPresent() ? middle : high;
      low = earlier.isPresent() ? low : middle;
    }
    return failure;
  }

  /** Whether the largest value is this many times that of the start. */
  public boolean hasGrown(double factor) {
    return Vectors.peak(state) > factor * firstPeak;
  }

  public Failure unbounded(boolean inFiniteTime) {
    DofRange largest =
        Collections.max(system().primaries(), Comparator.comparingDouble(unit -> unit.peak(state)));
    String name = largest.unknown().owner();
    return Failure.noAnswer(
        system().problem().equation(largest.unknown()).span(),
        "`"
            + largest.unknown()
            + "` grows without bound"
            + (inFiniteTime ? ": it blows up at t = " + Digits.significant(time, 4) + "." : "."),
        inFiniteTime
            ? "Give it a limit such as a carrying capacity, or ask about an earlier time."
            : "Give it a limit such as a carrying capacity, or ask `invasion("
                + name
                + ")`, or its density `with t = …`.");
  }

  private Failure stuck(double[] attempt) {
    DiscreteSystem system = system();
    Sampler.checkGuards(system, state, time);
    if (hasGrown(10) && TimeScales.of(system, state, time).rate() * time > 1e8) {
      return unbounded(true);
    }
    return FaultDiagnosis.undefined(system, state, time)
        .or(
            () ->
                Double.isFinite(Vectors.peak(attempt))
                    ? Optional.empty()
                    : FaultDiagnosis.undefined(system, nudged(), time + 1e-9 * time))
        .orElseGet(
            () ->
                Failure.noAnswer(
                    system.problem().equations().get(0).span(),
                    "The populations cannot be followed past t = "
                        + Digits.significant(time, 4)
                        + ".",
                    "Look for a formula that jumps or is singular at the densities reached."));
  }

  /** The state a little further along its own motion. */
  private double[] nudged() {
    double[] motion = system().residual(state, time, true);
    double[] ahead = state.clone();
    for (int i = 0; i < ahead.length; i++) {
      ahead[i] += 1e-6 * Math.abs(ahead[i]) * Math.signum(motion[i]);
    }
    return ahead;
  }

  /** Whether the last step ended on a jump of the formulas. */
  boolean tookJump() {
    return tookJump;
  }

  /** Takes back the time of a step that failed. */
  void rewind(double earlier) {
    time = earlier;
  }
}
