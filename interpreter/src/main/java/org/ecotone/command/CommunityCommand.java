package org.ecotone.command;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.ecotone.language.eval.Scenario;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.query.Community;
import org.ecotone.query.PermanenceWording;
import org.ecotone.query.QueryContext;
import org.ecotone.query.Survey;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Command;

/** Runs a {@code community}, and puts the survey into words. */
final class CommunityCommand {
  /** The survey is read for its signs and rough sizes, so a few digits serve. */
  private static final double BRIEF = 1e-3;

  private CommunityCommand() {}

  static Outcome.Surveyed run(Session session, Command.Community command) {
    QueryContext query = session.pass();
    Scenario scenario =
        query.evaluator().modified(command.modifiers(), session.context()).scenario();
    Survey survey = new Community(query, scenario).survey();
    double tolerance = Math.max(BRIEF, session.tolerance());
    return new Outcome.Surveyed(survey, tolerance, text(survey, tolerance));
  }

  private static String text(Survey survey, double tolerance) {
    List<String> lines = new ArrayList<>();
    for (Survey.State state : survey.boundary()) {
      lines.add(
          PermanenceWording.set(state.members())
              + (state.members().isEmpty() ? "" : ": " + describe(state, tolerance)));
      state
          .invasionRates()
          .forEach(
              (name, rate) ->
                  lines.add(
                      "  " + name + fate(rate) + ", at rate " + Display.trusted(rate, tolerance)));
    }
    String together =
        survey
            .together()
            .map(state -> describe(state, tolerance))
            .or(() -> survey.unsettled().map(Failure::sentence))
            .orElse("not reached from the initial densities");
    lines.add(PermanenceWording.set(survey.species()) + ": " + together);
    lines.add(PermanenceWording.sentence(survey.permanence()));
    return String.join("\n", lines);
  }

  private static String fate(Num rate) {
    return rate.mayBeZero() ? " is neutral" : rate.value() > 0 ? " invades" : " cannot invade";
  }

  private static String describe(Survey.State state, double tolerance) {
    String kind =
        switch (state.kind()) {
          case STABLE_STEADY -> "stable steady state";
          case UNSTABLE_STEADY -> "unstable steady state";
          case CYCLE -> "cycle";
          case IRREGULAR -> "irregular";
        };
    return state.means().isEmpty()
        ? kind
        : state.means().entrySet().stream()
            .map(mean -> mean.getKey() + " " + Display.trusted(mean.getValue(), tolerance))
            .collect(Collectors.joining(", ", kind + ", with mean ", ""));
  }
}
