package org.ecotone.numerics.attractor;

import java.util.Optional;
import java.util.OptionalDouble;
import org.ecotone.numerics.discrete.MeshAdaptation;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.periodic.PeriodMap;
import org.ecotone.numerics.periodic.Shooting;

/**
 * Takes a search's state, by shooting, to a periodic orbit that its meshes resolve, and from which
 * the unknowns that converge to zero have been dropped.
 */
final class CycleCorrector {
  /** An orbit smaller than this share of the trust radius is left to time and Newton's method. */
  private static final double SMALL_ORBIT = 0.04;

  /** A bound on the work only: after this many drops in a row, time takes over again. */
  private static final int MAX_DROPS = 40;

  /** A closed orbit, with the shooting that closed it; {@code noise} is its relative error. */
  record Cycle(Shooting shooting, PeriodMap map, double noise) {
    /** The orbit may have been closed after several turns. */
    double shortestPeriod(OptionalDouble forcingPeriod) {
      return shooting.shortestPeriod(map, forcingPeriod);
    }
  }

  private final SearchSetting setting;
  private final SearchState current;
  private final SearchPath path;
  private final PathErrors errors;

  CycleCorrector(SearchSetting setting, SearchState current, SearchPath path, PathErrors errors) {
    this.setting = setting;
    this.current = current;
    this.path = path;
    this.errors = errors;
  }

  /** Moves to the start of an orbit of about this period; empty if none closes. */
  Optional<Cycle> resolve(double period) {
    Optional<Cycle> last =
        MeshAdaptation.untilResolved(
            close(period),
            cycle -> cycle.flatMap(this::finerMeshes),
            (cycle, finer) -> {
              current.remesh(finer);
              return close(cycle.orElseThrow().map().period());
            });
    return last.filter(cycle -> finerMeshes(cycle).isEmpty());
  }

  private Optional<Meshes> finerMeshes(Cycle cycle) {
    return setting.adaptsMeshes() && !cycle.map().wanted().equals(current.system().meshes())
        ? Optional.of(cycle.map().wanted())
        : Optional.empty();
  }

  private Optional<Cycle> close(double period) {
    for (int round = 0; round < MAX_DROPS && !current.isEmpty(); round++) {
      Shooting shooting =
          new Shooting(
              current.system(),
              current.phase(),
              setting.isForced(),
              setting.resolution(),
              errors.present());
      Shooting.Outcome outcome =
          path.hasRun()
              ? shooting.close(
                  current.state(), period, SMALL_ORBIT * path.trustRadius(), setting.onContinuum())
              : shooting.polish(current.state(), period);
      errors.absorb(shooting);
      if (outcome instanceof Shooting.Closed closed) {
        current.moveTo(closed.periodMap().start());
        return Optional.of(new Cycle(shooting, closed.periodMap(), closed.noise()));
      } else if (outcome instanceof Shooting.Fading fading) {
        current.moveTo(fading.state());
        path.drop(fading.unknowns());
      } else {
        current.moveTo(((Shooting.Open) outcome).state());
        break;
      }
    }
    return Optional.empty();
  }
}
