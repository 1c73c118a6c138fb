package org.ecotone.numerics.periodic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.eigen.PrincipalEigenpair;
import org.ecotone.numerics.linear.Krylov;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.numerics.time.ForcingEvents;
import org.ecotone.numerics.time.Rosenbrock;
import org.ecotone.numerics.time.RosenbrockTableau;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Failure;

/**
 * The growth rate of a linear problem whose givens move: on a cycle, under seasons, or on an
 * irregular attractor.
 */
public final class Floquet {
  private static final int BATCHES = 24;
  private static final int BEATS_PER_BATCH = 25;

  private final Orbit residents;
  private final Problem linear;
  private final Resolution resolution;
  private final double period;
  private DiscreteSystem system;
  private double[] state;

  /** {@code moving} holds the residents' equations, or none if they are steady. */
  public Floquet(
      Problem linear, Problem moving, Orbit residents, double period, Resolution resolution) {
    this.residents = residents;
    this.linear = linear;
    this.resolution = resolution;
    this.period = period;
    Solution background =
        residents.motion() == Orbit.Motion.STATIONARY
            ? residents.solution()
            : residents.solution().only(unknown -> !moving.unknowns().contains(unknown));
    Problem joint = moving.plus(linear).map(background::insert);
    Meshes meshes = Meshes.plan(joint, background, resolution, true).covering(residents.meshes());
    system =
        new DiscreteSystem(
            joint,
            new ForcingEvents(joint).resolving(meshes, residents.time(), residents.time() + period),
            background);
    state = InitialCondition.consistent(system, join(system.uniform(1)), residents.time());
  }

  /** The residents at the start of their period, with the linear unknowns of {@code vector}. */
  private double[] join(double[] vector) {
    double[] joined = system.state(residents.solution());
    for (Unknown unknown : linear.unknowns()) {
      DofRange unit = system.unit(unknown);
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
    AdaptiveIntegrator integrator =
        new AdaptiveIntegrator(
            system, rescaled(state, 1 / Vectors.peak(own(state))), from, tolerance);
    integrator.limitSteps(
        period
            / (residents.motion() == Orbit.Motion.APERIODIC ? new Resolution(1) : resolution)
                .stepsPerPeriod());
    Path path = new Path(new ArrayList<>(List.of(from)), new ArrayList<>());
    while (integrator.time() < from + length) {
      integrator.advance(from + length);
      if (integrator.steps() % 8 == 0 && integrator.time() > from + period / 20) {
        integrator.refine(resolution, 1);
        system = integrator.system();
      }
      double size = Vectors.peak(own(integrator.state()));
      integrator.replace(rescaled(integrator.state(), 1 / size));
      path.times().add(integrator.time());
      path.gains().add(Math.log(size));
    }
    state = integrator.state();
    return path;
  }

  /** The Floquet exponent, from the largest eigenvalue of the map over one period. */
  public PrincipalEigenpair exponent() {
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
    Rosenbrock method =
        new Rosenbrock(system, RosenbrockTableau.of(system.problem(), tolerance), false);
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
  public PrincipalEigenpair longRun() {
    double length = BEATS_PER_BATCH * period;
    double[] rates = new double[BATCHES + 1];
    for (int batch = 0; batch < rates.length; batch++) {
      rates[batch] = follow(residents.time() + batch * length, length, 1e-5).gain() / length;
    }
    double[] estimate = BatchMeans.of(Arrays.copyOfRange(rates, 1, rates.length));
    return result(estimate[0], estimate[1]);
  }

  private PrincipalEigenpair result(double value, double noise) {
    Solution vector = system.solution(state).only(linear.unknowns()::contains);
    return new PrincipalEigenpair(
        value,
        vector,
        system.meshes(),
        noise,
        TimeScales.of(system, state, residents.time()).rate());
  }
}
