package org.ecotone.numerics.attractor;

import java.util.Optional;
import java.util.OptionalDouble;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.eigen.DecayEstimate;
import org.ecotone.numerics.eigen.ShiftInvertArnoldi;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.reduction.ConservationLaws;
import org.ecotone.problem.failure.AttractorFailure;

/**
 * Judges a steady state by its rightmost eigenvalue, which is Lyapunov's indirect method (Khalil
 * 2002, section 4.3). It calls a state unstable only if the growth exceeds both the eigenvalue's
 * error and rounding. How a growth that rounding hides is read is our own rule. It moves nothing.
 */
final class SteadyStability {
  /** The most of Newton's own error that is taken to blur a zero eigenvalue. */
  private static final double BLUR = 1e-10;

  /**
   * A mesh is taken to get an eigenvalue wrong by its roughness to this power, as a share of the
   * fastest rate. Theory gives 2 for a symmetric problem, and 1 is what the state itself has.
   */
  private static final double EIGENVALUE_ORDER = 1.5;

  /** What the eigenvalues say. */
  sealed interface Verdict {}

  /** This eigenvalue grows. */
  record Unstable(ShiftInvertArnoldi.Eigen eigen) implements Verdict {}

  /** It is stable, but so weakly damped that time might not lead to it from {@code start}. */
  record OutsideBasin(double[] start) implements Verdict {}

  /** An eigenvalue is zero, and nothing shows that the state is isolated. */
  record Neutral() implements Verdict {}

  /** It attracts, by its eigenvalues or by a theorem. */
  record Stable(Stability stability) implements Verdict {}

  private final SearchSetting setting;
  private final SearchState current;
  private final SearchPath path;
  private final TimeScales scales;

  /** The least rate that has a sign. */
  private final double rounding;

  SteadyStability(SearchSetting setting, SearchState current, SearchPath path, TimeScales scales) {
    this.setting = setting;
    this.current = current;
    this.path = path;
    this.scales = scales;
    rounding = Attractor.SIGNIFICANCE * scales.noise();
  }

  /**
   * Judges the search's present state.
   *
   * @param noise the state's relative error
   * @param jacobian holds −J, if Newton's method found the state
   * @param coarser what a coarser resolution found for the same state
   */
  Verdict judge(double noise, Optional<LinearSolver> jacobian, Stability coarser) {
    OptionalDouble plain = plainDecay(jacobian, coarser);
    if (plain.isPresent()) {
      return withoutGrowth(plain.getAsDouble(), noise, coarser);
    }
    ShiftInvertArnoldi.Rightmost rightmost =
        new ShiftInvertArnoldi(current.system(), current.state(), scales).rightmostForSign();
    double growth = rightmost.eigen().growth();
    // Under strong drift, rounding can make the eigenvalues deny what a theorem says.
    if (current.isUnique()) {
      return withoutGrowth(Math.min(growth, 0), noise, coarser);
    } else if (ConservationLaws.hasOneState(setting.problem())) {
      return withoutGrowth(-Math.abs(growth), noise, coarser);
    } else if (growth > Math.max(rightmost.eigen().error(), rounding)) {
      return new Unstable(rightmost.eigen());
    }
    Optional<double[]> outside =
        jacobian.isPresent() && growth < -rounding
            ? path.stopOutsideBasin(jacobian.get(), rightmost.leastDamping())
            : Optional.empty();
    return outside.isPresent()
        ? new OutsideBasin(outside.get())
        : withoutGrowth(growth, noise, coarser);
  }

  /** The rightmost eigenvalue, where it is plainly negative without Arnoldi's method. */
  private OptionalDouble plainDecay(Optional<LinearSolver> jacobian, Stability coarser) {
    DiscreteSystem system = current.system();
    boolean monotone = jacobian.isPresent() && system.hasLoneFields();
    DecayEstimate estimate = new DecayEstimate(system, current.state(), scales);
    OptionalDouble bound =
        monotone && !system.hasScalars()
            ? estimate.byMaximumPrinciple(jacobian.get())
            : OptionalDouble.empty();
    if (bound.isPresent() || !(coarser instanceof Stability.Decaying known)) {
      return bound;
    }
    double roughness = setting.resolution().roughness(system.dimension());
    double meshError = scales.rate() * Math.pow(roughness, EIGENVALUE_ORDER);
    if (-known.growth() > meshError * Attractor.SIGNIFICANCE) {
      return OptionalDouble.of(known.growth());
    }
    return monotone ? estimate.near(known.growth(), jacobian.get()) : OptionalDouble.empty();
  }

  /** Tells decay from neutrality, given a rightmost eigenvalue that does not plainly grow. */
  private Verdict withoutGrowth(double growth, double noise, Stability coarser) {
    boolean hidden =
        growth > -Attractor.SIGNIFICANCE * (scales.noise() + Math.min(noise, BLUR) * scales.own());
    if ((hidden || -growth < Attractor.NEGLIGIBLE * scales.rate())
        && ConservationLaws.hasOneState(setting.problem())) {
      throw new AttractorFailure.MixingBelowRounding().failure();
    } else if (!hidden) {
      return new Stable(new Stability.Decaying(growth));
    } else if (showsSlowDecay(coarser)) {
      return new Stable(new Stability.Decaying(Math.min(growth, -rounding)));
    } else if (current.isUnique()) {
      return new Stable(growth < 0 ? new Stability.Decaying(growth) : Stability.NEUTRAL);
    }
    return new Neutral();
  }

  /** A decay that rounding hides is no continuum if a coarser mesh showed it, or it took an age. */
  private boolean showsSlowDecay(Stability coarser) {
    return !setting.onContinuum()
        && !current.extinct().anyMarginal()
        && (coarser instanceof Stability.Decaying || path.tookAnAge(scales.rate()));
  }
}
