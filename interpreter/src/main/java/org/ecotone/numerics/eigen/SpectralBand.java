package org.ecotone.numerics.eigen;

import java.util.ArrayList;
import java.util.List;
import org.ecotone.numerics.eigen.ShiftInvertArnoldi.Eigen;
import org.ecotone.numerics.mesh.Mesh;

/**
 * The eigenvalues whose sizes suit one shift. A spectrum that spans many orders of magnitude is
 * read band by band, from ever smaller shifts. Where a band ends is our own rule, chosen by
 * experiment.
 *
 * @param cut below this size, eigenvalues cannot be read from this shift; zero if there is no
 *     smaller shift that rounding would allow
 * @param accuracy the error sought, as a share of the shift
 * @param noise the least rate that can be told from zero
 */
record SpectralBand(double shift, double cut, double accuracy, double noise) {
  /** Seen from a shift this many times their size, eigenvalues are too close to be told apart. */
  private static final double CROWDED = 1000;

  /** Where many lie within this many cuts, a nearer shift parts them sooner than more steps. */
  private static final double CLUSTER = 20;

  /**
   * Away from the axis only the sign matters, so the relative error may be this many times more.
   */
  private static final double OFF_AXIS = 1e3;

  /** Eigenvalues closer than this share of the shift are one, and a pair that close is real. */
  private static final double DISTINCT = 1e-8;

  /** See {@link ShiftInvertArnoldi#unstable}. */
  static List<Eigen> readAll(RitzValues ritz, Mesh.Mode mode, double accuracy) {
    List<Eigen> all = new ArrayList<>();
    double noise = ritz.scales().noise();
    // Without a mesh, a fast rate's rounding stays in its own equation.
    double leastCrowded = (ritz.system().dimension() == 0 ? 1 : CROWDED) * CROWDED * noise;
    double shift = RitzValues.FIRST_SHIFT * ritz.scales().rate();
    double upper = Double.POSITIVE_INFINITY;
    while (upper > 0) {
      SpectralBand band =
          new SpectralBand(shift, shift > leastCrowded ? shift / CROWDED : 0, accuracy, noise);
      List<Eigen> found = ritz.near(mode, shift, RitzValues.MORE_STEPS, band::isComplete);
      double lower = band.lowerEnd(found);
      all.addAll(band.between(lower, upper, found));
      upper = lower;
      shift = RitzValues.NEARER_SHIFT * upper;
    }
    RitzValues.sortFromRight(all);
    return all;
  }

  private static long countMayGrow(List<Eigen> found) {
    return found.stream().filter(eigen -> eigen.growth() + eigen.error() > 0).count();
  }

  /** Whether all that may grow, and one more, are either accurate or left to the next band. */
  private boolean isComplete(List<Eigen> found) {
    long mayGrow = countMayGrow(found);
    return (mayGrow < found.size() || found.get(0).value().abs() < CLUSTER * cut)
        && found.stream().limit(mayGrow + 1).allMatch(this::needsNoMoreSteps);
  }

  private boolean needsNoMoreSteps(Eigen eigen) {
    return eigen.value().abs() + eigen.error() < cut
        || isClustered(eigen)
        || eigen.error() < Math.max(accuracy * shift + noise, errorAllowedOffAxis(eigen));
  }

  private boolean isClustered(Eigen eigen) {
    return eigen.value().abs() + eigen.error() < CLUSTER * cut && eigen.error() > accuracy * shift;
  }

  private double errorAllowedOffAxis(Eigen eigen) {
    return accuracy * OFF_AXIS * Math.abs(eigen.growth());
  }

  /** The size below which eigenvalues are left to the next band; zero if this one is the last. */
  private double lowerEnd(List<Eigen> found) {
    if (found.stream()
        .limit(countMayGrow(found) + 1)
        .anyMatch(eigen -> isClustered(eigen) && eigen.error() > errorAllowedOffAxis(eigen))) {
      return CLUSTER * cut;
    }
    return found.stream().anyMatch(eigen -> eigen.value().abs() < cut) ? cut : 0;
  }

  /** Those of these sizes, each complex one twice and a repeated one once. */
  private List<Eigen> between(double lower, double upper, List<Eigen> found) {
    List<Eigen> kept = new ArrayList<>();
    Eigen last = null;
    for (Eigen eigen : found) {
      if (eigen.value().abs() >= lower
          && eigen.value().abs() < upper
          && (last == null || eigen.value().subtract(last.value()).abs() > DISTINCT * shift)) {
        kept.add(eigen);
        if (eigen.value().getImaginary() > DISTINCT * shift) {
          kept.add(eigen);
        }
        last = eigen;
      }
    }
    return kept;
  }
}
