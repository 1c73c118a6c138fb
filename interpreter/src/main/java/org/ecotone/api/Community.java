package org.ecotone.api;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.ecotone.command.Outcome;
import org.ecotone.command.Shown;
import org.ecotone.query.Survey;

/** What {@code community} finds. */
public final class Community implements Result {
  /** A long-run state of some of the species. */
  public static final class State {
    private final Survey.State state;
    private final double tolerance;

    private State(Survey.State state, double tolerance) {
      this.state = state;
      this.tolerance = tolerance;
    }

    public List<String> members() {
      return state.members();
    }

    /** Whether it attracts, as long as the missing species stay away. */
    public boolean isStable() {
      return state.kind() != Survey.Kind.UNSTABLE_STEADY;
    }

    /** The mean density of each member; empty unless the state is steady. */
    public Map<String, Answer> means() {
      return Answer.byName(state.means(), mean -> new Shown(mean, tolerance));
    }

    /** The growth rate when rare of each missing species. */
    public Map<String, Answer> invasionRates() {
      return Answer.byName(state.invasionRates(), rate -> new Shown(rate, tolerance));
    }
  }

  private final Outcome.Surveyed surveyed;

  Community(Outcome.Surveyed surveyed) {
    this.surveyed = surveyed;
  }

  /**
   * Those with species missing, and last that of all species, if the initial densities lead to one.
   */
  public List<State> states() {
    return Stream.concat(
            surveyed.survey().boundary().stream(), surveyed.survey().together().stream())
        .map(state -> new State(state, surveyed.tolerance()))
        .toList();
  }

  /** Empty if the criteria cannot decide. */
  public Optional<Boolean> isPermanent() {
    return surveyed.survey().permanent();
  }

  /** The survey in words, as the command line prints it. */
  @Override
  public String toString() {
    return surveyed.text();
  }
}
