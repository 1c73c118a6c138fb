package org.ecotone.numerics.periodic;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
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
import org.ecotone.numerics.time.RecordedSteps;
import org.ecotone.numerics.time.Rosenbrock;
import org.ecotone.numerics.time.RosenbrockTableau;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.failure.IntegrationFailure;

/**
 * The growth rate of a linear perturbation whose background moves or is forced. Over a period it is
 * the Floquet exponent (Floquet 1883), from the leading eigenvalue of the map over that period by
 * the method of Arnoldi (1951). On an aperiodic background it is the largest Lyapunov exponent
 * (Benettin and others 1980). The perturbation is rescaled after each step, so that no rate
 * overflows. Each result carries an estimate of its error, apart from that of the meshes.
 */
public final class Floquet {
  /** Enough batches to estimate their variance; one more comes first, and is discarded. */
  private static final int BATCHES = 24;

  /** A batch must be long beside the background's memory, which is taken as a few periods. */
  private static final int PERIODS_PER_BATCH = 25;

  /** The steps of a long run may be this loose, since its statistical error is far larger. */
  private static final double LONG_RUN_TOLERANCE = 1e-5;

  /** For the same reason, their length is capped as at this resolution, whichever is asked. */
  private static final Resolution LONG_RUN_STEPS = new Resolution(1);

  /** The first period only brings the perturbation near its final shape, and needs no more. */
  private static final double WARM_UP_TOLERANCE = 1e-5;

  /** Roughness is measured once in this many steps, and so at least once in each period. */
  private static final int REFINEMENT_STEPS = 8;

  /** Layers of the start get no cells, so refinement waits for the period over this. */
  private static final double ONSET_DIVISOR = 20;

  /**
   * Arnoldi's residual is this share of the steps' tolerance, so as to add little to their error.
   */
  private static final double RESIDUAL = 0.01;

  /** Each Arnoldi step replays a period. What is left after so many is added to the error. */
  private static final int MAX_ARNOLDI_STEPS = 60;

  /** The steps of a run, and the logarithm of the growth that was divided out after each. */
  private record Run(RecordedSteps steps, double[] gains) {
    double gain() {
      return Arrays.stream(gains).sum();
    }
  }

  private final Orbit background;
  private final Problem linear;
  private final Resolution resolution;
  private final double period;

  /** The background's equations and the perturbation's, together. */
  private DiscreteSystem system;

  private double[] state;

  /** {@code moving} holds the background's equations, or none if it is steady. */
  public Floquet(
      Problem linear, Problem moving, Orbit background, double period, Resolution resolution) {
    this.background = background;
    this.linear = linear;
    this.resolution = resolution;
    this.period = period;
    Solution fixed =
        background.motion() == Orbit.Motion.STATIONARY
            ? background.solution()
            : background.solution().only(unknown -> !moving.unknowns().contains(unknown));
    Problem joint = moving.plus(linear).map(fixed::insert);
    Meshes meshes = Meshes.plan(joint, fixed, resolution, true).covering(background.meshes());
    double time = background.time();
    system =
        new DiscreteSystem(
            joint, new ForcingEvents(joint).resolving(meshes, time, time + period), fixed);
    state = InitialCondition.consistent(system, onBackground(system.uniform(1)), time);
  }

  /** The background at the start of its period, with the perturbation of {@code vector}. */
  private double[] onBackground(double[] vector) {
    double[] joined = system.state(background.solution());
    for (Unknown unknown : linear.unknowns()) {
      DofRange range = system.range(unknown);
      System.arraycopy(vector, range.from(), joined, range.from(), range.to() - range.from());
    }
    return joined;
  }

  /** A vector without its background. */
  private double[] perturbation(double[] vector) {
    double[] result = vector.clone();
    system.ranges().stream()
        .filter(range -> !linear.unknowns().contains(range.unknown()))
        .forEach(range -> range.scale(result, 0));
    return result;
  }

  /** A vector with its perturbation multiplied by a factor. */
  private double[] rescaled(double[] vector, double factor) {
    double[] result = vector.clone();
    linear.unknowns().forEach(unknown -> system.range(unknown).scale(result, factor));
    return result;
  }

  /** Advances the state with error control, and refines the system on the way. */
  private Run integrate(double from, double length, double tolerance) {
    AdaptiveIntegrator integrator =
        new AdaptiveIntegrator(
            system, rescaled(state, 1 / Vectors.peak(perturbation(state))), from, tolerance);
    integrator.limitSteps(
        period
            / (background.motion() == Orbit.Motion.APERIODIC ? LONG_RUN_STEPS : resolution)
                .stepsPerPeriod());
    RecordedSteps steps = RecordedSteps.from(from);
    DoubleStream.Builder gains = DoubleStream.builder();
    while (integrator.time() < from + length) {
      integrator.advance(from + length);
      if (integrator.steps() % REFINEMENT_STEPS == 0
          && integrator.time() > from + period / ONSET_DIVISOR) {
        integrator.refine(resolution, 1);
        system = integrator.system();
      }
      double size = Vectors.peak(perturbation(integrator.state()));
      integrator.replace(rescaled(integrator.state(), 1 / size));
      steps.add(integrator.time());
      gains.add(Math.log(size));
    }
    state = integrator.state();
    return new Run(steps, gains.build().toArray());
  }

  /** The Floquet exponent, from the largest eigenvalue of the map over one period. */
  public PrincipalEigenpair exponent() {
    double tolerance = resolution.timeTolerance();
    integrate(background.time(), period, Math.max(tolerance, WARM_UP_TOLERANCE));
    Run run;
    DiscreteSystem before;
    // Steps can be replayed only if the meshes stayed the same throughout.
    do {
      before = system;
      state = onBackground(state);
      run = integrate(background.time(), period, tolerance);
    } while (!system.equals(before));
    Krylov.Ritz leading = leadingMultiplier(run, tolerance);
    double value = (run.gain() + Math.log(leading.value().getReal())) / period;
    if (!Double.isFinite(value)) {
      throw new IntegrationFailure.NoFiniteExponent().failure();
    }
    double folds = Arrays.stream(run.gains()).map(Math::abs).sum();
    double stepError = Shooting.STEP_ERROR * tolerance * Math.max(1, folds);
    return result(value, (leading.residual() / leading.value().abs() + stepError) / period);
  }

  /** The rightmost eigenvalue of the map that a run's steps make, with its gains divided out. */
  private Krylov.Ritz leadingMultiplier(Run run, double tolerance) {
    double[] metric = system.metric(state);
    // Arnoldi's vectors have both signs, so nothing may be clipped.
    Rosenbrock method =
        new Rosenbrock(system, RosenbrockTableau.of(system.problem(), tolerance), false);
    RecordedSteps.Listener rescale =
        (index, before, after) -> rescaled(after, Math.exp(-run.gains()[index]));
    Krylov krylov =
        new Krylov(
            x -> {
              double[] start = onBackground(Vectors.product(x, metric));
              double[] end = run.steps().replay(method, start, rescale);
              return Vectors.quotient(perturbation(end), metric);
            },
            Vectors.quotient(perturbation(state), metric));
    Krylov.Ritz leading;
    do {
      krylov.growTo(krylov.steps() + 1);
      leading =
          krylov.ritz().stream()
              .max(Comparator.comparingDouble(ritz -> ritz.value().getReal()))
              .orElseThrow(() -> new IntegrationFailure.NoFiniteExponent().failure());
    } while (leading.residual() > RESIDUAL * tolerance * leading.value().abs()
        && krylov.steps() < MAX_ARNOLDI_STEPS
        && !krylov.isExhausted());
    return leading;
  }

  /** The mean rate over a long run, with three standard errors of the batch means as its noise. */
  public PrincipalEigenpair longRun() {
    double length = PERIODS_PER_BATCH * period;
    double[] rates = new double[BATCHES + 1];
    for (int batch = 0; batch < rates.length; batch++) {
      rates[batch] =
          integrate(background.time() + batch * length, length, LONG_RUN_TOLERANCE).gain() / length;
    }
    BatchMeans.Estimate estimate = BatchMeans.estimate(Arrays.copyOfRange(rates, 1, rates.length));
    return result(estimate.mean(), estimate.error());
  }

  private PrincipalEigenpair result(double value, double noise) {
    Solution vector = system.solution(state).only(linear.unknowns()::contains);
    return new PrincipalEigenpair(
        value,
        vector,
        system.meshes(),
        noise,
        TimeScales.of(system, state, background.time()).rate());
  }
}
