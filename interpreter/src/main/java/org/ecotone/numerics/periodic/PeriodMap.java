package org.ecotone.numerics.periodic;

import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.numerics.time.RecordedSteps;
import org.ecotone.numerics.time.Rosenbrock;
import org.ecotone.problem.failure.IntegrationFailure;

/**
 * One period of a system, integrated with error control, whose steps can then be replayed from
 * nearby states. Replays depend smoothly on the state and on the period, so their differences are
 * derivatives (Bock 1981).
 *
 * @param time when the period starts
 * @param fractions the steps, whose nodes are shares of the period
 * @param amplitude the most that the state departs from its start, relative to its size
 * @param wanted meshes that resolve the state throughout
 */
public record PeriodMap(
    Rosenbrock method,
    double[] start,
    double[] end,
    double time,
    double period,
    RecordedSteps fractions,
    double amplitude,
    Meshes wanted) {

  /** Shooting replays a period dozens of times, which would be too slow with more steps. */
  private static final int MAX_STEPS = 200_000;

  /** Roughness is measured about this often in a period, as often as the fewest steps allow. */
  private static final double ROUGHNESS_SAMPLES = 12;

  /** Layers of the start get no cells, so the first sample waits for the period over this. */
  private static final double ONSET_DIVISOR = 50;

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
    RecordedSteps fractions = RecordedSteps.from(0);
    double[] scale = system.scale(start);
    double amplitude = 0;
    Meshes wanted = system.meshes();
    double nextSample = time;
    while (integrator.time() < time + period) {
      if (integrator.steps() > MAX_STEPS) {
        throw new IntegrationFailure.TooManyStepsInPeriod(MAX_STEPS).failure();
      }
      integrator.advance(time + period);
      fractions.add((integrator.time() - time) / period);
      amplitude = Math.max(amplitude, distance(integrator.state(), start, scale));
      if (integrator.time() >= nextSample
          && system.dimension() > 0
          && integrator.time() > time + period / ONSET_DIVISOR) {
        wanted =
            wanted.refined(system.problem(), system.solution(integrator.state()), resolution, 1);
        nextSample = integrator.time() + period / ROUGHNESS_SAMPLES;
      }
    }
    return new PeriodMap(
        integrator.method(), start, integrator.state(), time, period, fractions, amplitude, wanted);
  }

  /** The largest difference between two states, relative to a scale for each entry. */
  static double distance(double[] state, double[] other, double[] scale) {
    return Vectors.peak(Vectors.quotient(Vectors.sum(state, -1, other), scale));
  }

  /** The state after the same steps from another, stretched to this length in all. */
  public double[] replay(double[] from, double length) {
    return fractions.mapped(time, length).replay(method, from);
  }

  /** The same steps from another start, over another period. */
  PeriodMap from(double[] other, double length) {
    return new PeriodMap(
        method, other, replay(other, length), time, length, fractions, amplitude, wanted);
  }

  /**
   * A perturbation in a mode that the meshes' symmetry leaves out, after one period. Each step uses
   * the Jacobian of its middle.
   */
  double[] propagate(double[] perturbation, Mesh.Mode mode) {
    RecordedSteps steps = fractions.mapped(time, period);
    double[] carried = perturbation.clone();
    steps.replay(
        method,
        start,
        (index, before, after) -> {
          double length = steps.length(index);
          double[] middle = Vectors.scaled(0.5, Vectors.sum(before, 1, after));
          Linearisation at =
              new Linearisation(
                  middle, steps.time(index) + length / 2, method.shift(length), true, mode);
          double[] next = method.propagate(carried, method.system().factor(at), length);
          System.arraycopy(next, 0, carried, 0, next.length);
          return after;
        });
    return carried;
  }
}
