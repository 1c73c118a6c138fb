package org.ecotone.numerics.attractor;

import java.util.Optional;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.periodic.Shooting;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.numerics.time.ErrorPropagation;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the largest that a search's errors have grown to, and judges from it whether they may have
 * decided the outcome. Near a separatrix they grow alike at every resolution, so that comparing
 * resolutions would not show it. The rule and its thresholds are our own, chosen by experiment.
 */
final class PathErrors {
  /** A path whose errors grew to this share of the state may have been led to another outcome. */
  private static final double DOUBTFUL = 0.05;

  /**
   * The same for a finer path from the start, whose errors are seldom a hundredth of that. Those of
   * a path that strays grow only to the size of what it strays from, which may be small.
   */
  private static final double STILL_DOUBTFUL = 0.003;

  /**
   * A path whose errors grew to this many times their tolerance was led off an unstable state by
   * rounding, which is as good as any perturbation.
   */
  private static final double BY_ROUNDING = 1e11;

  /**
   * Such a path with more peaks than this is a chaotic transient, whose end rounding may decide.
   */
  private static final int CHAOTIC_PEAKS = 12;

  private final Resolution resolution;
  private final double allowed;
  private @Nullable ErrorPropagation propagation;

  /** Relative to the state. */
  private double largest;

  /** The most that one stretch of the path has had. */
  private int peaks;

  PathErrors(SearchSetting setting, Optional<Attractor> coarser) {
    resolution = setting.resolution();
    boolean afresh = coarser.isEmpty() || coarser.get().history() == Attractor.History.DOUBTFUL;
    allowed =
        afresh && setting.adaptsMeshes() && resolution.level() > 0 ? STILL_DOUBTFUL : DOUBTFUL;
  }

  /** Follows the errors of a new stretch of the path. */
  void attachTo(AdaptiveIntegrator integrator) {
    propagation =
        ErrorPropagation.ofTruncation(
            integrator.state().length, resolution.meshError(integrator.system().dimension()));
    integrator.follow(propagation);
  }

  /** Takes in a stretch that time has run. */
  void absorb(Transient stretch) {
    largest = propagation == null ? largest : Math.max(largest, propagation.worst());
    peaks = Math.max(peaks, stretch.peaks());
  }

  /** Takes in what shooting has made of the errors. */
  void absorb(Shooting shooting) {
    largest = Math.max(largest, shooting.errorBound());
    if (propagation != null) {
      propagation.resize(shooting.error());
    }
  }

  /** The present error, relative to the state. */
  double present() {
    return propagation == null ? 0 : propagation.significant();
  }

  /** Disregards the errors so far, since a push has swamped them. */
  void forgive() {
    largest = 0;
  }

  /** What the errors say of a path that ended on this kind of attractor. */
  Attractor.History history(Attractor.Kind kind) {
    if (largest > BY_ROUNDING * resolution.settlingTolerance()) {
      return peaks > CHAOTIC_PEAKS && kind == Attractor.Kind.STEADY
          ? Attractor.History.MATTERS
          : Attractor.History.FORGOTTEN;
    }
    return largest > allowed && kind != Attractor.Kind.IRREGULAR
        ? Attractor.History.DOUBTFUL
        : Attractor.History.FORGOTTEN;
  }
}
