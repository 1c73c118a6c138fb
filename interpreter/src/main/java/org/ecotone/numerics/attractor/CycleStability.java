package org.ecotone.numerics.attractor;

import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Dispersion;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.periodic.Monodromy;
import org.ecotone.numerics.periodic.PeriodMap;
import org.ecotone.numerics.periodic.Shooting;

/**
 * Judges a periodic orbit by its Floquet multipliers (Kuznetsov 2004, section 1.5), those of the
 * perturbations that a radial mesh leaves out included. It moves nothing.
 */
final class CycleStability {
  /** What the multipliers say. */
  sealed interface Verdict {}

  /** A perturbation that the meshes cannot represent grows. */
  record BreaksSymmetry() implements Verdict {}

  /** A perturbation in this direction grows. */
  record Unstable(double[] direction) implements Verdict {}

  /** Nothing grows; the orbit may be a neutral one. */
  record Bounded(Stability stability) implements Verdict {}

  private CycleStability() {}

  /**
   * Whether a cycle must be sought on the whole domain: coupled fields may break a mirror symmetry,
   * and only the modes round a disk or ball are judged without a mesh for them.
   */
  static boolean needsWholeDomain(DiscreteSystem system) {
    return !system.hasLoneFields()
        && system.hiddenModes().stream().allMatch(mode -> mode.angular() == 0);
  }

  /** Judges the orbit that starts at the search's present state. */
  static Verdict judge(SearchSetting setting, SearchState current, PeriodMap orbit) {
    Monodromy monodromy = new Monodromy(orbit, setting.isForced());
    double tolerance = setting.resolution().timeTolerance();
    if (breaksSymmetry(current, monodromy, tolerance)) {
      return new BreaksSymmetry();
    }
    Monodromy.Multiplier largest = monodromy.multiplier();
    double modulus = largest.value().abs();
    if (modulus > 1 + Shooting.NEUTRAL + Attractor.SIGNIFICANCE * tolerance) {
      return new Unstable(largest.direction());
    }
    return new Bounded(modulus > 1 - Shooting.NEUTRAL ? Stability.NEUTRAL : Stability.UNMEASURED);
  }

  /**
   * Whether a radial cycle is unstable to a pattern round its disk or ball. A lone field's cannot
   * be. The modes in question are those of two opposite phases.
   */
  private static boolean breaksSymmetry(
      SearchState current, Monodromy monodromy, double tolerance) {
    DiscreteSystem system = current.system();
    if (system.hasLoneFields() || system.hiddenModes().isEmpty()) {
      return false;
    }
    PeriodMap orbit = monodromy.periodMap();
    Set<Mesh.Mode> modes = Dispersion.hiddenModes(system, current.state(), 0);
    double[] halfway = orbit.replay(current.state(), orbit.period() / 2);
    modes.addAll(Dispersion.hiddenModes(system, halfway, 0));
    return modes.stream()
        .anyMatch(mode -> monodromy.multiplier(mode).value().abs() > 1 + Math.sqrt(tolerance));
  }
}
