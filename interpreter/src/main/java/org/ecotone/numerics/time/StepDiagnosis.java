package org.ecotone.numerics.time;

import java.util.Collections;
import java.util.Comparator;
import java.util.Optional;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.FaultDiagnosis;
import org.ecotone.numerics.discrete.Guards;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Equation;
import org.ecotone.problem.failure.IntegrationFailure;
import org.ecotone.runtime.Failure;

/** Finds why an integration cannot go on. The rules are our own, and only choose the failure. */
final class StepDiagnosis {
  /** Bisection places a loss of positivity to 1/4096 of a step, for the three digits reported. */
  private static final int BISECTIONS = 12;

  /** Steps that fail are put down to a blow-up only after growth by this factor. */
  private static final double BLOW_UP_GROWTH = 10;

  /** Near a blow-up at the time T, rates grow as 1/(T − t). This is the least rate times t. */
  private static final double BLOW_UP_RATE = 1e8;

  /** Exponential growth overflows in steps far longer than this share of the time elapsed. */
  private static final double BLOW_UP_STEP = 1e-9;

  /** A singular time is sought this share further on, which is far more than the failed step. */
  private static final double TIME_OFFSET = 1e-9;

  /** A singular state is sought this share further along the motion. */
  private static final double STATE_OFFSET = 1e-6;

  private StepDiagnosis() {}

  /** Throws if a step went below zero, with the time within it at which that happened. */
  static void requireNonNegative(
      Rosenbrock method, double[] before, double start, double[] after, double end) {
    Optional<Failure> atEnd = FaultDiagnosis.negative(method.system(), after, end);
    if (atEnd.isEmpty()) {
      return;
    }
    Failure failure = atEnd.get();
    double low = start;
    double high = end;
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      Optional<Failure> earlier =
          FaultDiagnosis.negative(
              method.system(), method.step(before, start, middle - start).state(), middle);
      failure = earlier.orElse(failure);
      high = earlier.isPresent() ? middle : high;
      low = earlier.isPresent() ? low : middle;
    }
    throw failure;
  }

  /** For a state that passed its bound in the step from {@code start} to {@code end}. */
  static Failure overflow(DiscreteSystem system, double[] state, double start, double end) {
    return end - start < BLOW_UP_STEP * end ? blowUp(system, state, end) : unbounded(system, state);
  }

  static Failure unbounded(DiscreteSystem system, double[] state) {
    Equation equation = largest(system, state);
    return new IntegrationFailure.Unbounded(equation.unknown(), equation.span()).failure();
  }

  static Failure blowUp(DiscreteSystem system, double[] state, double time) {
    Equation equation = largest(system, state);
    return new IntegrationFailure.BlowUp(equation.unknown(), equation.span(), time).failure();
  }

  private static Equation largest(DiscreteSystem system, double[] state) {
    DofRange largest =
        Collections.max(system.primaries(), Comparator.comparingDouble(range -> range.peak(state)));
    return system.problem().equation(largest.unknown());
  }

  /** For an integrator whose shortest step gave the state {@code attempt}, and was rejected. */
  static Failure stepUnderflow(AdaptiveIntegrator integrator, double[] attempt) {
    DiscreteSystem system = integrator.system();
    double[] state = integrator.state();
    double time = integrator.time();
    Guards.check(system, state, time);
    if (integrator.hasGrown(BLOW_UP_GROWTH)
        && TimeScales.of(system, state, time).rate() * time > BLOW_UP_RATE) {
      return blowUp(system, state, time);
    }
    Optional<Failure> undefined = FaultDiagnosis.undefined(system, state, time);
    if (undefined.isEmpty() && !Double.isFinite(Vectors.peak(attempt))) {
      undefined =
          FaultDiagnosis.undefined(system, ahead(system, state, time), time + TIME_OFFSET * time);
    }
    return undefined.orElseGet(
        () ->
            new IntegrationFailure.StepTooShort(system.problem().equations().get(0).span(), time)
                .failure());
  }

  /** The state a little further along its own motion. */
  private static double[] ahead(DiscreteSystem system, double[] state, double time) {
    double[] motion = system.residual(state, time, true);
    double[] ahead = state.clone();
    for (int i = 0; i < ahead.length; i++) {
      ahead[i] += STATE_OFFSET * Math.abs(ahead[i]) * Math.signum(motion[i]);
    }
    return ahead;
  }
}
