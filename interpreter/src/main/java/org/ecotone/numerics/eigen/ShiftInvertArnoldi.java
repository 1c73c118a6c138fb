package org.ecotone.numerics.eigen;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Dispersion;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.Krylov;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.runtime.Failure;

/** The eigenvalues of a steady state that lie furthest right, by shift-and-invert Arnoldi. */
public final class ShiftInvertArnoldi {
  private static final int[] STEPS = {10, 20, 40, 70, 110};

  /**
   * Seen from a shift this many times their size, eigenvalues lie too close together to be told
   * apart.
   */
  private static final double CROWDED = 1000;

  /** Eigenvalues closer than this share of the shift are one, and a pair that close is real. */
  private static final double DISTINCT = 1e-8;

  /** An eigenvalue, a bound on its error, and a real direction in which the state would leave. */
  public record Eigen(Complex value, double error, Supplier<double[]> direction, Mesh.Mode mode) {
    public double growth() {
      return value.getReal();
    }
  }

  /** The relative step of a difference of the equations. */
  private static final double NUDGE = 1e-5;

  /**
   * Where many lie within this many times that size, a nearer shift parts them sooner than more
   * steps would.
   */
  private static final double CLUSTER = 20;

  private final DiscreteSystem system;
  private final double[] state;
  private final TimeScales scales;
  private double leastDamping = 1;

  public ShiftInvertArnoldi(DiscreteSystem system, double[] state, TimeScales scales) {
    this.system = system;
    this.state = state;
    this.scales = scales;
  }

  /**
   * An estimate of the rightmost eigenvalue if the maximum principle shows it to be negative: that
   * is so when −J maps some positive state to a positive one. {@code solver} holds −J for one field
   * on each site.
   */
  public OptionalDouble decay(LinearSolver solver) {
    double[] response = system.mass(system.uniform(1));
    solver.solve(response);
    double slowest = 0;
    for (DofRange unit : system.primaries()) {
      if (!system.isScalar(unit) && !(unit.lowest(response) >= -1e-9 * unit.peak(response))) {
        return OptionalDouble.empty();
      }
      slowest = Math.max(slowest, unit.peak(response));
    }
    // A singular matrix is given a least pivot, which would pass for a slow decay; the equations
    // themselves must confirm it.
    double nudge = NUDGE / Vectors.peak(Vectors.quotient(response, system.scale(state)));
    double[] restoring =
        Vectors.sum(
            system.residual(state, 0, false),
            -1,
            system.residual(Vectors.sum(state, nudge, response), 0, false));
    double[] held = system.mass(system.uniform(1));
    boolean confirmed =
        slowest * DISTINCT * scales.rate() < 1
            && Vectors.dot(restoring, held) > 0.5 * nudge * Vectors.dot(held, held);
    return confirmed ? OptionalDouble.of(-1 / slowest) : OptionalDouble.empty();
  }

  /**
   * The eigenvalue nearest zero, if a few inverse iterations with −J show it to be the real one
   * near {@code known}.
   */
  public OptionalDouble follow(LinearSolver solver, double known) {
    double[] metric = system.metric(state);
    double[] x = Vectors.noise(state.length);
    double previous = Double.NaN;
    for (int iteration = 0; iteration < 6; iteration++) {
      double[] y = system.mass(Vectors.product(x, metric));
      solver.solve(y);
      y = Vectors.quotient(y, metric);
      double value = -Vectors.dot(x, y) / Vectors.dot(y, y);
      if (Math.abs(value / previous - 1) < 0.05 && Math.abs(value / known - 1) < 0.4) {
        return OptionalDouble.of(value);
      }
      previous = value;
      x = Vectors.scaled(1 / Vectors.norm(y), y);
    }
    return OptionalDouble.empty();
  }

  /** The rightmost eigenvalue of all, its real part to the relative {@code accuracy}. */
  public Eigen rightmost(double accuracy) {
    List<Eigen> symmetric = leading(Mesh.Mode.SYMMETRIC, accuracy);
    Eigen best = symmetric.get(0);
    leastDamping =
        symmetric.stream()
            .filter(eigen -> eigen.value().getImaginary() > 10 * eigen.error())
            .mapToDouble(eigen -> Math.abs(eigen.growth()) / eigen.value().abs())
            .min()
            .orElse(1);
    // To judge stability only the sign matters.
    Set<Mesh.Mode> hidden =
        Dispersion.hiddenModes(
            system, state, accuracy > 0.01 ? Math.max(0, best.growth()) : best.growth());
    // A lone field's principal mode is symmetric, so if it decays with the scalars held, every odd
    // mode does.
    if (hidden.isEmpty()
        || (system.hasLoneFields()
            && (!system.hasScalars()
                || (accuracy > 0.01
                    && decay(system.factor(new Linearisation(state, 0, 0, false, Mesh.Mode.LOCAL)))
                        .isPresent())))) {
      return best;
    }
    for (Mesh.Mode mode : hidden) {
      Eigen odd = leading(mode, accuracy).get(0);
      best = odd.growth() > best.growth() + best.error() ? odd : best;
    }
    return best;
  }

  /** The least ratio of decay to frequency among the eigenvalues that {@link #rightmost} saw. */
  public double leastDamping() {
    return leastDamping;
  }

  /**
   * The eigenvalues from the right down to a stable one at least, each complex one twice, and a
   * repeated one once. Each is read from a shift of about its own size, so that those near the axis
   * are good to {@code accuracy} times that size, however fast the other modes are.
   */
  public List<Eigen> unstable(Mesh.Mode mode, double accuracy) {
    List<Eigen> ranked = new ArrayList<>();
    double upper = Double.POSITIVE_INFINITY;
    for (double next = 1.37 * scales.rate(); upper > 0; next = 3 * upper) {
      double shift = next;
      // Without a mesh, a fast rate's rounding stays in its own equation.
      double cut =
          shift > (system.dimension() == 0 ? 1 : CROWDED) * CROWDED * scales.noise()
              ? shift / CROWDED
              : 0;
      Predicate<Eigen> clustered =
          eigen ->
              eigen.value().abs() + eigen.error() < CLUSTER * cut
                  && eigen.error() > accuracy * shift;
      Predicate<Eigen> settled =
          eigen ->
              eigen.value().abs() + eigen.error() < cut
                  || clustered.test(eigen)
                  || eigen.error()
                      < Math.max(
                          accuracy * shift + scales.noise(),
                          accuracy * 1e3 * Math.abs(eigen.growth()));
      List<Eigen> found =
          near(
              mode,
              shift,
              20,
              list -> {
                long open =
                    list.stream().filter(eigen -> eigen.growth() + eigen.error() > 0).count();
                return (open < list.size() || list.get(0).value().abs() < CLUSTER * cut)
                    && list.stream().limit(open + 1).allMatch(settled);
              });
      long growing = found.stream().filter(eigen -> eigen.growth() + eigen.error() > 0).count();
      boolean blurred =
          found.stream()
              .limit(growing + 1)
              .anyMatch(
                  eigen ->
                      clustered.test(eigen)
                          && eigen.error() > accuracy * 1e3 * Math.abs(eigen.growth()));
      double lower =
          blurred
              ? CLUSTER * cut
              : found.stream().anyMatch(eigen -> eigen.value().abs() < cut) ? cut : 0;
      Eigen last = null;
      for (Eigen eigen : found) {
        if (eigen.value().abs() >= lower
            && eigen.value().abs() < upper
            && (last == null || eigen.value().subtract(last.value()).abs() > DISTINCT * shift)) {
          ranked.addAll(
              Collections.nCopies(eigen.value().getImaginary() > DISTINCT * shift ? 2 : 1, eigen));
          last = eigen;
        }
      }
      upper = lower;
    }
    ranked.sort(Comparator.comparingDouble(eigen -> -eigen.growth()));
    return ranked;
  }

  /** Eigenvalues from the right, the first converged if it can be; one of each conjugate pair. */
  private List<Eigen> leading(Mesh.Mode mode, double accuracy) {
    double shift = 1.37 * scales.rate();
    List<Eigen> best = List.of();
    for (int round = 0; round < 10; round++) {
      double from = shift;
      Predicate<Eigen> crowded =
          eigen -> eigen.value().abs() + eigen.error() < 0.01 * from && from > 2e3 * scales.noise();
      List<Eigen> found =
          near(
              mode,
              shift,
              system.primaries().size() > 1 ? 20 : 10,
              list -> crowded.test(list.get(0)) || isConverged(list.get(0), accuracy));
      if (found.isEmpty()) {
        break;
      }
      Eigen first = found.get(0);
      if (!best.isEmpty()
          && best.get(0).growth() - best.get(0).error() > first.growth() + first.error()) {
        break;
      }
      best = found;
      // Seen from a distant shift, slow eigenvalues crowd together.
      double distance = first.value().abs() + first.error();
      if (distance > 0.02 * shift
          || distance < scales.noise()
          || isConverged(first, accuracy / 100)) {
        break;
      }
      shift = Math.max(shift / 100, Math.max(3 * distance, 1e3 * scales.noise()));
    }
    return best.isEmpty()
        ? List.of(
            new Eigen(
                new Complex(Double.NEGATIVE_INFINITY), 0, () -> new double[state.length], mode))
        : best;
  }

  private boolean isConverged(Eigen eigen, double accuracy) {
    return eigen.error() <= accuracy * Math.abs(eigen.growth()) + scales.noise();
  }

  private List<Eigen> near(
      Mesh.Mode mode, double shift, int leastSteps, Predicate<List<Eigen>> enough) {
    LinearSolver solver = system.factor(new Linearisation(state, 0, shift, false, mode));
    double[] metric = system.metric(state);
    UnaryOperator<double[]> operator =
        x -> {
          double[] y = system.mass(Vectors.product(x, metric));
          solver.solve(y);
          return Vectors.quotient(y, metric);
        };
    double[] start = operator.apply(operator.apply(Vectors.noise(state.length)));
    if (!Double.isFinite(Vectors.peak(start))) {
      throw Failure.noAnswer(
          null,
          "The stability of the steady state cannot be judged: its linearised equations have no solution.",
          "Look for a formula that has no slope at the densities reached.");
    }
    Krylov krylov = new Krylov(operator, start);
    List<Eigen> found = new ArrayList<>();
    for (int steps : STEPS) {
      if (steps < leastSteps) {
        continue;
      }
      krylov.growTo(steps);
      found.clear();
      for (Krylov.Ritz ritz : krylov.ritz()) {
        double size = ritz.value().abs();
        Complex value = ritz.value().reciprocal().negate().add(shift);
        // Ritz values near zero stand for the stiffest modes, and their images are noise.
        if (ritz.residual() < 0.3 * size
            && (value.getReal() < 0 ? size * shift > 1e-12 : value.abs() < 300 * scales.rate())) {
          double error = (ritz.residual() + 1e-15 * size) / (size * size);
          found.add(
              new Eigen(
                  new Complex(value.getReal(), Math.abs(value.getImaginary())),
                  error,
                  () -> Vectors.product(krylov.combine(ritz.real()), metric),
                  mode));
        }
      }
      found.sort(Comparator.comparingDouble(eigen -> -eigen.growth()));
      if (krylov.isExhausted() || (!found.isEmpty() && enough.test(found))) {
        break;
      }
    }
    return found;
  }
}
