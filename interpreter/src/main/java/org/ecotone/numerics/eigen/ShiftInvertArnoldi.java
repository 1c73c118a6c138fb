package org.ecotone.numerics.eigen;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.commons.math3.complex.Complex;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Dispersion;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.mesh.Mesh;

/**
 * The eigenvalues of a steady state that lie furthest right, by shift-and-invert Arnoldi
 * (Meerbergen and Roose 1996). Each comes with its error. Those near a shift converge first, so
 * nothing proves that one far up the imaginary axis has not been missed. The shifts start at the
 * fastest rate and come down as far as the slow eigenvalues need; that schedule is our own, chosen
 * by experiment.
 */
public final class ShiftInvertArnoldi {
  /** The relative accuracy that leaves no doubt of a sign. */
  private static final double SIGN_ACCURACY = 0.05;

  /** An eigenvalue oscillates if its imaginary part is this many times its error. */
  private static final double OSCILLATING = 10;

  /** A bound on the work; this many of the longest reductions span more than a double's digits. */
  private static final int MAX_SHIFTS = 10;

  /** Each shift is at most this many times smaller than the last, so as to pass over nothing. */
  private static final double MAX_REDUCTION = 100;

  /** An eigenvalue below this share of the shift gains more from a nearer one than from steps. */
  private static final double CROWDED = 0.01;

  /** One above this share is near enough. It is larger, so a crowded one always gets its shift. */
  private static final double NEAR_ENOUGH = 0.02;

  /** So is one that is this many times more accurate than was asked, crowded or not. */
  private static final double OVER_CONVERGED = 100;

  /** The least shift, in roundings of a rate, which keeps a neutral state's matrix regular. */
  private static final double LEAST_SHIFT = 1e3;

  /** A nearer shift is worth having only while it would at least halve this one. */
  private static final double REDUCIBLE_SHIFT = 2 * LEAST_SHIFT;

  /** An eigenvalue, its error, and a real direction in which the state would leave. */
  public record Eigen(Complex value, double error, Supplier<double[]> direction, Mesh.Mode mode) {
    public double growth() {
      return value.getReal();
    }
  }

  /**
   * The rightmost eigenvalue, and the least damping ratio |Re λ|/|λ| among those that were seen
   * with it and keep the state's symmetry. A real eigenvalue's ratio is 1.
   */
  public record Rightmost(Eigen eigen, double leastDamping) {}

  private final DiscreteSystem system;
  private final double[] state;
  private final TimeScales scales;
  private final RitzValues ritz;

  /**
   * The rightmost eigenvalue that the meshes hold, roughly, with the equations frozen at a time.
   */
  public static Eigen frozen(
      DiscreteSystem system, double[] state, double time, TimeScales scales) {
    return new ShiftInvertArnoldi(system, state, time, scales)
        .leading(Mesh.Mode.SYMMETRIC, SIGN_ACCURACY)
        .get(0);
  }

  public ShiftInvertArnoldi(DiscreteSystem system, double[] state, TimeScales scales) {
    this(system, state, 0, scales);
  }

  private ShiftInvertArnoldi(
      DiscreteSystem system, double[] state, double time, TimeScales scales) {
    this.system = system;
    this.state = state;
    this.scales = scales;
    ritz = new RitzValues(system, state, time, scales);
  }

  /** The rightmost eigenvalue of all, its real part to the relative {@code accuracy}. */
  public Eigen rightmost(double accuracy) {
    Eigen best = leading(Mesh.Mode.SYMMETRIC, accuracy).get(0);
    Set<Mesh.Mode> hidden = Dispersion.hiddenModes(system, state, best.growth());
    // A lone field's principal mode is symmetric.
    return system.hasLoneFields() && !system.hasScalars()
        ? best
        : rightmostOf(best, hidden, accuracy);
  }

  /**
   * Enough of the rightmost eigenvalue to judge stability. It may pass over one that decays and
   * breaks a symmetry.
   */
  public Rightmost rightmostForSign() {
    List<Eigen> symmetric = leading(Mesh.Mode.SYMMETRIC, SIGN_ACCURACY);
    Eigen best = symmetric.get(0);
    Set<Mesh.Mode> hidden = Dispersion.hiddenModes(system, state, Math.max(0, best.growth()));
    return new Rightmost(
        hidden.isEmpty() || oddModesTrail() ? best : rightmostOf(best, hidden, SIGN_ACCURACY),
        symmetric.stream()
            .filter(eigen -> eigen.value().getImaginary() > OSCILLATING * eigen.error())
            .mapToDouble(eigen -> Math.abs(eigen.growth()) / eigen.value().abs())
            .min()
            .orElse(1));
  }

  /**
   * Whether no odd mode can decide stability. A lone field's principal mode is symmetric, so if
   * that decays with the scalars held, every odd mode does.
   */
  private boolean oddModesTrail() {
    return system.hasLoneFields()
        && (!system.hasScalars()
            || new DecayEstimate(system, state, scales)
                .byMaximumPrinciple(
                    system.factor(new Linearisation(state, 0, 0, false, Mesh.Mode.SCALARS_HELD)))
                .isPresent());
  }

  private Eigen rightmostOf(Eigen symmetric, Set<Mesh.Mode> hidden, double accuracy) {
    Eigen best = symmetric;
    for (Mesh.Mode mode : hidden) {
      Eigen odd = leading(mode, accuracy).get(0);
      best = odd.growth() > best.growth() + best.error() ? odd : best;
    }
    return best;
  }

  /**
   * The eigenvalues from the right down to a stable one at least, each complex one twice, and a
   * repeated one once. Each is read from a shift of about its own size, so that those near the axis
   * are good to {@code accuracy} times that size, however fast the other modes are.
   */
  public List<Eigen> unstable(Mesh.Mode mode, double accuracy) {
    return SpectralBand.readAll(ritz, mode, accuracy);
  }

  /** Eigenvalues from the right, the first converged if it can be; just −∞ if there are none. */
  private List<Eigen> leading(Mesh.Mode mode, double accuracy) {
    double shift = RitzValues.FIRST_SHIFT * scales.rate();
    List<Eigen> best = List.of();
    for (int round = 0; round < MAX_SHIFTS; round++) {
      List<Eigen> found = leadingFrom(shift, mode, accuracy);
      if (found.isEmpty() || (!best.isEmpty() && liesRightOf(best.get(0), found.get(0)))) {
        break;
      }
      best = found;
      // Seen from a distant shift, slow eigenvalues crowd together.
      double size = largestSize(found.get(0));
      if (size > NEAR_ENOUGH * shift
          || size < scales.noise()
          || isConverged(found.get(0), accuracy / OVER_CONVERGED)) {
        break;
      }
      shift =
          Math.max(
              shift / MAX_REDUCTION,
              Math.max(RitzValues.NEARER_SHIFT * size, LEAST_SHIFT * scales.noise()));
    }
    return best.isEmpty()
        ? List.of(
            new Eigen(
                new Complex(Double.NEGATIVE_INFINITY), 0, () -> new double[state.length], mode))
        : best;
  }

  private List<Eigen> leadingFrom(double shift, Mesh.Mode mode, double accuracy) {
    boolean reducible = shift > REDUCIBLE_SHIFT * scales.noise();
    return ritz.near(
        mode,
        shift,
        system.primaries().size() > 1 ? RitzValues.MORE_STEPS : RitzValues.FEW_STEPS,
        found ->
            (reducible && largestSize(found.get(0)) < CROWDED * shift)
                || isConverged(found.get(0), accuracy));
  }

  private static double largestSize(Eigen eigen) {
    return eigen.value().abs() + eigen.error();
  }

  private static boolean liesRightOf(Eigen one, Eigen other) {
    return one.growth() - one.error() > other.growth() + other.error();
  }

  private boolean isConverged(Eigen eigen, double accuracy) {
    return eigen.error() <= accuracy * Math.abs(eigen.growth()) + scales.noise();
  }
}
