package org.ecotone.numerics.periodic;

import java.util.stream.DoubleStream;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.numerics.time.Rosenbrock;
import org.ecotone.runtime.Failure;

/**
 * One period of a system, integrated with error control, whose steps can then be replayed from
 * nearby states. Replays depend smoothly on the state, so their differences are derivatives.
 */
public record PeriodMap(
    Rosenbrock method,
    double[] start,
    double[] end,
    double time,
    double period,
    double[] fractions,
    double amplitude,
    Meshes wanted) {

  /**
   * {@code amplitude} is the most that the state strays from its start, relative to its size;
   * {@code wanted} resolves it throughout.
   */
  static PeriodMap run(
      DiscreteSystem system,
      double[] start,
      double time,
      double period,
      double tolerance,
      Resolution resolution) {
    AdaptiveIntegrator integrator = new AdaptiveIntegrator(system, start, time, tolerance);
    integrator.allowGrowth();
    integrator.limitSteps(period / resolution.stepsPerPeriod());
    DoubleStream.Builder fractions = DoubleStream.builder().add(0);
    double[] scale = system.scale(start);
    double amplitude = 0;
    Meshes wanted = system.meshes();
    double nextCheck = time;
    while (integrator.time() < time + period) {
      if (integrator.steps() > 200_000) {
        throw Failure.noAnswer(null, "One period takes more than 200000 time steps.", "");
      }
      integrator.advance(time + period);
      fractions.add((integrator.time() - time) / period);
      amplitude =
          Math.max(
              amplitude,
              Vectors.peak(Vectors.quotient(Vectors.sum(integrator.state(), -1, start), scale)));
      if (integrator.time() >= nextCheck
          && system.dimension() > 0
          && integrator.time() > time + period / 50) {
        wanted =
            wanted.refined(system.problem(), system.solution(integrator.state()), resolution, 1);
        nextCheck = integrator.time() + period / 12;
      }
    }
    return new PeriodMap(
        integrator.method(),
        start,
        integrator.state(),
        time,
        period,
        fractions.build().toArray(),
        amplitude,
        wanted);
  }

  public double[] replay(double[] from, double length) {
    double[] state = from;
    for (int i = 0; i + 1 < fractions.length; i++) {
      state =
          method
              .step(state, time + length * fractions[i], length * (fractions[i + 1] - fractions[i]))
              .state();
    }
    return state;
  }

  /** The same steps from another start, over another period. */
  PeriodMap from(double[] other, double length) {
    return new PeriodMap(
        method, other, replay(other, length), time, length, fractions, amplitude, wanted);
  }

  /**
   * A small disturbance of a hidden class after one period, with the Jacobian of each step's
   * middle.
   */
  double[] carry(double[] disturbance, Mesh.Mode mode) {
    double[] state = start;
    double[] carried = disturbance;
    for (int i = 0; i + 1 < fractions.length; i++) {
      double from = time + period * fractions[i];
      double length = period * (fractions[i + 1] - fractions[i]);
      double[] next = method.step(state, from, length).state();
      double[] middle = Vectors.scaled(0.5, Vectors.sum(state, 1, next));
      LinearSolver solver =
          method
              .system()
              .factor(
                  new Linearisation(middle, from + length / 2, method.shift(length), true, mode));
      carried = method.propagate(carried, solver, length);
      state = next;
    }
    return carried;
  }
}
