package org.ecotone.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.ecotone.discrete.DiscreteSystem;
import org.ecotone.discrete.Meshes;
import org.ecotone.discrete.Pace;
import org.ecotone.discrete.Resolution;
import org.ecotone.discrete.Solution;
import org.ecotone.discrete.Start;
import org.ecotone.discrete.Unit;
import org.ecotone.linear.Krylov;
import org.ecotone.linear.Vectors;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.run.Control;
import org.ecotone.run.Failure;

/**
 * The growth rate of a linear problem whose givens move: on a cycle, under seasons, or on an
 * irregular attractor.
 */
final class Floquet {
  private static final int BATCHES = 24;
  private static final int BEATS_PER_BATCH = 25;

  private final State residents;
  private final Problem linear;
  private final Resolution resolution;
  private final double period;
  private DiscreteSystem system;
  private double[] state;

  /** {@code moving} holds the residents' equations, or none if they are steady. */
  Floquet(
      Problem linear,
      Problem moving,
      State residents,
      double period,
      Resolution resolution,
      Control control) {
    this.residents = residents;
    this.linear = linear;
    this.resolution = resolution;
    this.period = period;
    Solution background =
        residents.isSteady()
            ? residents.solution()
            : residents.solution().only(unknown -> !moving.unknowns().contains(unknown));
    Problem joint = moving.plus(linear).map(background::insert);
    Meshes meshes = Meshes.plan(joint, background, resolution, true).covering(residents.meshes());
    system =
        new DiscreteSystem(
            joint,
            new Forcing(joint)
                .resolving(meshes, residents.time(), residents.time() + period, control),
            background,
            control);
    state = Start.consistent(system, join(system.uniform(1)), residents.time());
  }

  /** The residents at the start of their period, with the linear unknowns of {@code vector}. */
  private double[] join(double[] vector) {
    double[] joined = system.state(residents.solution());
    for (Unknown unknown : linear.unknowns()) {
      Unit unit = system.unit(unknown);
      System.arraycopy(vector, unit.from(), joined, unit.from(), unit.to() - unit.from());
    }
    return joined;
  }

  private double[] own(double[] vector) {
    double[] own = vector.clone();
    system.units().stream()
        .filter(unit -> !linear.unknowns().contains(unit.unknown()))
        .forEach(unit -> unit.scale(own, 0));
    return own;
  }

  private double[] rescaled(double[] vector, double factor) {
    double[] result = vector.clone();
    linear.unknowns().forEach(unknown -> system.unit(unknown).scale(result, factor));
    return result;
  }

  /** The times stepped through, and the logarithm of the growth that was divided out at each. */
  private record Path(List<Double> times, List<Double> gains) {
    double gain() {
      return gains.stream().mapToDouble(Double::doubleValue).sum();
    }
  }

  private Path follow(double from, double length, double tolerance) {
    March march = new March(system, rescaled(state, 1 / Vectors.peak(own(state))), from, tolerance);
    march.limitSteps(
        period
            / (residents.kind() == State.Kind.IRREGULAR ? new Resolution(1) : resolution)
                .stepsPerPeriod());
    Path path = new Path(new ArrayList<>(List.of(from)), new ArrayList<>());
    while (march.time() < from + length) {
      march.advance(from + length);
      if (march.steps() % 8 == 0 && march.time() > from + period / 20) {
        march.refine(resolution, 1);
        system = march.system();
      }
      double size = Vectors.peak(own(march.state()));
      march.replace(rescaled(march.state(), 1 / size));
      path.times().add(march.time());
      path.gains().add(Math.log(size));
    }
    state = march.state();
    return path;
  }

  /** The Floquet exponent, from the largest eigenvalue of the map over one period. */
  Principal exponent() {
    double tolerance = resolution.timeTolerance();
    follow(residents.time(), period, Math.max(tolerance, 1e-5));
    Path path;
    DiscreteSystem before;
    do {
      before = system;
      state = join(state);
      path = follow(residents.time(), period, tolerance);
    } while (!system.equals(before));
    double[] metric = system.metric(state);
    Rosenbrock method = new Rosenbrock(system, Tableau.of(system.problem(), tolerance), false);
    Path steps = path;
    Krylov krylov =
        new Krylov(
            x -> {
              double[] moving = join(Vectors.product(x, metric));
              for (int i = 0; i < steps.gains().size(); i++) {
                double time = steps.times().get(i);
                moving =
                    rescaled(
                        method.step(moving, time, steps.times().get(i + 1) - time).state(),
                        Math.exp(-steps.gains().get(i)));
              }
              return Vectors.quotient(own(moving), metric);
            },
            Vectors.quotient(own(state), metric));
    Krylov.Ritz top;
    do {
      krylov.growTo(krylov.steps() + 1);
      top =
          krylov.ritz().stream()
              .max(Comparator.comparingDouble(ritz -> ritz.value().getReal()))
              .orElseThrow(
                  () ->
                      Failure.noAnswer(null, "The growth rate when rare has no finite value.", ""));
    } while (top.residual() > 0.01 * tolerance * top.value().abs()
        && krylov.steps() < 60
        && !krylov.isExhausted());
    double value = (path.gain() + Math.log(top.value().getReal())) / period;
    if (!Double.isFinite(value)) {
      throw Failure.noAnswer(null, "The growth rate when rare has no finite value.", "");
    }
    double stepping =
        Shooting.STEP_ERROR
            * tolerance
            * Math.max(1, steps.gains().stream().mapToDouble(Math::abs).sum());
    return result(value, (top.residual() / top.value().abs() + stepping) / period);
  }

  /** The mean rate over a long run, with three standard errors of the batch means as its noise. */
  Principal longRun() {
    double length = BEATS_PER_BATCH * period;
    double[] rates = new double[BATCHES + 1];
    for (int batch = 0; batch < rates.length; batch++) {
      rates[batch] = follow(residents.time() + batch * length, length, 1e-5).gain() / length;
    }
    double[] estimate = BatchMeans.of(Arrays.copyOfRange(rates, 1, rates.length));
    return result(estimate[0], estimate[1]);
  }

  private Principal result(double value, double noise) {
    Solution vector = system.solution(state).only(linear.unknowns()::contains);
    return new Principal(
        value, vector, system.meshes(), noise, Pace.of(system, state, residents.time()).rate());
  }
}
