package org.ecotone.query;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ecotone.command.Program;
import org.ecotone.command.Session;
import org.ecotone.language.eval.Scenario;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.syntax.Source;
import org.junit.jupiter.api.Test;

/** Surveys of well-mixed communities whose states and rates have closed forms. */
class CommunityTest {
  private static Survey survey(String species) throws Program.Rejected {
    Source source = Source.of("test", "patch pond = mixed(1)\n" + species, null);
    Program program = Program.load(source, null, name -> Optional.empty());
    Session session =
        new Session(new Workspace(program.model(), name -> Optional.empty()), warning -> {});
    return new Community(session.pass(), Scenario.DEFAULT).survey();
  }

  private static double value(Map<String, Num> values, String name) {
    return requireNonNull(values.get(name)).value();
  }

  @Test
  void weakCompetitorsInvadeEachOtherAndCoexist() throws Program.Rejected {
    Survey survey =
        survey(
            """
            species u in pond { growth u*(1 - u - 0.5*v) }
            species v in pond { growth v*(1 - v - 0.25*u) }
            """);
    assertEquals(
        List.of(List.of(), List.of("u"), List.of("v")),
        survey.boundary().stream().map(Survey.State::members).toList());
    assertEquals(0.75, value(survey.boundary().get(1).invasionRates(), "v"), 1e-8);
    assertEquals(0.5, value(survey.boundary().get(2).invasionRates(), "u"), 1e-8);
    assertEquals(4.0 / 7, value(survey.together().orElseThrow().means(), "u"), 1e-8);
    assertEquals(new PermanenceReason.Acyclic(), survey.permanence().reason());
  }

  @Test
  void anAlleeThresholdIsABoundaryStateToo() throws Program.Rejected {
    Survey survey =
        survey(
            """
            species u in pond { growth u*(1 - u)*(u - 0.25) }
            species v in pond { growth v*(u - 0.1 - v) }
            """);
    List<Survey.State> unstable =
        survey.boundary().stream()
            .filter(state -> state.kind() == Survey.Kind.UNSTABLE_STEADY)
            .toList();
    assertEquals(1, unstable.size());
    assertEquals(0.25, value(unstable.get(0).means(), "u"), 1e-8);
    assertEquals(0.15, value(unstable.get(0).invasionRates(), "v"), 1e-8);
    assertEquals(
        new PermanenceReason.Uninvadable(SpeciesSet.EMPTY, true), survey.permanence().reason());
  }

  @Test
  void stagesCountAsOneSpeciesAndOneWithASourceIsNeverMissing() throws Program.Rejected {
    Survey survey =
        survey(
            """
            species young in pond { growth 2*adult - young }
            species adult in pond { growth young - adult - adult^2 }
            species food in pond { growth 1 - food }
            """);
    assertEquals(1, survey.species().size());
    assertEquals(
        Math.sqrt(2) - 1,
        value(survey.boundary().get(0).invasionRates(), survey.species().get(0)),
        1e-8);
  }
}
