package org.ecotone.numerics.attractor;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.periodic.Orbit;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;

/**
 * Where a problem goes in the long run, as found at one resolution.
 *
 * @param solution every unknown and given; unless the state is steady, at {@code time}
 * @param period the length of a cycle; for an irregular state, a typical time between peaks
 * @param noise the relative error that iteration left
 * @param margins rates that must be negative for this to be the outcome, by the unknown that would
 *     return
 */
public record Attractor(
    Kind kind,
    Solution solution,
    Meshes meshes,
    double time,
    double period,
    double noise,
    double rate,
    Map<Unknown, Double> margins,
    History history) {

  /** The key in {@link #margins} of the state's own rightmost eigenvalue. */
  static final Unknown STABILITY = new Unknown("", 0, "stability");

  /** Two resolutions need not agree on a rate below this share of the fastest. */
  static final double NEGLIGIBLE = 1e-11;

  /** What kind of attractor it is. */
  public enum Kind {
    STEADY,
    CYCLE,
    IRREGULAR
  }

  /** How much the way there matters. */
  public enum History {
    /** The next resolution may start from this state. */
    FORGOTTEN,
    /** The state is one of a continuum, so each resolution must start from the beginning. */
    MATTERS,
    /** The path came so near a watershed that its errors may have decided the outcome. */
    DOUBTFUL
  }

  static final Attractor NOTHING =
      new Attractor(
          Kind.STEADY,
          Solution.EMPTY,
          new Meshes(Map.of()),
          0,
          0,
          0,
          0,
          Map.of(),
          History.FORGOTTEN);

  /**
   * Whether it is so near a threshold that rounding, not resolution, limits what is known of it.
   */
  public boolean isMarginal() {
    double growth = margins.getOrDefault(STABILITY, 0.0);
    return growth < 0 && growth > -1e-8 * rate;
  }

  /** By absent unknown, the rate at which it would decline. */
  public Map<Unknown, Double> invasionRates() {
    Map<Unknown, Double> rates = new HashMap<>(margins);
    rates.keySet().retainAll(solution.zeros());
    return rates;
  }

  Orbit orbit() {
    Orbit.Motion motion =
        switch (kind) {
          case STEADY -> Orbit.Motion.STATIONARY;
          case CYCLE -> Orbit.Motion.PERIODIC;
          case IRREGULAR -> Orbit.Motion.APERIODIC;
        };
    return new Orbit(motion, solution, meshes, time);
  }

  public boolean isSteady() {
    return kind == Kind.STEADY;
  }

  /**
   * Whether this state, and the one a resolution below, agree on who is present and leave no sign
   * in doubt.
   */
  public boolean confirms(Attractor coarser) {
    if (history == History.DOUBTFUL
        || kind != coarser.kind
        || !solution.zeros().equals(coarser.solution.zeros())) {
      return false;
    }
    for (Map.Entry<Unknown, Double> margin : margins.entrySet()) {
      double change =
          Math.abs(
              margin.getValue() - coarser.margins.getOrDefault(margin.getKey(), margin.getValue()));
      if (change > 0.5 * Math.abs(margin.getValue()) && change > NEGLIGIBLE * rate) {
        return false;
      }
    }
    return true;
  }

  /** Steady states of separate problems, or of one and its background, as one. */
  static Attractor union(List<Attractor> parts, Solution solution) {
    Map<Unknown, Double> margins = new HashMap<>();
    Map<Site, Mesh> meshes = new HashMap<>();
    History history = History.FORGOTTEN;
    double noise = 0;
    double rate = 0;
    for (Attractor part : parts) {
      part.margins.forEach((unknown, margin) -> margins.merge(unknown, margin, Math::max));
      meshes.putAll(part.meshes.bySite());
      history = part.history.compareTo(history) > 0 ? part.history : history;
      noise = Math.max(noise, part.noise);
      rate = Math.max(rate, part.rate);
    }
    return new Attractor(
        Kind.STEADY, solution, new Meshes(meshes), 0, 0, noise, rate, margins, history);
  }

  /** This state as a start for the next resolution, whatever its background's history. */
  Attractor forgotten() {
    return new Attractor(
        kind, solution, meshes, time, period, noise, rate, margins, History.FORGOTTEN);
  }

  Attractor with(Solution other) {
    return new Attractor(kind, other, meshes, time, period, noise, rate, margins, history);
  }
}
