package org.ecotone.solve;

import java.util.stream.DoubleStream;
import org.ecotone.discrete.DiscreteSystem;
import org.ecotone.discrete.Linearisation;
import org.ecotone.discrete.Meshes;
import org.ecotone.discrete.Resolution;
import org.ecotone.linear.LinearSolver;
import org.ecotone.linear.Vectors;
import org.ecotone.mesh.Mesh;
import org.ecotone.run.Failure;

/**
 * One period of a system, integrated with error control, whose steps can then be replayed from
 * nearby states. Replays depend smoothly on the state, so their differences are derivatives.
 */
record Lap(
    Rosenbrock method,
    double[] start,
    double[] end,
    double time,
    double period,
    double[] fractions,
    double swing,
    Meshes wanted) {

  /**
   * {@code swing} is the most that the state strays from its start, relative to its size; {@code
   * wanted} resolves it throughout.
   */
  static Lap run(
      DiscreteSystem system,
      double[] start,
      double time,
      double period,
      double tolerance,
      Resolution resolution) {
    March march = new March(system, start, time, tolerance);
    march.allowGrowth();
    march.limitSteps(period / resolution.stepsPerPeriod());
    DoubleStream.Builder fractions = DoubleStream.builder().add(0);
    double[] scale = system.scale(start);
    double swing = 0;
    Meshes wanted = system.meshes();
    double nextCheck = time;
    while (march.time() < time + period) {
      if (march.steps() > 200_000) {
        throw Failure.noAnswer(null, "One period takes more than 200000 time steps.", "");
      }
      march.advance(time + period);
      fractions.add((march.time() - time) / period);
      swing =
          Math.max(
              swing, Vectors.peak(Vectors.quotient(Vectors.sum(march.state(), -1, start), scale)));
      if (march.time() >= nextCheck
          && system.dimension() > 0
          && march.time() > time + period / 50) {
        wanted = wanted.refined(system.problem(), system.solution(march.state()), resolution, 1);
        nextCheck = march.time() + period / 12;
      }
    }
    return new Lap(
        march.method(),
        start,
        march.state(),
        time,
        period,
        fractions.build().toArray(),
        swing,
        wanted);
  }

  double[] replay(double[] from, double length) {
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
  Lap from(double[] other, double length) {
    return new Lap(method, other, replay(other, length), time, length, fractions, swing, wanted);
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
