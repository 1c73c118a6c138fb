package org.ecotone.solve;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ecotone.discrete.Blame;
import org.ecotone.discrete.DiscreteSystem;
import org.ecotone.discrete.Linearisation;
import org.ecotone.discrete.Meshes;
import org.ecotone.discrete.Pace;
import org.ecotone.discrete.Resolution;
import org.ecotone.discrete.Sampler;
import org.ecotone.discrete.Start;
import org.ecotone.discrete.Unit;
import org.ecotone.linear.LinearSolver;
import org.ecotone.linear.Vectors;
import org.ecotone.mesh.Mesh;
import org.ecotone.run.Digits;
import org.ecotone.run.Failure;

/**
 * Follows a system through time, with steps chosen so that each primary unknown keeps its own
 * relative accuracy.
 */
final class March {
  private static final double MAX_GROWTH = 6;

  /** Growth by this factor counts as without bound. */
  private static final double UNBOUNDED = 1e60;

  private Rosenbrock method;
  private final Forcing forcing;
  private double[] state;
  private double time;
  private double length;
  private double tolerance;
  private double longest = Double.POSITIVE_INFINITY;
  private double ceiling;
  private final double firstPeak;
  private final double firstLength;
  private int steps;
  private boolean tookJump;
  private double forgiven = Double.NEGATIVE_INFINITY;
  private UnaryOperator<double[]> lasting = UnaryOperator.identity();

  /** The relative error that rounding makes in unit time. No shorter step would lessen it. */
  private double rounding;

  /**
   * A disturbance of the start, carried along by the linearised equations; empty unless asked for.
   */
  private double[] tangent = new double[0];

  March(DiscreteSystem system, double[] state, double time, double tolerance) {
    this.method = new Rosenbrock(system, true);
    this.forcing = new Forcing(system.problem());
    this.state = state;
    this.time = time;
    this.tolerance = tolerance;
    this.firstPeak = Vectors.peak(state);
    this.ceiling = Math.min(1e250, UNBOUNDED * Math.max(1, firstPeak));
    this.firstLength =
        Math.sqrt(tolerance) * (tolerance > 1e-3 ? 2 : 0.1) / Pace.of(system, state, time).rate();
    this.length = Math.max(firstLength, 1e3 * Math.ulp(time));
  }

  DiscreteSystem system() {
    return method.system();
  }

  Rosenbrock method() {
    return method;
  }

  double[] state() {
    return state;
  }

  double time() {
    return time;
  }

  int steps() {
    return steps;
  }

  void tighten(double other) {
    tolerance = Math.min(tolerance, other);
  }

  void allowRounding(double rate) {
    rounding = rate;
  }

  /** The relative size of the rounding in a step, which only the slowest motions ever feel. */
  double rounding() {
    return Math.min(1e-2, rounding * Math.min(length, longest));
  }

  void limitSteps(double limit) {
    longest = limit;
  }

  /** Allows the exponential growth of a question about a given time, up to overflow. */
  void allowGrowth() {
    ceiling = 1e250;
  }

  /**
   * Until the time {@code until}, errors count only as far as they outlast so long a time. The
   * layers that a rough start makes then cost few steps.
   */
  void forgiveUntil(double until) {
    DiscreteSystem system = system();
    double shift = Math.max(1 / until, 4 * Pace.of(system, state, time).rate());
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

  /** Goes on from another state of the same system. */
  void replace(double[] other) {
    state = other;
  }

  /** Goes on in another system, which may have other meshes or fewer unknowns. */
  void moveTo(DiscreteSystem other) {
    state = other.state(system().solution(state));
    tangent = tangent.length == 0 ? tangent : other.state(system().solution(tangent));
    method = new Rosenbrock(other, true);
    forgiven = Double.NEGATIVE_INFINITY;
  }

  /** Refines the meshes until they resolve the present state; true if they changed. */
  boolean refine(Resolution resolution, double slack) {
    DiscreteSystem system = system();
    Meshes finer =
        system.dimension() == 0
            ? system.meshes()
            : system.meshes().refined(system.problem(), system.solution(state), resolution, slack);
    if (finer.equals(system.meshes())) {
      return false;
    }
    moveTo(system.on(finer));
    return true;
  }

  /** Starts measuring how much a relative error in the present state grows. */
  void trackSensitivity() {
    tangent = state.clone();
    List<String> owners =
        system().units().stream().map(unit -> unit.unknown().owner()).distinct().toList();
    system()
        .units()
        .forEach(
            unit -> unit.scale(tangent, Math.cos(2.4 * owners.indexOf(unit.unknown().owner()))));
  }

  double amplification(Unit unit) {
    double size = system().norm(unit, state);
    return tangent.length == 0 || size == 0 ? 0 : system().norm(unit, tangent) / size;
  }

  /** Takes one step, ending at {@code limit} at the latest. */
  void advance(double limit) {
    for (int rejected = 0; ; rejected++) {
      double wanted = forcing.safeLength(time, Math.min(length, longest));
      double reach = limit - time < 1.05 * wanted ? limit : time + wanted;
      double end = forcing.nextJump(time, reach);
      Rosenbrock.Step step = method.step(state, time, end - time);
      double error =
          error(step.state(), end <= forgiven ? lasting.apply(step.error()) : step.error());
      double factor =
          Double.isNaN(error)
              ? 0.1
              : Math.max(
                  0.1, Math.min(rejected > 0 ? 1 : MAX_GROWTH, 0.9 * Math.pow(error, -0.25)));
      if (error <= 1) {
        length =
            end - time < wanted && factor > 1
                ? Math.max(length, factor * (end - time))
                : factor * (end - time);
        accept(step, end, end < reach);
        return;
      }
      length = factor * (end - time);
      if (length < 50 * Math.ulp(time) || length < 1e-40 * firstLength) {
        throw stuck(step.state());
      }
    }
  }

  private double error(double[] next, double[] estimate) {
    DiscreteSystem system = system();
    double worst = Double.isFinite(Vectors.peak(next)) ? 0 : Double.NaN;
    // An unknown that only now leaves zero has no relative error to speak of.
    for (Unit unit : system.primaries()) {
      double before = system.norm(unit, state);
      if (before > 0) {
        double size =
            Math.max(
                Math.max(before, system.norm(unit, next)), system.isScalar(unit) ? 1e-60 : 1e-280);
        worst =
            Math.max(worst, system.norm(unit, estimate) / (Math.max(tolerance, rounding()) * size));
      }
    }
    return worst;
  }

  private void accept(Rosenbrock.Step step, double end, boolean atJump) {
    DiscreteSystem system = system();
    for (int quarter = 0; quarter < 4 && tangent.length > 0; quarter++) {
      tangent = Vectors.scaled(1 / (Rosenbrock.GAMMA * (end - time)), system.mass(tangent));
      step.solver().solve(tangent);
    }
    double[] before = state;
    double start = time;
    state =
        atJump ? Start.consistent(system, step.state(), end + 16 * Math.ulp(end)) : step.state();
    time = end;
    tookJump = atJump;
    steps++;
    if (Blame.negative(system, state, time).isPresent()) {
      throw firstNegative(before, start);
    }
    if (Vectors.peak(state) > ceiling) {
      throw unbounded(end - start < 1e-9 * end);
    }
  }

  /** Narrows down when, within the last step, a density went below zero. */
  private Failure firstNegative(double[] before, double start) {
    Failure failure = Blame.negative(system(), state, time).orElseThrow();
    double low = start;
    double high = time;
    for (int i = 0; i < 12; i++) {
      double middle = (low + high) / 2;
      Optional<Failure> earlier =
          Blame.negative(system(), method.step(before, start, middle - start).state(), middle);
      failure = earlier.orElse(failure);
      high = earlier.isPresent() ? middle : high;
      low = earlier.isPresent() ? low : middle;
    }
    return failure;
  }

  /** Whether the largest value is this many times that of the start. */
  boolean hasGrown(double factor) {
    return Vectors.peak(state) > factor * firstPeak;
  }

  Failure unbounded(boolean inFiniteTime) {
    Unit largest =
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
    if (hasGrown(10) && Pace.of(system, state, time).rate() * time > 1e8) {
      return unbounded(true);
    }
    return Blame.undefined(system, state, time)
        .or(
            () ->
                Double.isFinite(Vectors.peak(attempt))
                    ? Optional.empty()
                    : Blame.undefined(system, nudged(), time + 1e-9 * time))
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
